// Keeps a backend in step with the components. Nothing here runs a script.

import { bodyOwner, COLLISION, Collision } from "../components/collision.js";
import { Pose } from "../components/pose.js";
import { Transform } from "../components/transform.js";
import { Velocity } from "../components/velocity.js";
import { NO_SLOT } from "../core/entities/entity-table.js";
import { EcsError, messageOf } from "../core/errors.js";
import { ACTIVE } from "../core/storage/masks.js";
import { putAt } from "../core/storage/slot-set.js";
import type { Store } from "../core/storage/store.js";
import type { World } from "../core/world.js";
import { Arrivals } from "./arrivals.js";
import type { ColliderSettings, Motion, PhysicsBackend } from "./backend.js";
import { BOUNDS, boundedPlacement, newPlacement, samePlacement, shortened } from "./bounds.js";
import type { MeshLibrary } from "./meshes/library.js";
import { Part } from "./part.js";
import { bodySettings, colliderSettings } from "./settings.js";
import { Touches } from "./touches.js";

const RADIANS = Math.PI / 180;

export class Parts {
  readonly transforms: Store;
  readonly velocities: Store;
  readonly collisions: Store;
  readonly touches: Touches;
  /** In no order that means anything, but the same in every run. */
  readonly all: Part[] = [];
  /** Made for the first part. */
  backend: PhysicsBackend | undefined = undefined;
  /** Errors found while looking at the components, to be reported where a script may run. */
  readonly faults = new Map<string, unknown>();
  private readonly bySlot: (Part | undefined)[] = [];
  private readonly arrivals: Arrivals;
  /** Something changed that the counters below do not show. */
  private restructured = false;
  private disturbed = false;
  private readonly seen = { transforms: 0, velocities: 0, collisions: 0, hierarchy: 0, epoch: 0 };
  private readonly pose = new Pose();
  private readonly placement = newPlacement();
  private readonly motion: Motion = { linear: { x: 0, y: 0, z: 0 }, angular: { x: 0, y: 0, z: 0 } };

  constructor(
    private readonly world: World,
    private readonly createBackend: () => PhysicsBackend,
    private readonly meshes: MeshLibrary,
  ) {
    this.transforms = world.stores.get(Transform);
    this.velocities = world.stores.get(Velocity);
    this.collisions = world.stores.get(Collision);
    this.touches = new Touches(this.collisions);
    this.arrivals = new Arrivals(this.collisions, this.transforms);
    const above = (slot: number): void => {
      if (world.roster.recordAt(slot)?.children?.size) this.restructured = true;
    };
    const velocityCameOrWent = (slot: number): void => {
      const part = this.at(slot);
      if (!part) return;
      part.velocity.x = Number.NaN;
      this.disturbed = true;
    };
    this.transforms.observers.push({ attached: above, detaching: above });
    this.velocities.observers.push({ attached: velocityCameOrWent, detaching: velocityCameOrWent });
    this.collisions.observers.push({
      attached: (slot) => {
        this.arrivals.slots.add(slot);
        above(slot);
      },
      detaching: (slot) => {
        this.arrivals.forget(slot);
        above(slot);
        const part = this.at(slot);
        if (!part) return;
        part.gone = true;
        this.remove(part);
      },
    });
  }

  at(slot: number): Part | undefined {
    return slot < this.bySlot.length ? this.bySlot[slot] : undefined;
  }

  /** Whether `sync` might find something to do. */
  get stale(): boolean {
    const { seen } = this;
    if (this.collisions.count === 0) return false;
    return (
      this.arrivals.slots.size > 0 ||
      this.restructured ||
      this.disturbed ||
      seen.hierarchy !== this.world.hierarchy.version ||
      seen.transforms !== this.transforms.writes ||
      seen.velocities !== this.velocities.writes ||
      seen.collisions !== this.collisions.writes
    );
  }

  /** Makes the next `sync` look at everything, mesh files too. */
  doubtMeshes(): void {
    for (const part of this.all) part.mesh = "";
    this.restructured = true;
  }

  /** Brings the backend up to date with the components. */
  sync(): void {
    const { seen, world, all } = this;
    // After a load, what follows must not depend on what this backend did before.
    if (seen.epoch !== world.lifecycle.epoch) this.restart();
    if (!this.stale) return;
    const everything = this.restructured || seen.hierarchy !== world.hierarchy.version;
    if (everything) this.regroup();
    const poses = everything || seen.transforms !== this.transforms.writes;
    const fields = everything || seen.collisions !== this.collisions.writes;
    const speeds = fields || this.disturbed || seen.velocities !== this.velocities.writes;
    for (let i = 0; (poses || speeds) && i < all.length; i++) {
      const part = all[i];
      const reshaped = poses && this.follow(part);
      if (fields || reshaped) this.configure(part, reshaped);
      if (speeds && part.body?.type === "dynamic") this.followMotion(part);
    }
    if (poses) this.arrivals.recallMoved();
    if (this.arrivals.slots.size > 0) this.admitArrivals();
    this.restructured = this.disturbed = false;
    seen.hierarchy = world.hierarchy.version;
    this.acknowledgeWrites();
  }

  /** Says that the parts know of every write so far. */
  acknowledgeWrites(): void {
    this.seen.transforms = this.transforms.writes;
    this.seen.velocities = this.velocities.writes;
    this.seen.collisions = this.collisions.writes;
  }

  /** Keeps the first thing that the backend threw since the last report. */
  noteFailure(error: unknown): void {
    const message = `physics failed, and starts again from the components: ${messageOf(error)}`;
    if (!this.faults.has("backend")) this.faults.set("backend", new EcsError(message, { cause: error }));
  }

  /** Frees the backend. The next `sync` builds everything again from the components. */
  restart(): void {
    const { backend } = this;
    this.backend = undefined;
    while (this.all.length > 0) this.remove(this.all[this.all.length - 1]);
    this.seen.epoch = this.world.lifecycle.epoch;
    this.restructured = true;
    try {
      backend?.dispose();
    } catch (error) {
      this.noteFailure(error);
    }
  }

  /** Takes out the parts that are disabled or belong to another body now, and lines up all that are missing. */
  private regroup(): void {
    const { masks, hierarchy, queries } = this.world;
    for (const part of [...this.all]) {
      if (this.at(part.slot) !== part) continue;
      const fits = masks.is(part.slot, ACTIVE) && bodyOwner(this.collisions, part.slot) === part.owner.slot;
      const nested = hierarchy.parentOf(part.slot) !== NO_SLOT;
      if (!fits) this.remove(part);
      else if (nested !== part.nested) [part.nested, part.position.x] = [nested, Number.NaN];
    }
    for (const slot of queries.membership([this.collisions], []).members.list()) {
      if (!this.at(slot)) this.arrivals.slots.add(slot);
    }
  }

  private admitArrivals(): void {
    const fault = this.arrivals.admit(
      (slot) => this.at(slot) !== undefined,
      (slot) => this.add(slot),
    );
    if (fault) this.faults.set("crowding", fault);
  }

  private add(slot: number): Part {
    const known = this.at(slot);
    if (known) return known;
    this.backend ??= this.createBackend();
    const ownerSlot = bodyOwner(this.collisions, slot);
    const part = new Part(slot, this.world.roster.idAt(slot), ownerSlot === slot ? undefined : this.add(ownerSlot));
    const { owner } = part;
    part.nested = this.world.hierarchy.parentOf(slot) !== NO_SLOT;
    part.transformChanged(this.transforms);
    this.resolve(part, part.pose);
    if (owner === part) {
      part.body = bodySettings(this.collisions, part);
      this.backend.addBody(slot, part.body, boundedPlacement(part.pose, this.placement));
    } else {
      owner.riders ??= new Set();
      owner.riders.add(part);
    }
    part.collider = colliderSettings(this.collisions, part, this.shapeOf(part), true);
    this.backend.addCollider(slot, owner.slot, part.collider);
    part.index = this.all.push(part) - 1;
    putAt(this.bySlot, slot, part);
    if (part.body?.type === "dynamic") this.followMotion(part);
    return part;
  }

  private remove(part: Part): void {
    for (const rider of part.riders ?? []) this.remove(rider);
    for (const other of part.touching) this.touches.end(part, other);
    part.owner.riders?.delete(part);
    const last = this.all.pop() as Part;
    if (last !== part) this.all[part.index] = last;
    last.index = part.index;
    this.bySlot[part.slot] = undefined;
    this.disturbed = true;
    // This runs in the middle of a destroy, which must reach its end.
    try {
      this.backend?.removeCollider(part.slot);
      if (part.body) this.backend?.removeBody(part.slot);
    } catch (error) {
      this.noteFailure(error);
      this.seen.epoch = Number.NaN;
    }
  }

  private resolve({ slot, owner }: Part, out: Pose): Pose {
    if (owner.slot === slot) return out.resolve(this.transforms, slot);
    // A body has no scale, so its owner's goes into each collider.
    const { scaleX, scaleY, scaleZ } = out.resolve(this.transforms, owner.slot);
    out.resolve(this.transforms, slot, owner.slot).stretch(scaleX, scaleY, scaleZ);
    return out;
  }

  /** Moves its body to where the transform says, and returns whether its collider must change. */
  private follow(part: Part): boolean {
    if (!part.transformChanged(this.transforms) && !part.nested) return false;
    const { pose } = part;
    const now = this.resolve(part, this.pose);
    const moved = !samePlacement(now, pose);
    const resized = now.scaleX !== pose.scaleX || now.scaleY !== pose.scaleY || now.scaleZ !== pose.scaleZ;
    if (!moved && !resized) return false;
    pose.copy(now);
    if (moved && part.body) this.backend?.place(part.slot, boundedPlacement(pose, this.placement));
    return resized || !part.body;
  }

  private configure(part: Part, reshaped: boolean): void {
    const body = part.body && bodySettings(this.collisions, part);
    if (body && body !== part.body) {
      const retyped = body.type !== part.body?.type;
      if (retyped && part.body?.type === "dynamic") this.forgetMotion(part);
      part.body = body;
      this.backend?.changeBody(part.slot, body);
      for (const rider of (retyped && part.riders) || []) this.configure(rider, false);
    }
    const collider = colliderSettings(this.collisions, part, this.shapeOf(part), reshaped);
    if (collider === part.collider) return;
    part.collider = collider;
    this.backend?.changeCollider(part.slot, collider);
  }

  private shapeOf(part: Part): ColliderSettings["shape"] {
    const mesh = this.collisions.columns[COLLISION.mesh].references[part.slot] as string;
    if (part.collider && mesh === part.mesh) return part.collider.shape;
    part.mesh = mesh;
    try {
      if (!this.faults.has(mesh)) return this.meshes.find(mesh);
    } catch (error) {
      this.faults.set(mesh, error);
    }
    return this.meshes.lastGood(mesh);
  }

  /** The velocity component, when it is new or was written, has the last word. */
  private followMotion(part: Part): void {
    const { collisions, velocities, motion } = this;
    const { slot, linearVelocity, angularVelocity: spin } = part;
    const steered = velocities.has(slot) && part.velocity.updateFromAxes(velocities, slot);
    const thrown = linearVelocity.updateFrom(collisions, COLLISION.linearVelocity, slot);
    if (!spin.updateFrom(collisions, COLLISION.angularVelocity, slot) && !steered && !thrown) return;
    const { x, y, z } = steered || (!thrown && velocities.has(slot)) ? part.velocity : linearVelocity;
    shortened(x, y, z, Math.min(this.world.maxSpeed, BOUNDS.speed), motion.linear);
    const most = part.body?.lockRotation ? 0 : BOUNDS.factor;
    shortened(spin.x * RADIANS, spin.y * RADIANS, spin.z * RADIANS, most, motion.angular);
    this.backend?.setMotion(slot, motion);
  }

  /** A body that stops being dynamic does not fly on when it is made so again. */
  private forgetMotion({ slot, velocity, linearVelocity, angularVelocity }: Part): void {
    for (const field of [COLLISION.linearVelocity, COLLISION.angularVelocity]) {
      const column = this.collisions.columns[field];
      column.floats[slot] = column.floatsY[slot] = column.floatsZ[slot] = 0;
    }
    velocity.x = linearVelocity.x = angularVelocity.x = Number.NaN;
  }
}
