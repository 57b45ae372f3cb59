// Reads a joint component as a backend takes it, and says what is wrong with one.
import { JOINT, type JointKind } from "../components/joint.js";
import { DEGREES, Pose } from "../components/pose.js";
import type { Values } from "../core/schema/check.js";
import type { Store } from "../core/storage/store.js";
import { Vec3 } from "../core/values/vec3.js";
import type { JointSettings, Placement } from "./backend.js";
import { BOUNDS, boundedPlacement, newPlacement, shortened, within } from "./bounds.js";
import { placedFrom, pointFrom, poseInBody, turnedBy, vector } from "./frames.js";

type Setting = "min" | "max" | "length" | "stiffness" | "damping" | "motorSpeed" | "motorForce";

const OF_AN_AXIS = ["min", "max", "stiffness", "damping", "motorSpeed", "motorForce"] as const;
const SETTINGS: Readonly<Record<JointKind, readonly Setting[]>> = {
  fixed: [],
  hinge: OF_AN_AXIS,
  slider: OF_AN_AXIS,
  ball: ["min", "max", "stiffness", "damping"],
  rope: ["length"],
  spring: ["length", "stiffness", "damping"],
};
const ALL_SETTINGS: readonly Setting[] = [...OF_AN_AXIS, "length"];

const SPRING = { stiffness: 100, damping: 1 };
/** In newtons. Stronger than this is simulated as this. */
const STRONGEST = 1e15;
const SHORTEST_ROPE = 1e-3;

/** One side of a joint: the entity whose space its anchor is in, and the body that carries that. */
export interface End {
  readonly slot: number;
  readonly body: number;
}

/** Why no joint can have these values, if so. Those that are `undefined` are not known yet. */
export function faultOfValues(values: Values): string | undefined {
  const [kind, min, max] = [JOINT.kind, JOINT.min, JOINT.max].map((field) => values[field] ?? undefined);
  const axis = values[JOINT.axis] as Vec3 | undefined;
  if (axis && axis.length() === 0) return "joint.axis must not be zero; upright is {0, 1, 0}";
  if ((min as number) > (max as number)) return `joint.min (${min}) must not be above joint.max (${max})`;
  const wide = [min, max].find((limit) => Math.abs(limit as number) > 180);
  if (wide === undefined || (kind !== "hinge" && kind !== "ball")) return undefined;
  return `the min and max of a ${kind} joint must be between -180 and 180 degrees, got ${wide}`;
}

/** What the values hold that does nothing, if anything. */
export function unusedValue(values: Values): string | undefined {
  const kind = values[JOINT.kind] as JointKind;
  const given = ALL_SETTINGS.filter((name) => values[JOINT[name]] !== null);
  const unused = given.find((name) => !SETTINGS[kind].includes(name));
  if (unused) {
    const kinds = Object.entries(SETTINGS).flatMap(([name, used]) => (used.includes(unused) ? [name] : []));
    return `joint.${unused} does nothing to a ${kind} joint; it is for the kinds ${kinds.join(", ")}`;
  }
  const sprung = given.find((name) => name === "stiffness" || name === "damping");
  const driven = given.includes("motorSpeed") || given.includes("motorForce");
  return sprung && driven ? `joint.${sprung} does nothing while the joint has a motor` : undefined;
}

/** `rest` is the pose of its body in the other's when the two were joined. */
export function jointSettings(
  transforms: Store,
  values: Values,
  own: End,
  other: End | undefined,
  rest: Placement,
): JointSettings {
  const kind = values[JOINT.kind] as JointKind;
  const setting = (name: Setting): number | undefined =>
    SETTINGS[kind].includes(name) ? ((values[JOINT[name]] as number | null) ?? undefined) : undefined;
  const frame = frameOf(transforms, own, values[JOINT.anchor] as Vec3, values[JOINT.axis] as Vec3);
  const otherFrame = placedFrom(rest, frame);
  const centred = other && (kind === "rope" || kind === "spring") ? new Vec3() : undefined;
  const otherAnchor = (values[JOINT.otherAnchor] as Vec3 | null) ?? centred;
  if (otherAnchor) Object.assign(otherFrame, other ? vector(frameOf(transforms, other, otherAnchor)) : otherAnchor);
  boundedPlacement(otherFrame, otherFrame);

  const [unit, widest] = kind === "slider" ? [1, BOUNDS.position] : [1 / DEGREES, 180];
  const [min, max, speed, force] = (["min", "max", "motorSpeed", "motorForce"] as const).map(setting);
  const limit = (value: number): number => within(value, widest) * unit;
  const usual = kind === "spring" ? SPRING : { stiffness: 0, damping: 0 };
  const length = setting("length") ?? pointFrom(rest, frame).distance(vector(otherFrame));
  const motor = { speed: within((speed ?? 0) * unit, BOUNDS.factor), force: Math.min(force ?? STRONGEST, STRONGEST) };
  return {
    kind,
    body: own.body,
    other: other?.body,
    frame,
    otherFrame,
    limits: (min ?? max) === undefined ? undefined : [limit(min ?? -widest), limit(max ?? widest)],
    length: Math.max(within(length, BOUNDS.position), kind === "rope" ? SHORTEST_ROPE : 0),
    stiffness: Math.min(setting("stiffness") ?? usual.stiffness, STRONGEST),
    damping: Math.min(setting("damping") ?? usual.damping, STRONGEST),
    motor: (speed ?? force) === undefined ? undefined : motor,
    breakForce: (values[JOINT.breakForce] as number | null) ?? Infinity,
  };
}

/** In the frame of the end's body: at the anchor, and turned by the shortest way that lays X along the axis. */
function frameOf(transforms: Store, { slot, body }: End, anchor: Vec3, axis = new Vec3(1, 0, 0)): Placement {
  const pose = poseInBody(transforms, slot, body, new Pose());
  const { scaleX, scaleY, scaleZ } = pose;
  const at = pointFrom(pose, new Vec3(anchor.x * scaleX, anchor.y * scaleY, anchor.z * scaleZ));
  const flip = (part: number, scale: number): number => (scale < 0 ? -part : part);
  const way = shortened(flip(axis.x, scaleX), flip(axis.y, scaleY), flip(axis.z, scaleZ), 1, { ...axis });
  const { x, y, z } = turnedBy(pose, way).normalized();
  const half = new Vec3(x + 1, y, z).normalized();
  const turn = x < 1e-9 - 1 ? { qx: 0, qy: 1, qz: 0, qw: 0 } : { qx: 0, qy: -half.z, qz: half.y, qw: half.x };
  return boundedPlacement({ ...at, ...turn }, newPlacement());
}
