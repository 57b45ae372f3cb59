// What the velocities in the components mean for each type of body.
import { COLLISION } from "../components/collision.js";
import { Pose } from "../components/pose.js";
import type { Store } from "../core/storage/store.js";
import type { Motion, Point } from "./backend.js";
import { BOUNDS, copyPoint, lengthOf, shortened } from "./bounds.js";
import type { Part, Shadow } from "./part.js";
import type { Parts } from "./parts.js";

const RADIANS = Math.PI / 180;

export class Motions {
  /** The kinematic bodies that their `angularVelocity` turns. */
  readonly driven = new Set<Part>();
  private readonly motion: Motion = { linear: { x: 0, y: 0, z: 0 }, angular: { x: 0, y: 0, z: 0 } };
  private readonly pose = new Pose();

  constructor(private readonly parts: Parts) {}

  /** Acts on the velocities that were written since the last look. */
  follow(part: Part): void {
    if (part.body?.type === "dynamic") this.followDynamic(part);
    else this.followOther(part);
  }

  /** A body that stops being dynamic does not fly on, but for what was written to it along with that change. */
  retype(part: Part, wasFree: boolean): void {
    const { slot, velocity, linearVelocity, angularVelocity } = part;
    if (wasFree) {
      forgetUnlessWritten(this.parts.collisions, COLLISION.linearVelocity, slot, linearVelocity);
      forgetUnlessWritten(this.parts.collisions, COLLISION.angularVelocity, slot, angularVelocity);
    }
    velocity.x = linearVelocity.x = angularVelocity.x = Number.NaN;
    this.driven.delete(part);
  }

  /** Turns the driven bodies by one tick. */
  drive(dt: number): void {
    const { parts, pose, motion } = this;
    const { sin, cos } = parts.world.maths;
    for (const part of this.driven) {
      const { x, y, z } = part.angularVelocity;
      const spin = shortened(x * RADIANS, y * RADIANS, z * RADIANS, BOUNDS.factor, motion.angular);
      const rate = lengthOf(spin);
      const share = rate > 0 ? sin((rate * dt) / 2) / rate : 0;
      pose.copy(part.pose).turn(spin.x * share, spin.y * share, spin.z * share, cos((rate * dt) / 2));
      copyPoint(part.pose, pose);
      parts.put(part, pose);
    }
  }

  /** The velocity component, when it is new or was written, has the last word. */
  private followDynamic(part: Part): void {
    const { collisions, velocities, world, backend } = this.parts;
    const { linear, angular } = this.motion;
    const { slot, linearVelocity, angularVelocity: spin } = part;
    const steered = velocities.has(slot) && part.velocity.updateFromAxes(velocities, slot);
    const thrown = linearVelocity.updateFrom(collisions, COLLISION.linearVelocity, slot);
    if (!spin.updateFrom(collisions, COLLISION.angularVelocity, slot) && !steered && !thrown) return;
    const { x, y, z } = steered || (!thrown && velocities.has(slot)) ? part.velocity : linearVelocity;
    shortened(x, y, z, Math.min(world.maxSpeed, BOUNDS.speed), linear);
    shortened(
      spin.x * RADIANS,
      spin.y * RADIANS,
      spin.z * RADIANS,
      part.body?.lockRotation ? 0 : BOUNDS.factor,
      angular,
    );
    const frozen = part.restraints?.frozen;
    if (frozen) {
      holdFrozen(linear, frozen, 0);
      holdFrozen(angular, frozen, 3);
    }
    backend?.setMotion(slot, this.motion);
  }

  private followOther(part: Part): void {
    const { collisions } = this.parts;
    const { slot, body, linearVelocity, angularVelocity } = part;
    // A body that has just become a part still holds its old motion, which nobody wrote.
    const leftOver = !body && Number.isNaN(linearVelocity.x);
    const thrown = linearVelocity.updateFrom(collisions, COLLISION.linearVelocity, slot);
    const spun = angularVelocity.updateFrom(collisions, COLLISION.angularVelocity, slot);
    if ((!thrown && !spun) || leftOver) return;
    const [moves, turns] = [!body?.character && lengthOf(linearVelocity) > 0, lengthOf(angularVelocity) > 0];
    const kinematic = body?.type === "kinematic";
    if (turns && kinematic) this.driven.add(part);
    else this.driven.delete(part);
    const what = body ? `a ${body.type} body` : "a part of a body";
    const mend = (own: string): string => (body ? own : "set that of the body above");
    if (moves && thrown) {
      this.parts.notices.warn(
        `collision.linearVelocity does nothing to ${what}; ${mend("give it a velocity component")}`,
        slot,
      );
    } else if (turns && !kinematic) {
      this.parts.notices.warn(
        `collision.angularVelocity does nothing to ${what}; ${mend('set body = "kinematic"')}`,
        slot,
      );
    }
  }
}

/** Zeroes each axis whose flag, counted from `first`, is set. */
export function holdFrozen<Vector extends Point>(vector: Vector, frozen: readonly boolean[], first: number): Vector {
  const point: Point = vector;
  if (frozen[first]) point.x = 0;
  if (frozen[first + 1]) point.y = 0;
  if (frozen[first + 2]) point.z = 0;
  return vector;
}

function forgetUnlessWritten(collisions: Store, field: number, slot: number, shadow: Shadow): void {
  if (shadow.updateFrom(collisions, field, slot)) return;
  const column = collisions.columns[field];
  column.floats[slot] = column.floatsY[slot] = column.floatsZ[slot] = 0;
}
