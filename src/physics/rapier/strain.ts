// Rapier does not tell what force a joint bears. But whatever changed a body's momentum in a step, and was not gravity,
// a force or a contact, came through its joints. That fixes each joint's share in a chain or a tree; in a loop, the
// answer is the most even one.
import type { World } from "@dimforge/rapier3d-deterministic-compat";
import { Vec3 } from "../../core/values/vec3.js";
import type { StepSettings } from "../backend.js";
import { flattened, pointFrom, vector } from "../frames.js";
import { holdFrozen } from "../motions.js";
import { contactOf } from "./contact.js";
import { type BodyRecord, isTriangleMesh, type JointRecord, placementOf } from "./records.js";

/** A rope that is this much shorter than its length is slack. */
const SLACK = 0.02;

const NONE = new Vec3();

/** A group of dynamic bodies, and all the joints on them. */
export class Strain {
  private readonly places = new Map<BodyRecord, number>();
  private readonly joints: JointRecord[];
  private before: Vec3[] = [];

  private constructor(first: JointRecord) {
    const joints = new Set([first]);
    for (const { body, other } of joints) {
      for (const end of [body, other]) {
        if (end?.settings.type !== "dynamic" || this.places.has(end)) continue;
        this.places.set(end, this.places.size);
        for (const next of end.joints) joints.add(next);
      }
    }
    this.joints = [...joints];
  }

  static groups(joints: Iterable<JointRecord>): Strain[] {
    const grouped = new Set<JointRecord>();
    const groups: Strain[] = [];
    for (const joint of joints) {
      if (joint.settings.breakForce === Infinity || grouped.has(joint)) continue;
      const group = new Strain(joint);
      for (const member of group.joints) grouped.add(member);
      groups.push(group);
    }
    return groups;
  }

  noteVelocities(): void {
    this.before = Array.from(this.places.keys(), ({ body }) => vector(body.linvel()));
  }

  overloaded(world: World, settings: StepSettings): JointRecord[] {
    const bodies = [...this.places.keys()];
    if (bodies.every(({ body }) => body.isSleeping())) return [];
    const impulses = this.share(bodies.map((record, at) => unexplained(world, record, this.before[at], settings)));
    return this.joints.filter((joint, at) => impulses[at].length() > joint.settings.breakForce * settings.dt);
  }

  /** The least impulses of the joints that add up to `needed` on each body, by conjugate gradients. */
  private share(needed: Vec3[]): Vec3[] {
    const ends = this.joints.map(({ body, other }) => [this.places.get(body), other && this.places.get(other)]);
    const lines = this.joints.map(lineOf);
    const toJoints = (onBodies: Vec3[]): Vec3[] =>
      ends.map(([own, other], at) => {
        const pull = (onBodies[own ?? -1] ?? NONE).minus(onBodies[other ?? -1] ?? NONE);
        return lines[at]?.times(pull.dot(lines[at])) ?? pull;
      });
    const toBodies = (ofJoints: Vec3[]): Vec3[] => {
      const sums = needed.map(() => NONE);
      for (const [at, [own, other]] of ends.entries()) {
        if (own !== undefined) sums[own] = sums[own].plus(ofJoints[at]);
        if (other !== undefined) sums[other] = sums[other].minus(ofJoints[at]);
      }
      return sums;
    };
    let impulses = ends.map(() => NONE);
    let left = needed;
    let way = toJoints(left);
    let error = squared(way);
    for (let round = 0, enough = error * 1e-8; error > enough && round <= 3 * ends.length; round++) {
      const effect = toBodies(way);
      const far = error / squared(effect);
      impulses = added(impulses, way, far);
      left = added(left, effect, -far);
      const downhill = toJoints(left);
      way = added(downhill, way, squared(downhill) / error);
      error = squared(downhill);
    }
    return impulses;
  }
}

const squared = (vectors: Vec3[]): number => vectors.reduce((sum, one) => sum + one.dot(one), 0);
const added = (to: Vec3[], more: Vec3[], times: number): Vec3[] => to.map((one, at) => one.plus(more[at].times(times)));

/** The one direction in which a rope or a spring can pull: zero for a slack rope. */
function lineOf({ settings: { kind, frame, otherFrame, length }, body, other }: JointRecord): Vec3 | undefined {
  if (kind !== "rope" && kind !== "spring") return undefined;
  const far = other ? pointFrom(placementOf(other.body), otherFrame) : vector(otherFrame);
  const span = far.minus(pointFrom(placementOf(body.body), frame));
  return kind === "rope" && span.length() < length - SLACK ? NONE : span.normalized();
}

/** The impulse that its joints gave it in the last step. */
function unexplained(world: World, record: BodyRecord, before: Vec3, { dt, gravity }: StepSettings): Vec3 {
  const { body, settings, restraints } = record;
  const undamped = vector(body.linvel()).times(1 + dt * (restraints?.linearDamping ?? 0));
  const gained = undamped.minus(before).minus(vector(gravity).times(settings.gravityScale * dt));
  let impulse = gained.times(body.mass()).minus(vector(body.userForce()).times(dt));
  const grips: { normal: Vec3; most: number; slip: Vec3 }[] = [];
  for (const own of record.colliders) {
    for (const [other, { solid }] of own.pairs) {
      const contact = solid ? contactOf(world, own, other) : undefined;
      if (!contact) continue;
      const { normal, point } = contact;
      // The push of a mesh is not to be had, so it gets the credit for all that it could have done.
      const pressed = isTriangleMesh(other.settings) ? Math.max(-impulse.dot(normal), 0) : contact.impulse;
      impulse = impulse.plus(normal.times(pressed));
      const slip = vector(body.velocityAtPoint(point)).minus(vector(other.owner.body.velocityAtPoint(point)));
      const most = pressed * Math.sqrt(own.settings.friction * other.settings.friction);
      grips.push({ normal, most, slip: flattened(slip, normal) });
    }
  }
  // Nor is friction. It works against a slide with all it has, and otherwise gets the same credit.
  for (const { normal, most, slip } of grips) {
    const along = flattened(impulse, normal);
    if (slip.length() > 0.05) impulse = impulse.plus(slip.normalized().times(most));
    else impulse = impulse.minus(along.normalized().times(Math.min(along.length(), most)));
  }
  return restraints ? holdFrozen(impulse, restraints.frozen, 0) : impulse;
}
