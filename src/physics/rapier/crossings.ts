// Rapier looks for a touch only where a step leaves things, unless a dynamic body is the fast one. So here the path
// of a fast kinematic body is swept, for what it went right through.
import type { World } from "@dimforge/rapier3d-deterministic-compat";
import { Vec3 } from "../../core/values/vec3.js";
import type { Point, StepListener } from "../backend.js";
import { lengthOf } from "../bounds.js";
import { pointFrom, vector } from "../frames.js";
import { layersAgree } from "./layers.js";
import { type BodyRecord, type ColliderRecord, type HandleTable, placementOf } from "./records.js";
import { passesNear } from "./searches.js";

const STILL = new Vec3();

interface Crossing {
  readonly first: ColliderRecord;
  readonly second: ColliderRecord;
  readonly point: Point;
  /** From 0 to 1 through the step. */
  readonly when: number;
}

export class Crossings {
  private readonly found: Crossing[] = [];
  /** Those that were told in the last step, and end in this one. */
  private told: Crossing[] = [];

  constructor(
    private readonly world: World,
    private readonly colliders: HandleTable<ColliderRecord>,
  ) {}

  get pending(): boolean {
    return this.found.length > 0 || this.told.length > 0;
  }

  /** `strides` has how far each fast body has just moved. Rapier's search tree must be up to date. */
  sweep(strides: ReadonlyMap<BodyRecord, Vec3>): void {
    let longest = 0;
    for (const stride of strides.values()) longest = Math.max(longest, stride.length());
    const swept = new Set<BodyRecord>();
    for (const [record, stride] of strides) {
      swept.add(record);
      // Another that crossed its path may be a whole stride beyond it by now.
      const reach = record.outerRadius + (strides.size > 1 ? longest : 0);
      const [x, y, z] = [stride.x, stride.y, stride.z].map((part) => Math.abs(part) / 2 + reach);
      const end = vector(record.colliders[0].collider.translation());
      const near: ColliderRecord[] = [];
      this.world.collidersWithAabbIntersectingAabb(end.minus(stride.times(0.5)), { x, y, z }, (collider) => {
        const other = this.colliders.get(collider.handle);
        if (other && !swept.has(other.owner)) near.push(other);
        return true;
      });
      for (const other of near) {
        const theirs = strides.get(other.owner) ?? STILL;
        const closing = stride.minus(theirs);
        const radius = record.outerRadius + other.owner.outerRadius;
        const start = end.minus(closing);
        if (closing.length() === 0 || !passesNear(start, closing.normalized(), other.owner.body.translation(), radius))
          continue;
        for (const own of record.colliders) this.trace(own, stride, other, theirs);
      }
    }
  }

  /** Before the step's own touches are told, since those may be between the same two. */
  end(listener: StepListener): void {
    if (this.told.length === 0) return;
    for (const { first, second } of this.told)
      if (!first.removed && !second.removed) listener.parted(first.id, second.id);
    this.told = [];
  }

  begin(listener: StepListener): void {
    if (this.found.length === 0) return;
    const present = ({ first, second }: Crossing): boolean =>
      !first.removed && !second.removed && !first.pairs.has(second);
    this.told = this.found
      .splice(0)
      .filter(present)
      .sort((a, b) => a.when - b.when);
    for (const { first, second, point } of this.told) {
      listener.approached(first.id, second.id);
      listener.touched(first.id, second.id, point, 0);
    }
  }

  /** Runs both backwards from where they are. What overlaps there is left to Rapier's next step. */
  private trace(first: ColliderRecord, stride: Vec3, second: ColliderRecord, theirs: Vec3): void {
    const solid = !first.settings.sensor && !second.settings.sensor;
    const stopped = ({ owner: { settings } }: ColliderRecord): boolean => settings.type === "dynamic";
    if (solid && (stopped(first) || stopped(second) || first.owner.settings.character)) return;
    const pair = first.pairs.get(second);
    if (pair?.told || !layersAgree(first.settings, second.settings)) return;
    const hit = first.collider.castCollider(STILL.minus(stride), second.collider, STILL.minus(theirs), 0, 1, true);
    if (!hit || hit.time_of_impact === 0 || !(lengthOf(hit.witness1) < Infinity)) return;
    const point = pointFrom(placementOf(first.collider), hit.witness1).minus(stride.times(hit.time_of_impact));
    // Rapier may have foreseen it, without ever finding the two near enough to touch.
    if (pair) pair.point ??= point;
    else this.found.push({ first, second, point, when: 1 - hit.time_of_impact });
  }
}
