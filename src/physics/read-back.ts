// Copies what a step did into the columns, allocating nothing, and announces it afterwards.
import { COLLISION } from "../components/collision.js";
import { DEGREES, keepsAngles, Pose, ROTATION, X, Y, Z } from "../components/pose.js";
import { NO_SLOT } from "../core/entities/entity-table.js";
import type { Store } from "../core/storage/store.js";
import type { Vec3 } from "../core/values/vec3.js";
import type { Motion, Placement, Point, StepListener } from "./backend.js";
import { BOUNDS, within } from "./bounds.js";
import { type Part, SHADOWS } from "./part.js";
import type { Parts } from "./parts.js";

/** Less than this, in metres or in a quaternion, is the trembling of a body at rest. */
const TREMBLE = 2e-6;

export class ReadBack implements StepListener {
  /** The changes that someone listens for. */
  private readonly heard: { part: Part; store: Store; fields: number }[] = [];
  private readonly local = new Pose();
  private readonly parent = new Pose();
  private readonly angles = new Float64Array(3);

  constructor(private readonly parts: Parts) {}

  moved(slot: number, placement: Placement, { linear, angular }: Motion): void {
    const part = this.parts.at(slot);
    if (!part) return;
    const turned = differs(part.pose, placement);
    if (turned) {
      part.pose.qx = placement.qx;
      part.pose.qy = placement.qy;
      part.pose.qz = placement.qz;
      part.pose.qw = placement.qw;
    }
    this.put(slot, COLLISION.angularVelocity, SHADOWS.angularVelocity, angular, DEGREES);
    this.follow(part, placement.x, placement.y, placement.z, linear, turned);
  }

  coasted(slot: number, { x, y, z }: Point, velocity: Point): void {
    const part = this.parts.at(slot);
    if (part) this.follow(part, x, y, z, velocity, false);
  }

  overloaded(joint: number): void {
    this.parts.joints?.overloaded(joint);
  }

  /** For a character. */
  setVelocity(part: Part, velocity: Vec3): void {
    const { velocities, collisions } = this.parts;
    collisions.columns[COLLISION.linearVelocity].replace(part.slot, velocity);
    if (!velocities.has(part.slot)) return;
    this.setFields(part, velocities, [...[velocity.x, velocity.y, velocity.z].entries()]);
  }

  setFields(part: Part, store: Store, values: readonly (readonly [field: number, value: unknown])[]): void {
    let fields = 0;
    for (const [field, value] of values) if (store.columns[field].replace(part.slot, value)) fields |= 1 << field;
    this.changed(part, store, fields);
  }

  approached(first: number, second: number): boolean {
    const one = this.parts.at(first);
    const other = this.parts.at(second);
    return one !== undefined && other !== undefined && this.parts.touches.approach(one, other);
  }

  touched(first: number, second: number, point: Point, impulse: number): void {
    const one = this.parts.at(first);
    const other = this.parts.at(second);
    if (one && other) this.parts.touches.begin(one, other, point, impulse);
  }

  parted(first: number, second: number): void {
    const one = this.parts.at(first);
    const other = this.parts.at(second);
    if (one && other) this.parts.touches.end(one, other);
  }

  /** Emits sig_moved and sig_changed, now that every body is in its place. */
  announce(): void {
    if (this.heard.length === 0) return;
    for (const { part, store, fields } of this.heard) {
      if (!part.gone && store.has(part.slot) && !store.world.halted) store.announceFields(part.slot, fields);
    }
    this.heard.length = 0;
  }

  private follow(part: Part, x: number, y: number, z: number, linear: Point, turned: boolean): void {
    const { velocities } = this.parts;
    const { pose, slot } = part;
    const movedX = strays(pose.x, x);
    const movedY = strays(pose.y, y);
    const movedZ = strays(pose.z, z);
    if (movedX) pose.x = x;
    if (movedY) pose.y = y;
    if (movedZ) pose.z = z;
    const moved = movedX || movedY || movedZ;
    // The body above may not have been read yet.
    if ((moved || turned) && part.carrier === NO_SLOT) this.writePose(part, moved, turned);
    // The velocities change in every tick of a flight. That is no news about the collision, so nobody is told.
    this.put(slot, COLLISION.linearVelocity, SHADOWS.linearVelocity, linear, 1);
    if (!velocities.has(slot)) return;
    const { velocity } = part;
    velocity.update(precise(velocity.x, linear.x), precise(velocity.y, linear.y), precise(velocity.z, linear.z));
    this.changed(part, velocities, putAxes(velocities, slot, velocity));
  }

  /** Makes the transform say what `part.pose` does. */
  writePose(part: Part, moved: boolean, turned: boolean): void {
    const { transforms } = this.parts;
    const { pose, slot } = part;
    const local = part.nested ? this.localPose(part) : pose;
    let fields = moved ? putAxes(transforms, slot, local) : 0;
    const { values } = this.parts.shadows;
    const at = slot * SHADOWS.width + SHADOWS.position;
    for (let axis = X; axis <= Z; axis++) values[at + axis] = transforms.columns[axis].floats[slot];
    if (turned) {
      const { angles } = this;
      const column = transforms.columns[ROTATION];
      local.toAngles(angles, transforms.world.maths);
      column.floats[slot] = angles[0];
      column.floatsY[slot] = angles[1];
      column.floatsZ[slot] = angles[2];
      if (part.rotation.updateFrom(transforms, ROTATION, slot)) fields |= 1 << ROTATION;
    }
    // The next look resolves it this way, and must not take rounding for a teleport.
    if (part.nested) pose.resolve(transforms, slot);
    this.changed(part, transforms, fields);
  }

  /** Writes a vector of the collision, and its shadow. */
  private put(slot: number, field: number, shadow: number, { x, y, z }: Point, unit: number): void {
    const column = this.parts.collisions.columns[field];
    const { values } = this.parts.shadows;
    const at = slot * SHADOWS.width + shadow;
    column.floats[slot] = values[at] = x * unit + 0;
    column.floatsY[slot] = values[at + 1] = y * unit + 0;
    column.floatsZ[slot] = values[at + 2] = z * unit + 0;
  }

  private localPose({ pose, slot }: Part): Pose {
    const { transforms } = this.parts;
    const parent = transforms.world.hierarchy.parentOf(slot);
    const local = this.local.copy(pose);
    if (keepsAngles(transforms, parent)) local.relativeTo(this.parent.resolve(transforms, parent));
    else local.enter(transforms, parent);
    return local;
  }

  private changed(part: Part, store: Store, fields: number): void {
    if (fields === 0) return;
    store.markChanged(part.slot);
    if (store.isWatched(part.slot, fields)) this.heard.push({ part, store, fields });
  }
}

/** A number that physics only rounded to 32 bits keeps its own 64. */
function precise(old: number, now: number): number {
  return Math.fround(old) === now ? old : now + 0;
}

function strays(old: number, now: number): boolean {
  return Math.abs(Math.fround(within(old, BOUNDS.position)) - now) > TREMBLE;
}

function differs(a: Placement, b: Placement): boolean {
  const apart = Math.abs(a.qx - b.qx) + Math.abs(a.qy - b.qy) + Math.abs(a.qz - b.qz) + Math.abs(a.qw - b.qw);
  return apart > TREMBLE;
}

/** Writes the fields x, y and z, and returns those that changed as a mask. */
function putAxes({ columns }: Store, slot: number, { x, y, z }: Point): number {
  const xs = columns[X].floats;
  const ys = columns[Y].floats;
  const zs = columns[Z].floats;
  const fields = (xs[slot] !== x ? 1 << X : 0) | (ys[slot] !== y ? 1 << Y : 0) | (zs[slot] !== z ? 1 << Z : 0);
  xs[slot] = x;
  ys[slot] = y;
  zs[slot] = z;
  return fields;
}
