// Rapier's sweep ignores a wall that the body already touches, and leaves it to the contacts. These fail in two ways.
import type { Point } from "../backend.js";
import { lengthOf } from "../bounds.js";
import { vector } from "./contact.js";
import type { BodyRecord, Rapier } from "./records.js";

/** Rapier sweeps a body that moves more than half its inner radius in a step. */
const SWEPT = 0.4;

/** A sweep that stops a body after a short way leaves it with the contacts that it had, which may be none. */
export function refreshIfStopped(record: BodyRecord, moved: Point, stride: number): void {
  if (stride < record.innerRadius * SWEPT || lengthOf(moved) > stride * 0.9) return;
  for (const collider of record.colliders) collider.refresh();
}

/**
 * A body that hits with one corner can roll over that corner and into the wall, all in one step. If its centre
 * got in, this puts it back, stops it from going that way, and returns true.
 */
export function undoRollThrough(rapier: Rapier, record: BodyRecord, moved: Point, turned: number): boolean {
  const { body, colliders, innerRadius, outerRadius } = record;
  if (colliders.length > 1 || lengthOf(moved) < innerRadius * SWEPT || turned * outerRadius < innerRadius * SWEPT) {
    return false;
  }
  if (colliders[0].pairs.size === 0 || colliders[0].collider.shape instanceof rapier.Ball) return false;
  const way = vector(moved);
  const ray = new rapier.Ray(vector(body.worldCom()).minus(way), way);
  for (const [{ owner, collider }, { solid }] of colliders[0].pairs) {
    const still = owner.settings.type !== "dynamic" && !owner.travel;
    const hit = solid && still ? collider.castRayAndGetNormal(ray, 1, true) : null;
    if (!hit || hit.timeOfImpact === 0) continue;
    const normal = vector(hit.normal);
    const velocity = vector(body.linvel());
    body.setTranslation(vector(body.translation()).minus(way), true);
    body.setLinvel(velocity.minus(normal.times(Math.min(velocity.dot(normal), 0))), true);
    return true;
  }
  return false;
}
