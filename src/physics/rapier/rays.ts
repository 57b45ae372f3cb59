// Rapier's search tree learns of a new or moved collider only in a step. Until then those are tried one by one.
import type { Collider, World } from "@dimforge/rapier3d-deterministic-compat";
import { Vec3 } from "../../core/values/vec3.js";
import type { PhysicsBackend, Point } from "../backend.js";
import { lengthOf } from "../bounds.js";
import type { BodyRecord, ColliderRecord, HandleTable, Rapier } from "./records.js";

/** A ray that starts on a surface and points into it is outside, this far back. */
const SKIN = 1e-3;

export class Rays {
  /** Each with its body's position, once a ray has needed it. */
  private readonly unindexed = new Map<BodyRecord, Point | undefined>();
  private placed = true;

  constructor(
    private readonly rapier: Rapier,
    private readonly world: World,
    private readonly colliders: HandleTable<ColliderRecord>,
  ) {}

  /** The body, or one of its colliders, is new or has moved. */
  changed(record: BodyRecord): void {
    this.unindexed.set(record, undefined);
    this.placed = false;
  }

  removed(record: BodyRecord): void {
    this.unindexed.delete(record);
  }

  stepped(): void {
    if (this.unindexed.size > 0) this.unindexed.clear();
    this.placed = true;
  }

  /** Puts each collider where its body now is, which Rapier leaves for the step. */
  placeColliders(): void {
    if (!this.placed) this.world.propagateModifiedBodyPositionsToColliders();
    this.placed = true;
  }

  cast(from: Point, direction: Point, maxDistance: number): ReturnType<PhysicsBackend["raycast"]> {
    const { rapier, unindexed } = this;
    for (const [record, position] of unindexed) {
      if (position) continue;
      if (record.travel) record.teleport(record.travel.to);
      unindexed.set(record, record.body.translation());
      this.placed = false;
    }
    this.placeColliders();
    const ray = new rapier.Ray(from, direction);
    const behind = ray.pointAt(-SKIN);
    const counts = ({ settings, collider }: ColliderRecord): boolean =>
      !settings.sensor && !collider.containsPoint(behind);
    const indexed = (collider: Collider): boolean => {
      const record = this.colliders.get(collider.handle);
      return record !== undefined && !unindexed.has(record.owner) && counts(record);
    };
    const none = undefined;
    const found = this.world.castRayAndGetNormal(ray, maxDistance, true, none, none, none, none, indexed);
    let nearest = found ? this.colliders.get(found.collider.handle) : undefined;
    let hit: { timeOfImpact: number; normal: Point } | null = found;
    for (const [body, position] of unindexed) {
      if (!position || !passesNear(from, direction, position, body.outerRadius)) continue;
      for (const record of body.colliders) {
        const own = record.collider.castRayAndGetNormal(ray, maxDistance, true);
        if (own && own.timeOfImpact < (hit?.timeOfImpact ?? Infinity) && counts(record)) [hit, nearest] = [own, record];
      }
    }
    if (!hit || !nearest) return undefined;
    const normal = lengthOf(hit.normal) > 0.5 ? hit.normal : new Vec3(-direction.x, -direction.y, -direction.z);
    return { collider: nearest.id, normal, distance: hit.timeOfImpact + 0 };
  }
}

function passesNear(from: Point, direction: Point, centre: Point, radius: number): boolean {
  const x = centre.x - from.x;
  const y = centre.y - from.y;
  const z = centre.z - from.z;
  const along = Math.max(x * direction.x + y * direction.y + z * direction.z, 0);
  const square = x * x + y * y + z * z;
  return square - along * along <= (radius + SKIN) ** 2 + square * 1e-12;
}
