// Rapier's search tree learns of a new or moved collider only in a step. Until then those are tried one by one.
import type { Collider, World } from "@dimforge/rapier3d-deterministic-compat";
import { Vec3 } from "../../core/values/vec3.js";
import type { CastHit, Point, Probe, Wanted } from "../backend.js";
import { lengthOf } from "../bounds.js";
import { placedFrom, pointFrom, turnedBy, vector } from "../frames.js";
import type { Colliders } from "./colliders.js";
import { type BodyRecord, type ColliderRecord, placementOf, type Rapier, rotationOf } from "./records.js";

/** A ray that starts on a surface and points into it is outside, this far back. */
const SKIN = 1e-3;

/** A shape that starts on a surface slides along it, unless it heads in by more than this part of its way. */
const GRAZING = 1e-2;

const STILL = new Vec3();
const ANY = undefined;

export class Searches {
  /** Each with its body's position, once a search has needed it. */
  private readonly unindexed = new Map<BodyRecord, Point | undefined>();
  /** Those that have moved on their body, which Rapier leaves where they were until the step. */
  readonly shifted = new Set<ColliderRecord>();
  private placed = true;

  constructor(
    private readonly rapier: Rapier,
    private readonly world: World,
    private readonly colliders: Colliders,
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
    if (this.shifted.size > 0) this.shifted.clear();
    this.placed = true;
  }

  /** Puts each collider where its body now is, which Rapier leaves for the step. */
  placeColliders(): void {
    if (!this.placed) this.world.propagateModifiedBodyPositionsToColliders();
    this.placed = true;
  }

  /** With no `wanted`, among all that are solid. */
  castRay(from: Point, direction: Point, maxDistance: number, wanted?: Wanted): CastHit | undefined {
    this.catchUp();
    const ray = new this.rapier.Ray(from, direction);
    const behind = ray.pointAt(-SKIN);
    const counts = ({ id, settings, collider }: ColliderRecord): boolean =>
      (wanted ? wanted(id) : !settings.sensor) && !collider.containsPoint(behind);
    const found = this.world.castRayAndGetNormal(ray, maxDistance, true, ANY, ANY, ANY, ANY, this.indexed(counts));
    let nearest = found ? this.colliders.byHandle.get(found.collider.handle) : undefined;
    let hit: { timeOfImpact: number; normal: Point } | null = found;
    for (const record of this.unindexedNear(from, direction, 0)) {
      const own = record.collider.castRayAndGetNormal(ray, maxDistance, true);
      if (own && own.timeOfImpact < (hit?.timeOfImpact ?? Infinity) && counts(record)) [hit, nearest] = [own, record];
    }
    if (!hit || !nearest) return undefined;
    return { collider: nearest.id, normal: normalOr(hit.normal, direction), distance: hit.timeOfImpact + 0 };
  }

  castShape(probe: Probe, direction: Point, reach: number, wanted: Wanted): (CastHit & { point: Point }) | undefined {
    this.catchUp();
    const { shape, extent } = this.colliders.shapes.build({ ...probe, convex: true });
    const [from, turn] = [probe.placement, rotationOf(probe.placement)];
    const grazed = new Set<ColliderRecord>();
    const counts = (record: ColliderRecord): boolean =>
      !grazed.has(record) && wanted(record.id) && !record.collider.containsPoint(from);
    const hitOn = (record: ColliderRecord): (CastHit & { point: Point }) | undefined => {
      const hit = record.collider.castShape(STILL, shape, from, turn, direction, 0, reach, false);
      if (!hit) return undefined;
      const frame = placementOf(record.collider);
      const [distance, normal] = [hit.time_of_impact + 0, normalOr(turnedBy(frame, hit.normal1), direction)];
      if (distance < SKIN && vector(normal).dot(vector(direction)) > -GRAZING) return undefined;
      return { collider: record.id, point: pointFrom(frame, hit.witness1), normal, distance };
    };
    let nearest: ReturnType<typeof hitOn>;
    while (!nearest) {
      const indexed = this.indexed(counts);
      const found = this.world.castShape(from, turn, direction, shape, 0, reach, false, ANY, ANY, ANY, ANY, indexed);
      const record = found && this.colliders.byHandle.get(found.collider.handle);
      if (!record) break;
      nearest = hitOn(record);
      grazed.add(record);
    }
    for (const record of this.unindexedNear(from, direction, extent.outer)) {
      const hit = counts(record) ? hitOn(record) : undefined;
      if (hit && hit.distance < (nearest?.distance ?? Infinity)) nearest = hit;
    }
    return nearest;
  }

  overlap(probe: Probe, wanted: Wanted): number[] {
    this.catchUp();
    const { shape, extent } = this.colliders.shapes.build({ ...probe, convex: true });
    const [at, turn] = [probe.placement, rotationOf(probe.placement)];
    const found: number[] = [];
    const note = ({ handle }: Collider): boolean => found.push(this.colliders.byHandle.get(handle)?.id ?? -1) > 0;
    const indexed = this.indexed(({ id }) => wanted(id));
    this.world.intersectionsWithShape(at, turn, shape, note, ANY, ANY, ANY, ANY, indexed);
    for (const { id, collider } of this.unindexedNear(at, STILL, extent.outer)) {
      if (wanted(id) && collider.intersectsShape(shape, at, turn)) found.push(id);
    }
    return found;
  }

  /** Puts the colliders where they will be. */
  catchUp(): void {
    const { unindexed } = this;
    for (const [record, position] of unindexed) {
      if (position) continue;
      if (record.travel) record.teleport(record.travel.to);
      unindexed.set(record, record.body.translation());
      this.placed = false;
    }
    this.placeColliders();
    for (const { collider, owner, settings, removed } of this.shifted) {
      if (removed) continue;
      const place = placedFrom(placementOf(owner.body), settings.offset);
      collider.setTranslation(place);
      collider.setRotation(rotationOf(place));
    }
    if (this.shifted.size > 0) this.shifted.clear();
  }

  private indexed(counts: (record: ColliderRecord) => boolean): (collider: Collider) => boolean {
    return (collider) => {
      const record = this.colliders.byHandle.get(collider.handle);
      return record !== undefined && !this.unindexed.has(record.owner) && counts(record);
    };
  }

  /** Those that may be within `radius` of a ray. */
  private unindexedNear(from: Point, direction: Point, radius: number): ColliderRecord[] {
    const near: ColliderRecord[] = [];
    for (const [body, position] of this.unindexed) {
      if (!position || !passesNear(from, direction, position, body.outerRadius + radius)) continue;
      for (const record of body.colliders) near.push(record);
    }
    return near;
  }
}

function normalOr(normal: Point, direction: Point): Point {
  return lengthOf(normal) > 0.5 ? normal : STILL.minus(vector(direction));
}

export function passesNear(from: Point, direction: Point, centre: Point, radius: number): boolean {
  const x = centre.x - from.x;
  const y = centre.y - from.y;
  const z = centre.z - from.z;
  const along = Math.max(x * direction.x + y * direction.y + z * direction.z, 0);
  const square = x * x + y * y + z * z;
  return square - along * along <= (radius + SKIN) * (radius + SKIN) + square * 1e-12;
}
