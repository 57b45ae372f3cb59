// Rapier's sweep ignores a wall that the body already touches, and leaves it to the contacts. These fail in two ways.
import type { Point } from "../backend.js";
import { vector } from "../frames.js";
import type { BodyRecord, Rapier } from "./records.js";

/** Rapier sweeps a body that moves more than half its inner radius in a step. */
export const SWEPT = 0.4;

/** A body with a smaller inner radius is hardly larger than the overlap that contacts allow. */
const TINY = 0.02;

/** Contacts, or the lack of any, are kept until a body has moved some way, and a sweep may stop it before that. */
export function mayHaveStaleContacts(innerRadius: number, stride: number, distance: number): boolean {
  if (innerRadius < TINY) return stride > innerRadius * 0.1;
  return stride > innerRadius * SWEPT && distance < stride * 0.9;
}

/** A body that hits with one corner can roll over that corner and into the wall, all in one step. */
export function mayHaveRolledIn(record: BodyRecord, distance: number, turned: number): boolean {
  const { innerRadius, outerRadius, colliders } = record;
  const least = innerRadius * SWEPT;
  if (innerRadius < TINY ? distance === 0 : distance < least || turned * outerRadius < least) return false;
  return colliders.length === 1 && colliders[0].pairs.size > 0 && (innerRadius < TINY || outerRadius > innerRadius);
}

/** If its centre got into a wall on the way to `now`, puts it back, stops it going that way, and returns true. */
export function putBackOutside(rapier: Rapier, { body, colliders, position }: BodyRecord, now: Point): boolean {
  const way = vector(now).minus(vector(position));
  const ray = new rapier.Ray(vector(body.worldCom()).minus(way), way);
  for (const [{ owner, collider }, { solid }] of colliders[0].pairs) {
    const still = owner.settings.type !== "dynamic" && !owner.travel;
    const hit = solid && still ? collider.castRayAndGetNormal(ray, 1, true) : null;
    if (!hit || hit.timeOfImpact === 0) continue;
    const normal = vector(hit.normal);
    const velocity = vector(body.linvel());
    body.setTranslation(position, true);
    body.setLinvel(velocity.minus(normal.times(Math.min(velocity.dot(normal), 0))), true);
    return true;
  }
  return false;
}
