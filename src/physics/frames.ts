// A body has a position and a rotation but no scale, so all scales go into what is fastened to it.
import { keepsAngles, Pose } from "../components/pose.js";
import type { Store } from "../core/storage/store.js";
import { Vec3 } from "../core/values/vec3.js";
import type { Placement, Point } from "./backend.js";

/** Steps to a metre. Rounding to them keeps an offset the same while its body moves about. */
const GRAIN = 1e6;

export const vector = ({ x, y, z }: Point): Vec3 => new Vec3(x, y, z);

/** Fills `out` with the pose of `slot` in the frame of the body of `owner`, which is at or above it. */
export function poseInBody(transforms: Store, slot: number, owner: number, out: Pose): Pose {
  const { scaleX, scaleY, scaleZ } = out.resolve(transforms, owner);
  out.resolve(transforms, slot, owner).stretch(scaleX, scaleY, scaleZ);
  if (keepsAngles(transforms, transforms.world.hierarchy.parentOf(owner))) return out;
  // A turned body is not stretched along its own axes, so only the world can tell where the part is.
  const { x, y, z } = pointIn(new Pose().resolve(transforms, owner), new Pose().resolve(transforms, slot));
  out.x = Math.round(x * GRAIN) / GRAIN;
  out.y = Math.round(y * GRAIN) / GRAIN;
  out.z = Math.round(z * GRAIN) / GRAIN;
  return out;
}

/** `inner`, which is given in `frame`, in the space that `frame` itself is in. */
export function placedFrom(frame: Placement, inner: Placement): Placement {
  const pose = poseOf(inner);
  pose.turn(frame.qx, frame.qy, frame.qz, frame.qw);
  const { qx, qy, qz, qw } = pose;
  return { x: pose.x + frame.x, y: pose.y + frame.y, z: pose.z + frame.z, qx, qy, qz, qw };
}

/** The reverse of `placedFrom`. */
export function placedIn(frame: Placement, outer: Placement): Placement {
  const pose = poseOf({ ...outer, ...vector(outer).minus(vector(frame)) });
  pose.turn(-frame.qx, -frame.qy, -frame.qz, frame.qw);
  const { x, y, z, qx, qy, qz, qw } = pose;
  return { x, y, z, qx, qy, qz, qw };
}

export function turnedBy({ qx, qy, qz, qw }: Placement, way: Point): Vec3 {
  const pose = new Pose().reset(way);
  pose.turn(qx, qy, qz, qw);
  return pose.position;
}

export function turnedBack(frame: Placement, way: Point): Vec3 {
  return turnedBy({ ...frame, qw: -frame.qw }, way);
}

export function pointFrom(frame: Placement, point: Point): Vec3 {
  return turnedBy(frame, point).plus(vector(frame));
}

function pointIn(frame: Placement, point: Point): Vec3 {
  return turnedBack(frame, vector(point).minus(vector(frame)));
}

/** The part of `way` that is at right angles to `unit`. */
export function flattened(way: Vec3, unit: Vec3): Vec3 {
  return way.minus(unit.times(way.dot(unit)));
}

export function numbersOf({ x, y, z, qx, qy, qz, qw }: Placement): number[] {
  return [x, y, z, qx, qy, qz, qw];
}

/** Whatever the seven numbers, its rotation is a rotation. */
export function placementFrom([x, y, z, ...turn]: readonly number[]): Placement {
  const length = Math.sqrt(turn.reduce((sum, part) => sum + part * part, 0));
  const [qx, qy, qz, qw] = Math.abs(length - 1) < 1e-3 ? turn : [0, 0, 0, 1];
  return { x, y, z, qx, qy, qz, qw };
}

function poseOf({ x, y, z, qx, qy, qz, qw }: Placement): Pose {
  return Object.assign(new Pose(), { x, y, z, qx, qy, qz, qw });
}
