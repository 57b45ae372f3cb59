// Rapier leaks a few bytes for each collider whose place is taken by a new one before the next step. So what is
// removed stays in its world, unknown to everything else, until the step is about to begin.
import type { World } from "@dimforge/rapier3d-deterministic-compat";

/** A script may spawn and destroy for a long time without a step. */
const MOST_WAITING = 50_000;

export class Removals {
  private readonly colliders: number[] = [];
  private readonly bodies: number[] = [];

  constructor(private readonly world: World) {}

  addCollider(handle: number): void {
    if (this.colliders.push(handle) > MOST_WAITING) this.carryOut();
  }

  addBody(handle: number): void {
    this.bodies.push(handle);
  }

  /** Not through World's own methods, which look at every collider for each one removed. */
  carryOut(): void {
    const { bodies, islands, colliders, softBodies, impulseJoints, multibodyJoints } = this.world;
    for (const handle of this.colliders) colliders.remove(handle, islands, bodies, softBodies, true);
    for (const handle of this.bodies) {
      bodies.raw.remove(handle, islands.raw, colliders.raw, softBodies.raw, impulseJoints.raw, multibodyJoints.raw);
    }
    this.colliders.length = this.bodies.length = 0;
  }
}
