// A field may hold any finite number, and physics works in 32 bits. What is beyond these bounds is
// simulated as if it were at them. docs/physics.md lists them for users.
import type { Placement, Point } from "./backend.js";

export const BOUNDS = Object.freeze({
  position: 1e7,
  leastSize: 1e-3,
  size: 1e6,
  leastMass: 1e-6,
  mass: 1e12,
  speed: 1e5,
  /** Gravity, gravityScale, bounciness, friction and spin. */
  factor: 1e4,
});

/** NaN, which only a write to a raw column can store, counts as 0. */
export function within(value: number, bound: number): number {
  return value > bound ? bound : value >= -bound ? value : value < -bound ? -bound : 0;
}

export function boundedSize(scale: number): number {
  return (scale < 0 ? -1 : 1) * Math.max(Math.abs(within(scale, BOUNDS.size)), BOUNDS.leastSize);
}

export function boundedMass(mass: number): number {
  return Math.max(within(mass, BOUNDS.mass), BOUNDS.leastMass);
}

export function newPlacement(): Placement {
  return { x: 0, y: 0, z: 0, qx: 0, qy: 0, qz: 0, qw: 1 };
}

export function boundedPlacement(from: Placement, out: Placement): Placement {
  const turned = Number.isFinite(from.qx + from.qy + from.qz + from.qw);
  out.x = within(from.x, BOUNDS.position);
  out.y = within(from.y, BOUNDS.position);
  out.z = within(from.z, BOUNDS.position);
  out.qx = turned ? from.qx : 0;
  out.qy = turned ? from.qy : 0;
  out.qz = turned ? from.qz : 0;
  out.qw = turned ? from.qw : 1;
  return out;
}

export function norm(x: number, y: number, z: number): number {
  return Math.sqrt(x * x + y * y + z * z);
}

export function lengthOf({ x, y, z }: Point): number {
  return norm(x, y, z);
}

/** Writes the vector into `out`, shortened if it is longer than `most`. */
export function shortened(x: number, y: number, z: number, most: number, out: Point): Point {
  // The squares of these still fit a float.
  out.x = within(x, 1e150);
  out.y = within(y, 1e150);
  out.z = within(z, 1e150);
  const length = lengthOf(out);
  if (length <= most) return out;
  out.x = (out.x / length) * most;
  out.y = (out.y / length) * most;
  out.z = (out.z / length) * most;
  return out;
}

export function copyPoint(from: Point, to: Point): void {
  to.x = from.x;
  to.y = from.y;
  to.z = from.z;
}

export function samePoint(a: Point, b: Point): boolean {
  return a.x === b.x && a.y === b.y && a.z === b.z;
}

export function sameRotation(a: Placement, b: Placement): boolean {
  return a.qx === b.qx && a.qy === b.qy && a.qz === b.qz && a.qw === b.qw;
}

export function samePlacement(a: Placement, b: Placement): boolean {
  return samePoint(a, b) && sameRotation(a, b);
}
