// Rapier's sweep of a fast body goes wrong on pads in two ways. It takes no face of theirs for hidden, and so cuts a
// step short at a seam; and now and then it misses one. The body's velocity is right, so only its place is mended.
import type { World } from "@dimforge/rapier3d-deterministic-compat";
import { Vec3 } from "../../core/values/vec3.js";
import { lengthOf } from "../bounds.js";
import { vector } from "../frames.js";
import { layersAgree } from "./layers.js";
import type { BodyRecord, ColliderRecord, HandleTable, Rapier } from "./records.js";
import { SWEPT } from "./tunnels.js";

/** It is cast this far off the tiles that it slides on. */
const CLEARANCE = 0.01;
const LEAST_LOSS = 1e-3;
/** The cosine of the widest change of course that is no bounce. */
const STRAIGHT = 0.99;

/** After a step, and before the body is read. Returns how far it was moved, if at all. */
export function finishSlide(
  world: World,
  colliders: HandleTable<ColliderRecord>,
  record: BodyRecord,
  dt: number,
): Vec3 | undefined {
  const speed = lengthOf(record.velocity);
  if (speed * dt <= record.innerRadius * SWEPT) return undefined;
  const { body } = record;
  const velocity = vector(body.linvel());
  const way = velocity.normalized();
  const at = vector(body.translation());
  const lost = Math.min(speed, velocity.length()) * dt - at.minus(vector(record.position)).dot(way);
  const bounced = way.dot(vector(record.velocity)) < speed * STRAIGHT;
  const lift = lost < LEAST_LOSS || bounced ? undefined : liftOffPads(world, record);
  if (!lift) return undefined;
  let free = lost;
  for (const { collider, settings } of record.colliders) {
    const stops = ({ handle }: { handle: number }): boolean => {
      const other = colliders.get(handle);
      return (
        other !== undefined && other.owner !== record && !other.settings.sensor && layersAgree(settings, other.settings)
      );
    };
    const [from, any] = [vector(collider.translation()).plus(lift), undefined];
    const hit = settings.sensor
      ? null
      : world.castShape(from, collider.rotation(), way, collider.shape, 0, free, false, any, any, any, any, stops);
    free = hit?.time_of_impact ?? free;
  }
  body.setTranslation(at.plus(way.times(free)), true);
  return way.times(free);
}

/** Likewise. If its centre went into a tile, puts it back on its way there, for the next step to find the contact. */
export function keepOutOfTiles(
  rapier: Rapier,
  world: World,
  colliders: HandleTable<ColliderRecord>,
  record: BodyRecord,
  dt: number,
): boolean {
  const {
    body,
    innerRadius,
    colliders: [own, ...more],
  } = record;
  if (lengthOf(record.velocity) * dt <= innerRadius * SWEPT || more.length > 0 || own.settings.sensor) return false;
  const way = vector(body.translation()).minus(vector(record.position));
  const ray = new rapier.Ray(vector(body.worldCom()).minus(way), way);
  const isPadded = ({ handle }: { handle: number }): boolean => {
    const tile = colliders.get(handle);
    return tile !== undefined && tile.pads.length > 0 && layersAgree(own.settings, tile.settings);
  };
  const any = undefined;
  const hit = way.length() > 0 ? world.castRayAndGetNormal(ray, 1, true, any, any, any, any, isPadded) : null;
  if (!hit || hit.timeOfImpact === 0) return false;
  const share = Math.max(hit.timeOfImpact - innerRadius / Math.abs(way.dot(vector(hit.normal))), 0);
  body.setTranslation(vector(record.position).plus(way.times(share)), true);
  return true;
}

/** A short way off each surface of pads that it is on, if there is any. */
function liftOffPads(world: World, { colliders }: BodyRecord): Vec3 | undefined {
  const normals: Vec3[] = [];
  for (const { collider, pairs } of colliders) {
    for (const { pads } of pairs.keys()) {
      for (const pad of pads) {
        world.contactPair(pad, collider, (manifold, flipped) => {
          const normal = vector(manifold.normal()).times(flipped ? -1 : 1);
          if (manifold.numContacts() > 0 && normals.every((known) => known.dot(normal) < 0.9)) normals.push(normal);
        });
      }
    }
  }
  return normals.length > 0
    ? normals.reduce((sum, normal) => sum.plus(normal.times(CLEARANCE)), new Vec3())
    : undefined;
}
