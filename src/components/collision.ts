import { defineContext } from "../core/context.js";
import { NO_SLOT } from "../core/entities/entity-table.js";
import { defineComponent } from "../core/schema/component.js";
import { Field, field } from "../core/schema/field.js";
import type { Store } from "../core/storage/store.js";
import { locate } from "../core/storage/view.js";
import { dataEntries, describeValue, isDataTable, WholeFloat } from "../core/values/data.js";
import { Vec3 } from "../core/values/vec3.js";
import { VECTOR, type VectorArguments, vectorArgument } from "./arguments.js";
import { MESH_FORMS } from "./shapes.js";
import { Transform } from "./transform.js";

export type Layer = string | number;

/** In `collidesWith`, every layer. */
export const ALL_LAYERS = "all";

/** @internal What the collision component asks of physics. A world without it has no bodies. */
export interface Simulation {
  applyImpulse(slot: number, impulse: Vec3): void;
  applyForce(slot: number, force: Vec3): void;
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
      doc: "A dynamic body's degrees a second about each axis of the world.",
    }) as ReturnType<typeof field.vec3>,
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
  },
  requires: [Transform],
  docs: {
    "": "Makes the entity solid. Below an entity that has one too, it is a part of that body.",
    applyImpulse: `${VECTOR} Kicks a dynamic body, in N·s. Its velocity changes at once.`,
    applyForce: `${VECTOR} Pushes a dynamic body for one tick, in newtons.`,
    sig_collision: "Fires once when a touch begins, with the point in the world and the impulse in N·s.",
    sig_separation: "Fires once when a touch ends, also when the other was destroyed.",
  },
});

/** @internal The place of each field among the component's columns. */
export const COLLISION = Object.freeze(
  Object.fromEntries(Collision.stored.map(({ name, index }) => [name, index])),
) as Record<keyof NonNullable<(typeof Collision)["types"]>["fields"], number>;

/** @internal The entity whose body carries the collider of `slot`: the highest above it with a collision, or itself. */
export function bodyOwner(collisions: Store, slot: number): number {
  const { hierarchy } = collisions.world;
  let owner = slot;
  for (let above = hierarchy.parentOf(slot); above !== NO_SLOT; above = hierarchy.parentOf(above)) {
    if (collisions.has(above)) owner = above;
  }
  return owner;
}

/** @internal Whether `slot` has a dynamic body of its own. */
export function isFreeBody(collisions: Store, slot: number): boolean {
  return (
    collisions.has(slot) &&
    collisions.columns[COLLISION.body].references[slot] === "dynamic" &&
    bodyOwner(collisions, slot) === slot
  );
}

function parseLayer(given: unknown, expected: string): Layer {
  const value = given instanceof WholeFloat ? given.value : given;
  if (typeof value === "string" ? value !== "" : typeof value === "number" && (value | 0) === value) {
    return value as Layer;
  }
  throw new Error(`${expected}, got ${describeValue(value)}`);
}

function parseLayers(value: unknown): typeof ALL_LAYERS | readonly Layer[] {
  if (value === ALL_LAYERS) return value;
  const expected = 'must be a layer (a name or an integer), a list of layers such as {"wall", "enemy"}, or "all"';
  if (!isDataTable(value)) return Object.freeze([parseLayer(value, expected)]);
  const entries = dataEntries(value);
  const stray = entries.find(([key]) => typeof key !== "number");
  if (stray) throw new Error(`${expected}, got a table with the key '${String(stray[0])}'`);
  return Object.freeze(entries.map(([, layer]) => parseLayer(layer, expected)));
}
