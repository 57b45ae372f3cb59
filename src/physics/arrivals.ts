import { bodyOwner } from "../components/collision.js";
import { Pose } from "../components/pose.js";
import { EcsError } from "../core/errors.js";
import { ACTIVE } from "../core/storage/masks.js";
import type { Store } from "../core/storage/store.js";
import type { Vec3 } from "../core/values/vec3.js";
import { samePoint } from "./bounds.js";
import { Crowding } from "./crowding.js";

/** The collision components that wait to enter the backend. */
export class Arrivals {
  /** Those that came since the last look. */
  readonly slots = new Set<number>();
  /** Bodies that were left out for crowding, and where. Each arrives again once it is moved. */
  private readonly leftOut = new Map<number, Vec3>();
  private readonly pose = new Pose();

  constructor(
    private readonly collisions: Store,
    private readonly transforms: Store,
  ) {
    for (const slot of collisions.slots()) this.slots.add(slot);
  }

  forget(slot: number): void {
    this.slots.delete(slot);
    this.leftOut.delete(slot);
  }

  recallMoved(): void {
    if (this.leftOut.size === 0) return;
    const { collisions } = this;
    for (const [slot, place] of this.leftOut) {
      if (samePoint(this.pose.resolve(this.transforms, slot), place)) continue;
      this.leftOut.delete(slot);
      for (const below of collisions.world.hierarchy.subtree(slot)) if (collisions.has(below)) this.slots.add(below);
    }
  }

  /** Calls `enter` for each that has room. Returns an error if some had none. */
  admit(hasEntered: (slot: number) => boolean, enter: (slot: number) => void): EcsError | undefined {
    const { slots, collisions, leftOut, pose } = this;
    const { masks, roster } = collisions.world;
    const crowding = new Crowding(collisions);
    const before = leftOut.size;
    let crowded: string | undefined;
    for (const slot of slots) {
      if (!masks.is(slot, ACTIVE)) continue;
      const owner = bodyOwner(collisions, slot);
      if (leftOut.has(owner)) continue;
      if (hasEntered(owner) || crowding.admits(owner, pose.resolve(this.transforms, owner))) enter(slot);
      else {
        leftOut.set(owner, pose.position);
        crowded ??= `${roster.describe(owner)} at (${pose.x}, ${pose.y}, ${pose.z})`;
      }
    }
    slots.clear();
    if (crowded === undefined) return undefined;
    const outcome = `${leftOut.size - before} of them, such as ${crowded}, stay out of physics until they are moved`;
    return new EcsError(`past the limit of new bodies in one place: ${outcome}; give each a position of its own`);
  }
}
