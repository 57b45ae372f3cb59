// Rotations are stored as Euler angles in degrees, in the order YXZ: yaw, then pitch, then roll.
// Scales multiply axis by axis, so a rotated child of a stretched parent is never sheared.
import { NO_SLOT } from "../core/entities/entity-table.js";
import type { Maths } from "../core/maths/index.js";
import type { Store } from "../core/storage/store.js";
import { Vec3 } from "../core/values/vec3.js";

/** The transform's columns, by their place among its stored fields. */
export const [X, Y, Z, ROTATION, SCALE] = [0, 1, 2, 3, 4];

const HALF_RADIANS = Math.PI / 360;
export const DEGREES = 180 / Math.PI;

/** A position, a rotation as a quaternion, and a scale. It is filled again rather than made anew. */
export class Pose {
  x = 0;
  y = 0;
  z = 0;
  qx = 0;
  qy = 0;
  qz = 0;
  qw = 1;
  scaleX = 1;
  scaleY = 1;
  scaleZ = 1;

  get position(): Vec3 {
    return new Vec3(this.x, this.y, this.z);
  }

  /**
   * Becomes the pose of `slot` in the world or, given `within`, in the space of that ancestor. An
   * entity with no transform sits where its parent does.
   */
  resolve(transforms: Store, slot: number, within = NO_SLOT): this {
    this.x = this.y = this.z = this.qx = this.qy = this.qz = 0;
    this.qw = this.scaleX = this.scaleY = this.scaleZ = 1;
    return this.leave(transforms, slot, within);
  }

  copy(other: Pose): this {
    this.x = other.x;
    this.y = other.y;
    this.z = other.z;
    this.qx = other.qx;
    this.qy = other.qy;
    this.qz = other.qz;
    this.qw = other.qw;
    this.scaleX = other.scaleX;
    this.scaleY = other.scaleY;
    this.scaleZ = other.scaleZ;
    return this;
  }

  /** Stretches the space that this pose is in. */
  stretch(x: number, y: number, z: number): void {
    this.x *= x;
    this.y *= y;
    this.z *= z;
    this.scaleX *= x;
    this.scaleY *= y;
    this.scaleZ *= z;
    if (x < 0 || y < 0 || z < 0) this.mirror(x, y, z);
  }

  /** Becomes a pose at `point` that is neither turned nor scaled. */
  reset({ x, y, z }: Readonly<Record<"x" | "y" | "z", number>>): this {
    this.x = x;
    this.y = y;
    this.z = z;
    this.qx = this.qy = this.qz = 0;
    this.qw = this.scaleX = this.scaleY = this.scaleZ = 1;
    return this;
  }

  /** Takes this pose out of the space of `slot`, into the world or the space of the ancestor `within`. */
  leave(transforms: Store, slot: number, within = NO_SLOT): this {
    const { hierarchy } = transforms.world;
    for (let at = slot; at !== within; at = hierarchy.parentOf(at)) if (transforms.has(at)) this.nest(transforms, at);
    return this;
  }

  /** Takes this pose from the world into the space of `slot`. An axis scaled to nothing gives 0. */
  enter(transforms: Store, slot: number): this {
    if (slot === NO_SLOT) return this;
    this.enter(transforms, transforms.world.hierarchy.parentOf(slot));
    if (transforms.has(slot)) this.unnest(transforms, slot);
    return this;
  }

  /** Turns the space that this pose is in, by a quaternion. */
  turn(ax: number, ay: number, az: number, aw: number): void {
    const { x, y, z, qx, qy, qz, qw } = this;
    const tx = 2 * (ay * z - az * y);
    const ty = 2 * (az * x - ax * z);
    const tz = 2 * (ax * y - ay * x);
    this.x = x + aw * tx + ay * tz - az * ty;
    this.y = y + aw * ty + az * tx - ax * tz;
    this.z = z + aw * tz + ax * ty - ay * tx;
    this.qx = aw * qx + ax * qw + ay * qz - az * qy;
    this.qy = aw * qy + ay * qw + az * qx - ax * qz;
    this.qz = aw * qz + az * qw + ax * qy - ay * qx;
    this.qw = aw * qw - ax * qx - ay * qy - az * qz;
  }

  /** `turn` by angles in degrees. */
  turnBy(pitch: number, yaw: number, roll: number, { sin, cos }: Maths): void {
    if (roll !== 0) this.turn(0, 0, sin(roll * HALF_RADIANS), cos(roll * HALF_RADIANS));
    if (pitch !== 0) this.turn(sin(pitch * HALF_RADIANS), 0, 0, cos(pitch * HALF_RADIANS));
    if (yaw !== 0) this.turn(0, sin(yaw * HALF_RADIANS), 0, cos(yaw * HALF_RADIANS));
  }

  /** `enter` for position and rotation, given the pose of a parent whose space `keepsAngles`. */
  relativeTo(parent: Pose): void {
    this.x -= parent.x;
    this.y -= parent.y;
    this.z -= parent.z;
    this.turn(-parent.qx, -parent.qy, -parent.qz, parent.qw);
    this.x = quotient(this.x, parent.scaleX);
    this.y = quotient(this.y, parent.scaleY);
    this.z = quotient(this.z, parent.scaleZ);
  }

  /** Writes the rotation into `out` as pitch, yaw and roll in degrees. */
  toAngles(out: Float64Array, { atan2 }: Maths): void {
    const { qx, qy, qz, qw } = this;
    // Written with the squared length, so that a quaternion rounded to 32 bits needs no normalising.
    const xx = qx * qx;
    const yy = qy * qy;
    const zz = qz * qz;
    const ww = qw * qw;
    const forwardX = 2 * (qx * qz + qw * qy);
    const forwardZ = ww - xx - yy + zz;
    const level = Math.sqrt(forwardX * forwardX + forwardZ * forwardZ);
    out[0] = atan2(2 * (qw * qx - qy * qz), level) * DEGREES + 0;
    if (level > 1e-6) {
      out[1] = atan2(forwardX, forwardZ) * DEGREES + 0;
      out[2] = atan2(2 * (qx * qy + qw * qz), ww - xx + yy - zz) * DEGREES + 0;
    } else {
      // Facing straight up or down, yaw and roll are the same turn.
      out[1] = atan2(2 * (qw * qy - qx * qz), ww + xx - yy - zz) * DEGREES + 0;
      out[2] = 0;
    }
  }

  /** Takes this pose out of the space of `slot`, into that of its parent. */
  private nest({ columns, world: { maths } }: Store, slot: number): void {
    const rotation = columns[ROTATION];
    const scale = columns[SCALE];
    this.stretch(scale.floats[slot], scale.floatsY[slot], scale.floatsZ[slot]);
    const pitch = rotation.floats[slot];
    const yaw = rotation.floatsY[slot];
    const roll = rotation.floatsZ[slot];
    if (pitch !== 0 || yaw !== 0 || roll !== 0) this.turnBy(pitch, yaw, roll, maths);
    this.x += columns[X].floats[slot];
    this.y += columns[Y].floats[slot];
    this.z += columns[Z].floats[slot];
  }

  private unnest({ columns, world: { maths } }: Store, slot: number): void {
    const rotation = columns[ROTATION];
    const scale = columns[SCALE];
    this.x -= columns[X].floats[slot];
    this.y -= columns[Y].floats[slot];
    this.z -= columns[Z].floats[slot];
    const pitch = rotation.floats[slot] * HALF_RADIANS;
    const yaw = rotation.floatsY[slot] * HALF_RADIANS;
    const roll = rotation.floatsZ[slot] * HALF_RADIANS;
    if (yaw !== 0) this.turn(0, -maths.sin(yaw), 0, maths.cos(yaw));
    if (pitch !== 0) this.turn(-maths.sin(pitch), 0, 0, maths.cos(pitch));
    if (roll !== 0) this.turn(0, 0, -maths.sin(roll), maths.cos(roll));
    const x = scale.floats[slot];
    const y = scale.floatsY[slot];
    const z = scale.floatsZ[slot];
    this.x = quotient(this.x, x);
    this.y = quotient(this.y, y);
    this.z = quotient(this.z, z);
    this.scaleX = quotient(this.scaleX, x);
    this.scaleY = quotient(this.scaleY, y);
    this.scaleZ = quotient(this.scaleZ, z);
    this.mirror(x, y, z);
  }

  /** In a mirror, a turn goes the other way about each axis but the one that is flipped. */
  private mirror(x: number, y: number, z: number): void {
    if (y < 0 !== z < 0) this.qx = 0 - this.qx;
    if (x < 0 !== z < 0) this.qy = 0 - this.qy;
    if (x < 0 !== y < 0) this.qz = 0 - this.qz;
  }
}

/** Whether neither `slot` nor anything above it is stretched or mirrored. One pose then describes its whole space. */
export function keepsAngles(transforms: Store, slot: number): boolean {
  const { floats, floatsY, floatsZ } = transforms.columns[SCALE];
  for (let at = slot; at !== NO_SLOT; at = transforms.world.hierarchy.parentOf(at)) {
    if (transforms.has(at) && !(floats[at] >= 0 && floats[at] === floatsY[at] && floats[at] === floatsZ[at]))
      return false;
  }
  return true;
}

function quotient(length: number, scale: number): number {
  const result = length / scale;
  return Number.isFinite(result) ? result : 0;
}
