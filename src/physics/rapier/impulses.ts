import type { RigidBody } from "@dimforge/rapier3d-deterministic-compat";
import { Vec3 } from "../../core/values/vec3.js";
import type { Point } from "../backend.js";
import { vector } from "../frames.js";

/** The angular velocity that a body would gain from an impulse at a point in the world. */
export function spinFrom(body: RigidBody, impulse: Point, point: Point): Vec3 {
  const { x, y, z } = vector(point).minus(vector(body.worldCom())).cross(vector(impulse));
  const { m11, m12, m13, m22, m23, m33 } = body.effectiveWorldInvInertia();
  return new Vec3(m11 * x + m12 * y + m13 * z, m12 * x + m22 * y + m23 * z, m13 * x + m23 * y + m33 * z);
}
