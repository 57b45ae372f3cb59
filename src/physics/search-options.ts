// The filters and shapes that searches take, from TypeScript or from Lua.
import { ALL_LAYERS, COLLISION, Collision, type Layer, parseLayers } from "../components/collision.js";
import { Pose } from "../components/pose.js";
import { type Entity, NO_SLOT, NULL_ENTITY } from "../core/entities/entity-table.js";
import { EcsError, messageOf, suggest } from "../core/errors.js";
import { checkVec3 } from "../core/schema/check.js";
import { ComponentType } from "../core/schema/component.js";
import type { Store } from "../core/storage/store.js";
import { dataEntries, describeValue, EntityRef, isDataTable } from "../core/values/data.js";
import type { Vec3, Vec3Like } from "../core/values/vec3.js";
import type { World } from "../core/world.js";
import type { Probe } from "./backend.js";
import { boundedPlacement, boundedSize, newPlacement } from "./bounds.js";
import type { MeshLibrary } from "./meshes/library.js";

type OneOrMore<Item> = Item | readonly Item[];

export interface SearchFilter {
  /** Leaves these out, with all below them. */
  readonly ignore?: OneOrMore<Entity>;
  /** Only colliders on these layers. */
  readonly layers?: OneOrMore<Layer>;
  readonly with?: OneOrMore<ComponentType | string>;
  readonly without?: OneOrMore<ComponentType | string>;
  /** Whether sensors are found. By default only `entitiesNear` finds them. */
  readonly sensors?: boolean;
}

export interface SearchShape {
  /** As `collision.mesh` of a dynamic body; a cube by default. */
  readonly mesh?: string;
  readonly scale?: Vec3Like | number;
  readonly rotation?: Vec3Like;
}

/** @internal */
export const FILTER_OPTIONS: readonly (keyof SearchFilter)[] = ["ignore", "layers", "with", "without", "sensors"];

/** @internal A checked `SearchFilter`. */
export class Filter {
  readonly all: Store[];
  readonly none: Store[];
  private readonly ignored: Set<number>;
  private readonly layers: readonly Layer[] | undefined;
  private readonly sensors: boolean;
  private readonly collisions: Store;

  constructor(
    private readonly world: World,
    search: string,
    given: unknown,
    sensorsByDefault: boolean,
  ) {
    const label = `the filter of ${search}`;
    const options = optionsOf(label, given ?? {}, FILTER_OPTIONS);
    const { sensors = sensorsByDefault, layers = ALL_LAYERS } = options;
    if (typeof sensors !== "boolean") throw refusal(`'sensors' of ${label}`, "true or false", sensors);
    this.sensors = sensors;
    this.collisions = world.stores.get(Collision);
    [this.all, this.none] = (["with", "without"] as const).map((key) =>
      listOf(options[key]).map((type) => {
        if (typeof type === "string" || type instanceof ComponentType) return world.stores.get(type);
        throw refusal(`'${key}' of ${label}`, "a component's name or a list of them", type);
      }),
    );
    this.ignored = new Set(
      listOf(options.ignore).map((one) => {
        const entity = one instanceof EntityRef ? one.entity : one;
        if (Number.isInteger(entity)) return entity === NULL_ENTITY ? NO_SLOT : world.table.slotOf(entity as Entity);
        throw refusal(`'ignore' of ${label}`, "an entity or a list of entities", one);
      }),
    );
    try {
      const parsed = parseLayers(layers);
      this.layers = parsed === ALL_LAYERS || parsed.includes(ALL_LAYERS) ? undefined : parsed;
    } catch (error) {
      throw new EcsError(`'layers' of ${label} ${messageOf(error)}`);
    }
  }

  readonly passes = (slot: number): boolean => {
    const { collisions, ignored, layers } = this;
    const solid = collisions.has(slot);
    if (solid && !this.sensors && collisions.columns[COLLISION.sensor].flags[slot] !== 0) return false;
    if (layers && !(solid && layers.includes(collisions.columns[COLLISION.layer].references[slot] as Layer)))
      return false;
    for (let at = slot; ignored.size > 0 && at !== NO_SLOT; at = this.world.hierarchy.parentOf(at)) {
      if (ignored.has(at)) return false;
    }
    return this.all.every((store) => store.has(slot)) && !this.none.some((store) => store.has(slot));
  };
}

/** @internal */
export function checkProbe(world: World, meshes: MeshLibrary, search: string, given: unknown, at: Vec3): Probe {
  const label = `the shape of ${search}`;
  const { mesh = "cube", scale = 1, rotation } = optionsOf(label, given, ["mesh", "scale", "rotation"]);
  if (typeof mesh !== "string") throw refusal(`'mesh' of ${label}`, "a string", mesh);
  const { x, y, z } = checkVec3(`'scale' of ${label}`, scale, true);
  const pose = new Pose();
  if (rotation !== undefined) {
    const angles = checkVec3(`'rotation' of ${label}`, rotation);
    pose.turnBy(angles.x, angles.y, angles.z, world.maths);
  }
  return {
    shape: meshes.find(mesh, `'mesh' of ${label}`),
    scale: { x: boundedSize(x), y: boundedSize(y), z: boundedSize(z) },
    placement: boundedPlacement(Object.assign(pose, at), newPlacement()),
  };
}

function optionsOf<Key extends string>(
  label: string,
  given: unknown,
  keys: readonly Key[],
): Partial<Record<Key, unknown>> {
  if (!isDataTable(given)) throw refusal(label, `a table with any of ${keys.join(", ")}`, given);
  const entries = dataEntries(given);
  for (const [key] of entries) {
    if (!keys.includes(key as Key)) throw new EcsError(`${label} has no option '${key}'${suggest(String(key), keys)}`);
  }
  return Object.fromEntries(entries);
}

function listOf(given: unknown): unknown[] {
  if (given === undefined || given === null) return [];
  const entries = isDataTable(given) ? dataEntries(given) : undefined;
  return entries?.every(([key]) => typeof key === "number") ? entries.map(([, item]) => item) : [given];
}

function refusal(label: string, expected: string, value: unknown): EcsError {
  return new EcsError(`${label} must be ${expected}, got ${describeValue(value)}`);
}
