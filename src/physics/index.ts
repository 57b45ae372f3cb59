import { Character } from "../components/character.js";
import { bodyOwner, COLLISION, Collision, SIMULATION } from "../components/collision.js";
import { Joint } from "../components/joint.js";
import { NO_SLOT } from "../core/entities/entity-table.js";
import { sectionsOf } from "../core/save-sections.js";
import type { Values } from "../core/schema/check.js";
import type { Store } from "../core/storage/store.js";
import { Vec3 } from "../core/values/vec3.js";
import type { World } from "../core/world.js";
import type { PhysicsBackend } from "./backend.js";
import { MeshLibrary } from "./meshes/library.js";
import { Notices } from "./notices.js";
import { Parts } from "./parts.js";
import { PhysicsPhase } from "./phase.js";
import { bodiesSection } from "./saved.js";
import { Searches } from "./searches.js";

export type { PhysicsBackend } from "./backend.js";
export { loadRapier } from "./rapier/load.js";
export type { Search, SearchHit } from "./searches.js";

export interface PhysicsOptions {
  /** Called at the first body, and again after a load. Without one, collision is plain data. */
  readonly backend: (() => PhysicsBackend) | undefined;
  readonly readAsset: (path: string) => Uint8Array;
  readonly warn?: (message: string) => void;
  /** True in the replay of a recording by the first release, whose faults must happen again for it to end alike. */
  readonly replaysFirstRelease?: () => boolean;
}

/** @internal */
export class Physics extends Searches {
  /** Reads mesh files again when next needed; live bodies follow. */
  forgetMeshes(): void {
    this.meshes.forget();
    this.parts?.doubtMeshes();
  }

  /** Where things touched in the last step, for the viewer. */
  contacts(): Vec3[] {
    return this.parts ? contactsOf(this.parts) : [];
  }

  /** Each joint as a line of four points, for the viewer. */
  joints(): Vec3[][] {
    return this.parts?.joints?.outlines() ?? [];
  }
}

/** @internal Call it after `installBuiltins`. A load needs no further call. */
export function installPhysics(world: World, options: PhysicsOptions): Physics {
  const { backend, readAsset, warn = () => {}, replaysFirstRelease } = options;
  const meshes = new MeshLibrary(readAsset);
  const parts = backend && new Parts(world, backend, meshes, new Notices(world, warn));
  const phase = parts && new PhysicsPhase(world, parts, replaysFirstRelease);
  world.stores.offer(Character, (store) => phase?.adoptCharacters(store));
  world.stores.offer(Joint, (store) => phase?.adoptJoints(store));
  if (phase) {
    world.phases.push(phase);
    sectionsOf(world).add("bodies", bodiesSection(parts, phase));
    world.context.set(SIMULATION, phase);
    const collisions = world.stores.get(Collision);
    collisions.validate = (values, slot) => validate(meshes, collisions, values, slot);
  }
  return new Physics(world, parts, meshes);
}

function validate(meshes: MeshLibrary, collisions: Store, values: Values, slot: number | undefined): void {
  if (values[COLLISION.mesh] === undefined && values[COLLISION.body] === undefined) return;
  if (slot === NO_SLOT) {
    if (values[COLLISION.mesh] !== undefined) meshes.find(values[COLLISION.mesh] as string);
    return;
  }
  const [mesh, body] = [COLLISION.mesh, COLLISION.body].map((field) => {
    const column = collisions.columns[field];
    return values[field] ?? (slot === undefined ? column.field.initial : column.get(slot));
  });
  meshes.check(mesh as string, body === "dynamic" && (slot === undefined || bodyOwner(collisions, slot) === slot));
}

function contactsOf({ all, backend }: Parts): Vec3[] {
  const points: Vec3[] = [];
  for (const part of all) {
    for (const other of part.touching) {
      const point = part.slot < other.slot ? backend?.contactPoint?.(part.slot, other.slot) : undefined;
      if (point) points.push(new Vec3(point.x, point.y, point.z));
    }
  }
  return points;
}
