import { Pose, X, Y, Z } from "../components/pose.js";
import { Transform } from "../components/transform.js";
import { type Entity, NO_SLOT } from "../core/entities/entity-table.js";
import { EcsError } from "../core/errors.js";
import { checkNumber, checkVec3 } from "../core/schema/check.js";
import { Vec3 } from "../core/values/vec3.js";
import type { World } from "../core/world.js";
import { BOUNDS } from "./bounds.js";
import type { Parts } from "./parts.js";

export interface RayHit {
  readonly entity: Entity;
  readonly point: Vec3;
  readonly normal: Vec3;
  readonly distance: number;
}

/** Farther than any two bodies can be apart. */
const FARTHEST = BOUNDS.position * 10;

function checkDistance(label: string, given: unknown): number {
  return given === Infinity ? given : checkNumber(label, given, 0);
}

export function raycast(
  parts: Parts | undefined,
  givenFrom: unknown,
  givenDirection: unknown,
  maxDistance: unknown,
): RayHit | undefined {
  const from = checkVec3("the start of raycast", givenFrom);
  const way = checkVec3("the direction of raycast", givenDirection);
  const reach = Math.min(checkDistance("the maxDistance of raycast", maxDistance ?? Infinity), FARTHEST);
  // Dividing first keeps the squares of a very long or very short direction in range.
  const largest = Math.max(Math.abs(way.x), Math.abs(way.y), Math.abs(way.z));
  if (largest === 0) throw new EcsError("the direction of raycast must not be zero; straight down is {0, -1, 0}");
  const direction = new Vec3(way.x / largest, way.y / largest, way.z / largest).normalized();
  if (!parts || from.length() > FARTHEST) return undefined;
  parts.sync();
  const hit = parts.backend?.raycast(from, direction, reach);
  if (!hit) return undefined;
  const { collider, normal, distance } = hit;
  return {
    entity: parts.collisions.world.table.ids[collider],
    point: from.plus(direction.times(distance)),
    normal: new Vec3(normal.x + 0, normal.y + 0, normal.z + 0),
    distance,
  };
}

export function entitiesNear(world: World, givenPoint: unknown, givenRadius: unknown): Entity[] {
  const point = checkVec3("the point of entitiesNear", givenPoint);
  const radius = checkDistance("the radius of entitiesNear", givenRadius);
  const transforms = world.stores.get(Transform);
  const { slots, count } = world.queries.membership([transforms], []).slots();
  const [xs, ys, zs] = [X, Y, Z].map((axis) => transforms.columns[axis].floats);
  const { hierarchy, table } = world;
  const pose = new Pose();
  const found: { entity: Entity; distance: number }[] = [];
  for (let i = 0; i < count; i++) {
    const slot = slots[i];
    const nested = hierarchy.parentOf(slot) !== NO_SLOT;
    if (nested) pose.resolve(transforms, slot);
    const x = (nested ? pose.x : xs[slot]) - point.x;
    if (x > radius || x < -radius) continue;
    const y = (nested ? pose.y : ys[slot]) - point.y;
    const z = (nested ? pose.z : zs[slot]) - point.z;
    const distance = Math.sqrt(x * x + y * y + z * z);
    if (distance <= radius) found.push({ entity: table.ids[slot], distance });
  }
  return found.sort((a, b) => a.distance - b.distance || a.entity - b.entity).map(({ entity }) => entity);
}
