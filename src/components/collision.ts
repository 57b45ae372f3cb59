import { defineContext } from "../core/context.js";
import { type Entity, NO_SLOT } from "../core/entities/entity-table.js";
import { didYouMean } from "../core/errors.js";
import { checkVec3 } from "../core/schema/check.js";
import { defineComponent } from "../core/schema/component.js";
import { Field, field } from "../core/schema/field.js";
import type { Store } from "../core/storage/store.js";
import { locate } from "../core/storage/view.js";
import { dataEntries, describeValue, isDataTable, WholeFloat } from "../core/values/data.js";
import { Vec3, type Vec3Like } from "../core/values/vec3.js";
import { VECTOR, type VectorArguments, vectorArgument } from "./arguments.js";
import { fieldPlaces } from "./fields.js";
import { MESH_FORMS } from "./shapes.js";
import { Transform } from "./transform.js";

export type Layer = string | number;

/** In `collidesWith`, every layer. */
export const ALL_LAYERS = "all";

/** What `freeze` may list: moves along the axes of the world, then turns about them. */
export const FREEDOMS = ["x", "y", "z", "pitch", "yaw", "roll"] as const;

export type Freedom = (typeof FREEDOMS)[number];

/** @internal What the collision component asks of physics. A world without it has no bodies. */
export interface Simulation {
  /** The stores of `character` and `joint`, while the built-in types are in use. */
  readonly characters: Store | undefined;
  readonly joints: Store | undefined;
  applyImpulse(slot: number, impulse: Vec3, point?: Vec3): void;
  applyForce(slot: number, force: Vec3): void;
  applyTorque(slot: number, torque: Vec3): void;
  jump(slot: number, speed: number): void;
  touching(slot: number): Entity[];
}

/** @internal */
export const SIMULATION = defineContext<Simulation>("simulation");

export const Collision = defineComponent("collision", {
  fields: {
    mesh: field.string("cube", { doc: `${MESH_FORMS}.` }),
    body: field.enum(["dynamic", "static", "kinematic"], "dynamic", {
      doc: "Dynamic falls and bounces; static stays; kinematic moves as it is told and pushes others.",
    }),
    mass: field.number(1, { min: 0, doc: "Kilograms." }),
    bounciness: field.number(0, { min: 0, doc: "0 stops dead, 1 bounces back as fast, more adds energy." }),
    friction: field.number(0.5, { min: 0, doc: "0 is ice, 1 is rubber." }),
    sensor: field.boolean(false, { doc: "Signals touches, but lets everything through." }),
    gravityScale: field.number(1, { doc: "How much of world.gravity it feels." }),
    lockRotation: field.boolean(false, { doc: "Hits do not turn it." }),
    layer: new Field<Layer, Layer, Layer[]>("custom", "default", {
      parse: (value) => parseLayer(value, "must be a name or an integer"),
      luaType: "string|integer",
      doc: "A name or an integer, for others' collidesWith.",
    }),
    collidesWith: new Field<typeof ALL_LAYERS | readonly Layer[], Layer | readonly Layer[], never>(
      "custom",
      ALL_LAYERS,
      {
        parse: parseLayers,
        luaType: "string|integer|(string|integer)[]",
        doc: 'The layers it touches: one, a list, or "all". Both sides must agree.',
      },
    ),
    // A save holds only components, so the motion of a body is kept here.
    linearVelocity: new Field("vec3", new Vec3(), {
      unlisted: true,
      doc: "A dynamic body's metres a second, with or without a velocity component.",
    }) as ReturnType<typeof field.vec3>,
    angularVelocity: new Field("vec3", new Vec3(), {
      unlisted: true,
      doc: "Degrees a second about each axis of the world. It turns a kinematic body too.",
    }) as ReturnType<typeof field.vec3>,
    linearDamping: field.number(0, { min: 0, doc: "Drag: 1 takes about two thirds of its speed in a second." }),
    angularDamping: field.number(0, { min: 0, doc: "The same for spin." }),
    freeze: new Field<readonly Freedom[], Freedom | readonly Freedom[], never>("custom", [], {
      parse: parseFreedoms,
      luaType: "string|string[]",
      doc: `Axes of the world that it keeps to: any of ${FREEDOMS.join(", ")}.`,
    }),
  },
  signals: { sig_collision: ["otherId:id", "point:vec3", "force:number"], sig_separation: ["otherId:id"] },
  marksEntities: true,
  methods: {
    applyImpulse(self, ...impulse: VectorArguments): void {
      const vector = vectorArgument("applyImpulse", impulse);
      const { store, slot } = locate(self);
      store.world.context.tryGet(SIMULATION)?.applyImpulse(slot, vector);
    },
    applyForce(self, ...force: VectorArguments): void {
      const vector = vectorArgument("applyForce", force);
      const { store, slot } = locate(self);
      store.world.context.tryGet(SIMULATION)?.applyForce(slot, vector);
    },
    applyImpulseAt(self, impulse: Vec3Like, point: Vec3Like): void {
      const vector = checkVec3("the impulse of applyImpulseAt", impulse);
      const at = checkVec3("the point of applyImpulseAt", point);
      const { store, slot } = locate(self);
      store.world.context.tryGet(SIMULATION)?.applyImpulse(slot, vector, at);
    },
    applyTorque(self, ...torque: VectorArguments): void {
      const vector = vectorArgument("applyTorque", torque);
      const { store, slot } = locate(self);
      store.world.context.tryGet(SIMULATION)?.applyTorque(slot, vector);
    },
    touching(self): Entity[] {
      const { store, slot } = locate(self);
      return store.world.context.tryGet(SIMULATION)?.touching(slot) ?? [];
    },
  },
  requires: [Transform],
  docs: {
    "": "Makes the entity solid. Below an entity that has one too, it is a part of that body.",
    applyImpulse: `${VECTOR} Kicks a dynamic body, in N·s. Its velocity changes at once.`,
    applyForce: `${VECTOR} Pushes a dynamic body for one tick, in newtons.`,
    applyImpulseAt: "(impulse: Vector, point: Vector) Kicks it at a point in the world, which also spins it.",
    applyTorque: `${VECTOR} Twists it for one tick, in N·m.`,
    touching: "() What it touches now, oldest first.",
    "touching()": "Entity[]",
    sig_collision: "Fires once when a touch begins, with the point in the world and the impulse in N·s.",
    sig_separation: "Fires once when a touch ends, also when the other was destroyed.",
  },
});

/** @internal */
export const COLLISION = fieldPlaces(Collision);

/**
 * @internal The entity whose body carries `slot`: the highest at or above it with a collision, though the search
 * ends at one that also has a character or a joint. `slot` itself if there is none.
 */
export function bodyOwner(collisions: Store, slot: number): number {
  const { hierarchy, context } = collisions.world;
  if (hierarchy.parentOf(slot) === NO_SLOT) return slot;
  const simulation = context.tryGet(SIMULATION);
  let owner = slot;
  for (let at = slot; at !== NO_SLOT; at = hierarchy.parentOf(at)) {
    if (!collisions.has(at)) continue;
    owner = at;
    if (simulation?.characters?.has(at) || simulation?.joints?.has(at)) break;
  }
  return owner;
}

/** @internal Whether `slot` has a dynamic body of its own, or is a character: physics then moves it. */
export function isFreeBody(collisions: Store, characters: Store | undefined, slot: number): boolean {
  if (!collisions.has(slot)) return false;
  if (characters?.has(slot)) return true;
  return collisions.columns[COLLISION.body].references[slot] === "dynamic" && bodyOwner(collisions, slot) === slot;
}

function parseFreedoms(value: unknown): readonly Freedom[] {
  const entries: [unknown, unknown][] = isDataTable(value) ? dataEntries(value) : [[1, value]];
  for (const [key, name] of entries) {
    if (typeof key === "number" && FREEDOMS.includes(name as Freedom)) continue;
    const got = typeof key === "number" ? describeValue(name) : `a table with the key '${String(key)}'`;
    const hint = typeof name === "string" ? didYouMean(name, FREEDOMS) : "";
    throw new Error(`must be a list of any of ${FREEDOMS.map((one) => `"${one}"`).join(", ")}, got ${got}${hint}`);
  }
  return Object.freeze(entries.map(([, name]) => name as Freedom));
}

function parseLayer(given: unknown, expected: string): Layer {
  const value = given instanceof WholeFloat ? given.value : given;
  if (typeof value === "string" ? value !== "" : typeof value === "number" && (value | 0) === value) {
    return value as Layer;
  }
  throw new Error(`${expected}, got ${describeValue(value)}`);
}

/** @internal */
export function parseLayers(value: unknown): typeof ALL_LAYERS | readonly Layer[] {
  if (value === ALL_LAYERS) return value;
  const expected = 'must be a layer (a name or an integer), a list of layers such as {"wall", "enemy"}, or "all"';
  if (!isDataTable(value)) return Object.freeze([parseLayer(value, expected)]);
  const entries = dataEntries(value);
  const stray = entries.find(([key]) => typeof key !== "number");
  if (stray) throw new Error(`${expected}, got a table with the key '${String(stray[0])}'`);
  return Object.freeze(entries.map(([, layer]) => parseLayer(layer, expected)));
}
