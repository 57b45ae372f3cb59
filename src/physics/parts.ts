// Keeps a backend in step with the components. Nothing here runs a script.

import { bodyOwner, COLLISION, Collision } from "../components/collision.js";
import { Pose } from "../components/pose.js";
import { Transform } from "../components/transform.js";
import { Velocity } from "../components/velocity.js";
import { NO_SLOT } from "../core/entities/entity-table.js";
import { ACTIVE } from "../core/storage/masks.js";
import { putAt } from "../core/storage/slot-set.js";
import type { Store } from "../core/storage/store.js";
import type { World } from "../core/world.js";
import { Arrivals } from "./arrivals.js";
import type { BodySettings, ColliderSettings, PhysicsBackend } from "./backend.js";
import { boundedPlacement, newPlacement, norm, samePlacement, samePoint, sameRotation } from "./bounds.js";
import { offering } from "./compat.js";
import { lacking } from "./features.js";
import { poseInBody } from "./frames.js";
import type { Joints } from "./joints.js";
import type { MeshLibrary } from "./meshes/library.js";
import { Motions } from "./motions.js";
import type { Notices } from "./notices.js";
import { Part, SHADOWS } from "./part.js";
import { ReadBack } from "./read-back.js";
import { Rows } from "./rows.js";
import { bodySettings, colliderSettings, massOf, restraintsOf } from "./settings.js";
import { Suspects } from "./suspects.js";
import { Touches } from "./touches.js";

type Observer = Store["observers"][number];

export class Parts {
  readonly transforms: Store;
  readonly velocities: Store;
  readonly collisions: Store;
  readonly touches: Touches;
  readonly shadows = new Rows(SHADOWS.width);
  readonly motions: Motions = new Motions(this);
  readonly readBack: ReadBack = new ReadBack(this);
  /** Each is there while its built-in component is in use. */
  characters: Store | undefined = undefined;
  joints: Joints | undefined = undefined;
  /** Goes up whenever a part may have come, gone or changed, other than by a step. */
  version = 0;
  /** In no order that means anything, but the same in every run. */
  readonly all: Part[] = [];
  /** Made for the first part. */
  backend: PhysicsBackend | undefined = undefined;
  /** The bodies that are below another, parents first. Worked out when next needed. */
  private carried: Part[] | undefined = [];
  private readonly bySlot: (Part | undefined)[] = [];
  private readonly arrivals: Arrivals;
  private readonly suspects: Suspects = new Suspects(this);
  /** Something changed that the counters below do not show. */
  private restructured = false;
  private disturbed = false;
  private readonly seen = { transforms: 0, velocities: 0, collisions: 0, hierarchy: 0, epoch: 0 };
  private readonly pose = new Pose();
  private readonly placement = newPlacement();

  constructor(
    readonly world: World,
    private readonly createBackend: () => PhysicsBackend,
    private readonly meshes: MeshLibrary,
    readonly notices: Notices,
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
        this.version++;
        above(slot);
        const part = this.at(slot);
        if (!part) return;
        part.gone = true;
        this.remove(part);
      },
    });
  }

  at(slot: number): Part | undefined {
    return slot >= 0 && slot < this.bySlot.length ? this.bySlot[slot] : undefined;
  }

  /** The slot of the body that carries the parent of `slot`, if any. */
  bodyAbove(slot: number): number {
    const parent = this.world.hierarchy.parentOf(slot);
    const owner = parent === NO_SLOT ? parent : bodyOwner(this.collisions, parent);
    return owner !== NO_SLOT && this.collisions.has(owner) ? owner : NO_SLOT;
  }

  massAt(owner: number): number {
    const { collisions } = this;
    const { hierarchy, masks } = this.world;
    let mass = 0;
    for (const slot of hierarchy.subtree(owner)) {
      const rides = collisions.has(slot) && masks.is(slot, ACTIVE) && bodyOwner(collisions, slot) === owner;
      if (slot === owner || rides) mass += massOf(collisions, slot, owner);
    }
    return mass;
  }

  /** Follows a component that makes its entity a body of its own. Returns what stops that. */
  watchRoles(store: Store, also?: Observer): () => void {
    const changed = (slot: number): void => {
      if (this.at(slot) || this.world.roster.recordAt(slot)?.children?.size) this.restructured = true;
    };
    const observers = [{ attached: changed, detaching: changed }, ...(also ? [also] : [])];
    store.observers.push(...observers);
    return () => {
      for (const observer of observers) store.observers.splice(store.observers.indexOf(observer), 1);
      this.restructured = true;
    };
  }

  start(): PhysicsBackend {
    if (this.seen.epoch !== this.world.lifecycle.epoch) this.restart();
    this.backend ??= this.createBackend();
    return this.backend;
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
    const { seen, world } = this;
    // After a load, what follows must not depend on what this backend did before.
    if (seen.epoch !== world.lifecycle.epoch) this.restart();
    // A loop over raw columns, which locks the world, tells of its writes only at its end.
    if (world.lifecycle.lock !== undefined) seen.transforms = -1;
    if (!this.stale) return;
    const everything = this.restructured || seen.hierarchy !== world.hierarchy.version;
    if (everything) this.regroup();
    const poses = everything || seen.transforms !== this.transforms.writes;
    const fields = everything || seen.collisions !== this.collisions.writes;
    const speeds = fields || this.disturbed || seen.velocities !== this.velocities.writes;
    const suspects = poses || speeds ? this.suspects.list(everything || seen.transforms < 0) : [];
    for (let i = 0; i < suspects.length; i++) {
      const part = suspects[i];
      const reshaped = poses && part.carrier === NO_SLOT && this.follow(part);
      if (fields || reshaped) this.configure(part, reshaped);
      if (part.body?.type === "dynamic" ? speeds : fields) this.motions.follow(part);
    }
    if (poses) this.followCarriers(false);
    if (poses) this.arrivals.recallMoved();
    if (this.arrivals.slots.size > 0) this.admitArrivals();
    this.restructured = this.disturbed = false;
    this.version++;
    seen.hierarchy = world.hierarchy.version;
    this.acknowledgeWrites();
  }

  /**
   * Settles the bodies that are below another. A dynamic one stays where it is, and its transform gives way, if the
   * body above was moved by a step or is travelling. Any other goes along.
   */
  followCarriers(stepped: boolean): void {
    this.carried ??= this.listCarried();
    for (const part of this.carried) {
      const written = part.transformChanged(this.transforms);
      const dragged = stepped || (!written && this.at(part.carrier)?.drags === true);
      if (dragged && part.body?.type === "dynamic") {
        part.drags = true;
        if (!samePlacement(this.resolve(part, this.pose), part.pose)) this.readBack.writePose(part, true, true);
      } else if (this.follow(part)) this.configure(part, true);
    }
    for (const part of this.carried) {
      const carrier = this.at(part.carrier);
      if (carrier) carrier.drags = false;
    }
  }

  /** Moves a kinematic body, and its transform with it. */
  put(part: Part, pose: Pose): void {
    const [moved, turned] = [!samePoint(pose, part.pose), !sameRotation(pose, part.pose)];
    part.pose.copy(pose);
    part.drags = true;
    this.readBack.writePose(part, moved, turned);
    this.backend?.place(part.slot, boundedPlacement(part.pose, this.placement));
  }

  /** Says that the parts know of every write so far. */
  acknowledgeWrites(): void {
    this.seen.transforms = this.transforms.writes;
    this.seen.velocities = this.velocities.writes;
    this.seen.collisions = this.collisions.writes;
    this.suspects.acknowledge();
  }

  /** For use in the middle of a destroy, which must reach its end. */
  guarded(use: (backend: PhysicsBackend) => void): void {
    this.disturbed = true;
    try {
      if (this.backend) use(this.backend);
    } catch (error) {
      this.notices.noteFailure(error);
      this.seen.epoch = Number.NaN;
    }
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
      this.notices.noteFailure(error);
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
      if (fits) this.findCarrier(part);
    }
    for (const slot of queries.membership([this.collisions], []).members.list()) {
      if (!this.at(slot)) this.arrivals.slots.add(slot);
    }
  }

  private findCarrier(part: Part): void {
    const carrier = part.body && part.nested ? this.bodyAbove(part.slot) : NO_SLOT;
    if (carrier !== NO_SLOT || part.carrier !== NO_SLOT) this.carried = undefined;
    // With another parent, its transform means something else.
    if (carrier !== part.carrier) part.position.x = Number.NaN;
    part.carrier = carrier;
  }

  private listCarried(): Part[] {
    const depthOf = (part: Part | undefined): number => (part ? 1 + depthOf(this.at(part.carrier)) : 0);
    return this.all.filter(({ carrier }) => carrier !== NO_SLOT).sort((a, b) => depthOf(a) - depthOf(b));
  }

  private admitArrivals(): void {
    const fault = this.arrivals.admit(
      (slot) => this.at(slot) !== undefined,
      (slot) => this.add(slot),
    );
    if (fault) this.notices.faults.set("crowding", fault);
  }

  private add(slot: number): Part {
    const known = this.at(slot);
    if (known) return known;
    this.backend ??= this.createBackend();
    const ownerSlot = bodyOwner(this.collisions, slot);
    const part = new Part(
      slot,
      this.world.roster.idAt(slot),
      ownerSlot === slot ? undefined : this.add(ownerSlot),
      this.shadows,
    );
    const { owner } = part;
    part.nested = this.world.hierarchy.parentOf(slot) !== NO_SLOT;
    part.transformChanged(this.transforms);
    this.resolve(part, part.pose);
    if (owner === part) {
      part.body = this.bodyOf(part);
      this.backend.addBody(slot, part.body, boundedPlacement(part.pose, this.placement));
      this.restrain(part);
      this.findCarrier(part);
    } else {
      owner.riders ??= new Set();
      owner.riders.add(part);
    }
    part.collider = colliderSettings(this.collisions, part, this.shapeOf(part), true);
    this.backend.addCollider(slot, owner.slot, part.collider);
    part.index = this.all.push(part) - 1;
    putAt(this.bySlot, slot, part);
    this.motions.follow(part);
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
    if (part.carrier !== NO_SLOT) this.carried = undefined;
    this.motions.driven.delete(part);
    this.joints?.bodyLeaving(part);
    this.guarded((backend) => {
      backend.removeCollider(part.slot);
      if (part.body) backend.removeBody(part.slot);
    });
  }

  private resolve({ slot, owner }: Part, out: Pose): Pose {
    return owner.slot === slot
      ? out.resolve(this.transforms, slot)
      : poseInBody(this.transforms, slot, owner.slot, out);
  }

  /** Moves its body to where the transform says, and returns whether its collider must change. */
  private follow(part: Part): boolean {
    if (!part.transformChanged(this.transforms) && !part.nested) return false;
    const { pose } = part;
    const now = this.resolve(part, this.pose);
    const moved = !samePlacement(now, pose);
    const resized = now.scaleX !== pose.scaleX || now.scaleY !== pose.scaleY || now.scaleZ !== pose.scaleZ;
    if (!moved && !resized) return false;
    const travels = norm(now.x - pose.x, now.y - pose.y, now.z - pose.z) <= this.world.maxSpeed * this.world.dt;
    part.drags = travels && !resized && part.body?.type === "kinematic";
    pose.copy(now);
    if (moved && part.body) this.backend?.place(part.slot, boundedPlacement(pose, this.placement));
    return resized || !part.body;
  }

  private configure(part: Part, reshaped: boolean): void {
    const body = part.body && this.bodyOf(part);
    if (body && body !== part.body) {
      const retyped = body.type !== part.body?.type || body.character !== part.body.character;
      if (retyped) this.motions.retype(part, isFree(part.body) && !isFree(body));
      part.body = body;
      this.backend?.changeBody(part.slot, body);
      for (const rider of (retyped && part.riders) || []) this.configure(rider, false);
    }
    if (body) this.restrain(part);
    const collider = colliderSettings(this.collisions, part, this.shapeOf(part), reshaped);
    if (collider === part.collider) return;
    part.collider = collider;
    this.backend?.changeCollider(part.slot, collider);
  }

  private bodyOf(part: Part): BodySettings {
    return bodySettings(this.collisions, part, this.characters?.has(part.slot) === true);
  }

  private restrain(part: Part): void {
    const restraints = restraintsOf(this.collisions, part);
    if (!restraints || restraints === part.restraints) return;
    part.restraints = restraints;
    part.linearVelocity.x = Number.NaN;
    const backend = offering(this.backend, "restrain");
    if (backend) backend.restrain(part.slot, restraints);
    else this.notices.faults.set("restrain", lacking("restrain"));
  }

  private shapeOf(part: Part): ColliderSettings["shape"] {
    const mesh = this.collisions.columns[COLLISION.mesh].references[part.slot] as string;
    if (part.collider && mesh === part.mesh) return part.collider.shape;
    part.mesh = mesh;
    try {
      if (!this.notices.faults.has(mesh)) return this.meshes.find(mesh);
    } catch (error) {
      this.notices.faults.set(mesh, error);
    }
    return this.meshes.lastGood(mesh);
  }
}

/** Whether physics works out its velocity. */
function isFree(body: BodySettings | undefined): boolean {
  return body?.type === "dynamic" || body?.character === true;
}
