// Reads a collision component as a backend takes it.
import { ALL_LAYERS, COLLISION, FREEDOMS, type Freedom, type Layer } from "../components/collision.js";
import type { Store } from "../core/storage/store.js";
import type { BodySettings, ColliderSettings, Restraints } from "./backend.js";
import { BOUNDS, boundedMass, boundedPlacement, boundedSize, newPlacement, within } from "./bounds.js";
import type { Part } from "./part.js";

/** The part's present settings themselves, if the component still says the same. */
export function bodySettings({ columns }: Store, { slot, body }: Part, character: boolean): BodySettings {
  const type = character ? "kinematic" : (columns[COLLISION.body].references[slot] as BodySettings["type"]);
  const gravityScale = within(columns[COLLISION.gravityScale].floats[slot], BOUNDS.factor);
  const lockRotation = columns[COLLISION.lockRotation].flags[slot] !== 0;
  const same = body?.type === type && body.gravityScale === gravityScale && body.lockRotation === lockRotation;
  if (same && (body.character ?? false) === character) return body;
  return character ? { type, gravityScale, lockRotation, character } : { type, gravityScale, lockRotation };
}

/** Likewise. A body that has never had any has none. */
export function restraintsOf({ columns }: Store, { slot, restraints: old }: Part): Restraints | undefined {
  const linearDamping = Math.max(within(columns[COLLISION.linearDamping].floats[slot], BOUNDS.factor), 0);
  const angularDamping = Math.max(within(columns[COLLISION.angularDamping].floats[slot], BOUNDS.factor), 0);
  const freeze = columns[COLLISION.freeze].references[slot] as readonly Freedom[];
  if (!old && linearDamping === 0 && angularDamping === 0 && freeze.length === 0) return undefined;
  const frozen = FREEDOMS.map((name) => freeze.includes(name));
  const same = old?.linearDamping === linearDamping && old.angularDamping === angularDamping;
  return same && frozen.every((flag, at) => flag === old.frozen[at]) ? old : { linearDamping, angularDamping, frozen };
}

/** The part's present settings themselves, if nothing differs and its pose is not `reshaped`. */
export function colliderSettings(
  collisions: Store,
  part: Part,
  shape: ColliderSettings["shape"],
  reshaped: boolean,
): ColliderSettings {
  const { columns } = collisions;
  const { slot, pose, owner, collider: old } = part;
  const convex = owner.body?.type === "dynamic" || owner.body?.character === true;
  const mass = massOf(collisions, slot, owner.slot);
  const bounciness = Math.max(within(columns[COLLISION.bounciness].floats[slot], BOUNDS.factor), 0);
  const friction = Math.max(within(columns[COLLISION.friction].floats[slot], BOUNDS.factor), 0);
  const sensor = columns[COLLISION.sensor].flags[slot] !== 0;
  const layer = columns[COLLISION.layer].references[slot] as Layer;
  const layers = columns[COLLISION.collidesWith].references[slot] as typeof ALL_LAYERS | readonly Layer[];
  const collidesWith = layers === ALL_LAYERS || layers.includes(ALL_LAYERS) ? undefined : layers;
  if (old && !reshaped && old.shape === shape && old.convex === convex && old.mass === mass) {
    const sameSurface = old.bounciness === bounciness && old.friction === friction && old.sensor === sensor;
    if (sameSurface && old.layer === layer && old.collidesWith === collidesWith) return old;
  }
  const scale = { x: boundedSize(pose.scaleX), y: boundedSize(pose.scaleY), z: boundedSize(pose.scaleZ) };
  const offset = owner === part ? newPlacement() : boundedPlacement(pose, newPlacement());
  return { shape, convex, scale, offset, mass, bounciness, friction, sensor, layer, collidesWith };
}

/** What the collider of `slot` adds to the body of `owner`. A sensor that rides on it adds nothing. */
export function massOf({ columns }: Store, slot: number, owner: number): number {
  if (slot !== owner && columns[COLLISION.sensor].flags[slot] !== 0) return 0;
  return boundedMass(columns[COLLISION.mass].floats[slot]);
}
