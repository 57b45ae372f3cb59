// Reads a collision component as a backend takes it.
import { ALL_LAYERS, COLLISION, type Layer } from "../components/collision.js";
import type { Store } from "../core/storage/store.js";
import type { BodySettings, ColliderSettings } from "./backend.js";
import { BOUNDS, boundedMass, boundedPlacement, boundedSize, newPlacement, within } from "./bounds.js";
import type { Part } from "./part.js";

/** The part's present settings themselves, if the component still says the same. */
export function bodySettings({ columns }: Store, { slot, body }: Part): BodySettings {
  const type = columns[COLLISION.body].references[slot] as BodySettings["type"];
  const gravityScale = within(columns[COLLISION.gravityScale].floats[slot], BOUNDS.factor);
  const lockRotation = columns[COLLISION.lockRotation].flags[slot] !== 0;
  const same = body?.type === type && body.gravityScale === gravityScale && body.lockRotation === lockRotation;
  return same ? body : { type, gravityScale, lockRotation };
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
  const convex = owner.body?.type === "dynamic";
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
