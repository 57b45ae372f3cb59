import { Transform } from "../components/transform.js";
import type { Entity } from "../core/entities/entity-table.js";
import { EcsError } from "../core/errors.js";
import type { Members } from "../core/queries/membership.js";
import type { Query } from "../core/queries/query.js";
import { checkVec3 } from "../core/schema/check.js";
import { Vec3, type Vec3Like } from "../core/values/vec3.js";
import type { World } from "../core/world.js";
import type { Found } from "../spatial/found.js";
import { checkDistance, neighboursOf, searchQuery } from "../spatial/index.js";
import type { CastHit, PhysicsBackend, Point } from "./backend.js";
import { BOUNDS } from "./bounds.js";
import { having } from "./features.js";
import type { MeshLibrary } from "./meshes/library.js";
import type { Parts } from "./parts.js";
import { checkProbe, Filter, type SearchFilter, type SearchShape } from "./search-options.js";

export interface SearchHit {
  readonly entity: Entity;
  readonly point: Vec3;
  readonly normal: Vec3;
  readonly distance: number;
}

/** The searches that scripts have. Each sees what was moved just before. */
export interface Search {
  /** Nearest first, ties by age. */
  near(query: Query, point: Vec3Like, radius: number): Entity[];
  nearest(query: Query, point: Vec3Like, radius?: number): { entity: Entity; distance: number } | undefined;
  entitiesNear(point: Vec3Like, radius: number, filter?: SearchFilter): Entity[];
  raycast(from: Vec3Like, direction: Vec3Like, maxDistance?: number, filter?: SearchFilter): SearchHit | undefined;
  shapecast(
    shape: SearchShape,
    from: Vec3Like,
    direction: Vec3Like,
    maxDistance?: number,
    filter?: SearchFilter,
  ): SearchHit | undefined;
  /** Oldest first. */
  overlap(shape: SearchShape, at: Vec3Like, filter?: SearchFilter): Entity[];
}

/** Farther than any two bodies can be apart. */
const FARTHEST = BOUNDS.position * 10;

/** @internal Every method checks its arguments. */
export class Searches implements Search {
  private placed: Members | undefined = undefined;

  constructor(
    private readonly world: World,
    protected readonly parts: Parts | undefined,
    protected readonly meshes: MeshLibrary,
  ) {}

  near(query: Query, point: unknown, radius: unknown): Entity[] {
    return this.entitiesOf(searchQuery(this.world, "near", query, point, radius));
  }

  nearest(query: Query, point: unknown, radius?: unknown): ReturnType<Search["nearest"]> {
    const found = searchQuery(this.world, "nearest", query, point, radius ?? Infinity);
    return found.count > 0 ? { entity: this.entitiesOf(found)[0], distance: found.distances[0] } : undefined;
  }

  entitiesNear(point: unknown, radius: unknown, filter?: unknown): Entity[] {
    return this.entitiesOf(this.findNear(point, radius, filter));
  }

  findNear(point: unknown, givenRadius: unknown, givenFilter: unknown): Found {
    const { world } = this;
    const { x, y, z } = checkVec3("the point of entitiesNear", point);
    const radius = checkDistance("the radius of entitiesNear", givenRadius);
    const filter = givenFilter === undefined ? undefined : new Filter(world, "entitiesNear", givenFilter, true);
    this.placed ??= world.queries.membership([world.stores.get(Transform)], []);
    const members = filter?.all.length ? world.queries.membership(filter.all, []) : this.placed;
    return neighboursOf(world).near(members, x, y, z, radius, filter?.passes);
  }

  raycast(givenFrom: unknown, way: unknown, maxDistance?: unknown, givenFilter?: unknown): SearchHit | undefined {
    const { from, direction, reach } = checkPath("raycast", givenFrom, way, maxDistance);
    const filter = givenFilter === undefined ? undefined : new Filter(this.world, "raycast", givenFilter, false);
    const backend = from.length() > FARTHEST ? undefined : this.backend();
    const hit = filter
      ? backend && having(backend, "castRay").castRay(from, direction, reach, filter.passes)
      : backend?.raycast(from, direction, reach);
    return hit && this.hitOf(hit, from.plus(direction.times(hit.distance)));
  }

  shapecast(
    shape: unknown,
    start: unknown,
    way: unknown,
    maxDistance?: unknown,
    filter?: unknown,
  ): SearchHit | undefined {
    const { from, direction, reach } = checkPath("shapecast", start, way, maxDistance);
    const probe = checkProbe(this.world, this.meshes, "shapecast", shape, from);
    const { passes } = new Filter(this.world, "shapecast", filter, false);
    const backend = this.backend();
    const hit = backend && having(backend, "castShape").castShape(probe, direction, reach, passes);
    return hit && this.hitOf(hit, hit.point);
  }

  overlap(shape: unknown, at: unknown, filter?: unknown): Entity[] {
    const probe = checkProbe(this.world, this.meshes, "overlap", shape, checkVec3("the point of overlap", at));
    const { passes } = new Filter(this.world, "overlap", filter, false);
    const backend = this.backend();
    const slots = backend ? having(backend, "overlap").overlap(probe, passes) : [];
    return slots.map((slot) => this.world.table.ids[slot]).sort((a, b) => a - b);
  }

  private backend(): PhysicsBackend | undefined {
    this.parts?.sync();
    return this.parts?.backend;
  }

  private hitOf({ collider, normal, distance }: CastHit, { x, y, z }: Point): SearchHit {
    const entity = this.world.table.ids[collider];
    return { entity, point: new Vec3(x, y, z), normal: new Vec3(normal.x + 0, normal.y + 0, normal.z + 0), distance };
  }

  private entitiesOf({ slots, count }: Found): Entity[] {
    const entities = new Array<Entity>(count);
    for (let i = 0; i < count; i++) entities[i] = this.world.table.ids[slots[i]];
    return entities;
  }
}

function checkPath(search: string, start: unknown, givenDirection: unknown, maxDistance: unknown) {
  const from = checkVec3(`the start of ${search}`, start);
  const way = checkVec3(`the direction of ${search}`, givenDirection);
  const reach = Math.min(checkDistance(`the maxDistance of ${search}`, maxDistance ?? Infinity), FARTHEST);
  // Dividing first keeps the squares of a very long or very short direction in range.
  const largest = Math.max(Math.abs(way.x), Math.abs(way.y), Math.abs(way.z));
  if (largest === 0) throw new EcsError(`the direction of ${search} must not be zero; straight down is {0, -1, 0}`);
  return { from, direction: new Vec3(way.x / largest, way.y / largest, way.z / largest).normalized(), reach };
}
