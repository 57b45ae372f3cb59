import type { EventQueue, World } from "@dimforge/rapier3d-deterministic-compat";
import { putAt } from "../../core/storage/slot-set.js";
import type {
  BodySettings,
  ColliderSettings,
  Motion,
  PhysicsBackend,
  Placement,
  Point,
  StepListener,
  StepSettings,
} from "../backend.js";
import { lengthOf, samePoint } from "../bounds.js";
import { Colliders } from "./colliders.js";
import { Pairs } from "./pairs.js";
import { Rays } from "./rays.js";
import { BodyRecord, type ColliderRecord, HandleTable, type Rapier, rotationOf } from "./records.js";
import { Removals } from "./removals.js";
import { Stepper } from "./stepper.js";

/** Rapier finds contacts at the start of a step, so those of a kinematic move show in the step after it. */
const STEPS_TO_SETTLE = 2;

const ZERO: Point = Object.freeze({ x: 0, y: 0, z: 0 });

export class RapierBackend implements PhysicsBackend {
  private readonly world: World;
  private readonly events: EventQueue;
  private readonly bodies: (BodyRecord | undefined)[] = [];
  private readonly byHandle = new HandleTable<BodyRecord>();
  private readonly colliders: Colliders;
  private readonly pairs: Pairs;
  private readonly rays: Rays;
  private readonly removals: Removals;
  private readonly stepper: Stepper;
  /** The kinematic bodies that move in the next step, and the bodies that have a force on them in it. */
  private readonly travellers = new Set<BodyRecord>();
  private readonly pushed = new Set<BodyRecord>();
  /** Touches that ended between steps. */
  private readonly ended: [number, number][] = [];
  /** The static and kinematic bodies that are new or have changed. */
  private readonly arrived = new Set<BodyRecord>();
  private readonly gravity: Point = { ...ZERO };
  private unsettledSteps = 0;

  constructor(private readonly rapier: Rapier) {
    this.world = new rapier.World(ZERO);
    this.events = new rapier.EventQueue(true);
    this.colliders = new Colliders(rapier, this.world);
    this.pairs = new Pairs(this.world, this.events, this.colliders.byHandle);
    this.rays = new Rays(rapier, this.world, this.colliders.byHandle);
    this.removals = new Removals(this.world);
    this.stepper = new Stepper(rapier, this.world, this.byHandle, (record) => this.rays.changed(record));
  }

  addBody(id: number, settings: BodySettings, placement: Placement): void {
    const description = new this.rapier.RigidBodyDesc(this.typeOf(settings))
      .setTranslation(placement.x, placement.y, placement.z)
      .setRotation(rotationOf(placement))
      .setGravityScale(settings.gravityScale);
    if (settings.lockRotation) description.lockRotations();
    const record = new BodyRecord(id, this.world.createRigidBody(description), settings);
    putAt(this.bodies, id, record);
    this.byHandle.set(record.handle, record);
    if (settings.type === "dynamic") this.stepper.dynamic.add(record);
  }

  changeBody(id: number, settings: BodySettings): void {
    const record = this.body(id);
    const { body } = record;
    if (settings.type !== record.settings.type) {
      record.teleport(record.travel?.to ?? placementOf(record));
      this.endTravel(record);
      body.setLinvel(Object.assign(record.velocity, ZERO), false);
      body.setAngvel(ZERO, false);
      body.setBodyType(this.typeOf(settings), true);
      record.awakeAt = -1;
      if (settings.type === "dynamic") this.stepper.dynamic.add(record);
      else this.stepper.dynamic.delete(record);
    }
    record.settings = settings;
    body.setGravityScale(settings.gravityScale, true);
    body.lockRotations(settings.lockRotation, true);
    if (settings.lockRotation) body.setAngvel(ZERO, true);
    this.disturb(record);
  }

  removeBody(id: number): void {
    const record = this.body(id);
    record.removed = true;
    this.bodies[id] = undefined;
    this.byHandle.set(record.handle, undefined);
    this.stepper.dynamic.delete(record);
    this.travellers.delete(record);
    this.pushed.delete(record);
    this.arrived.delete(record);
    this.rays.removed(record);
    this.removals.addBody(record.handle);
  }

  place(id: number, placement: Placement): void {
    const record = this.body(id);
    if (record.settings.type === "kinematic") {
      record.travel = { from: record.travel?.from ?? placementOf(record), to: { ...placement } };
      this.travellers.add(record);
    } else record.teleport(placement);
    this.disturb(record);
  }

  setMotion(id: number, { linear, angular }: Motion): void {
    const record = this.body(id);
    record.body.setLinvel(Object.assign(record.velocity, linear), true);
    record.body.setAngvel(angular, true);
    this.stepper.rouse(record);
  }

  applyForce(id: number, force: Point): void {
    const record = this.body(id);
    record.body.addForce(force, true);
    this.pushed.add(record);
  }

  addCollider(id: number, body: number, settings: ColliderSettings): void {
    this.colliders.add(id, this.body(body), settings);
    this.disturb(this.body(body));
  }

  changeCollider(id: number, settings: ColliderSettings): void {
    const record = this.collider(id);
    if (settings.sensor === record.settings.sensor) {
      this.colliders.change(record, settings);
      this.disturb(record.owner);
      return;
    }
    // Touching and overlapping are different things to Rapier, so each touch ends and may begin again.
    for (const { first, second } of record.pairs.values()) this.ended.push([first.id, second.id]);
    this.removeCollider(id);
    this.addCollider(id, record.owner.id, settings);
  }

  removeCollider(id: number): void {
    const record = this.collider(id);
    this.disturb(record.owner);
    for (const pair of record.pairs.values()) this.pairs.drop(pair);
    this.colliders.forget(record);
    this.removals.addCollider(record.collider.handle);
  }

  step(settings: StepSettings, listener: StepListener): boolean {
    const { stepper, travellers, pushed } = this;
    if (!samePoint(settings.gravity, this.gravity)) {
      Object.assign(this.gravity, settings.gravity);
      for (const record of stepper.dynamic) this.wake(record);
    }
    if (!stepper.anyAwake && this.unsettledSteps === 0 && pushed.size === 0) return false;
    for (const record of travellers) this.setOff(record, settings);
    this.removals.carryOut();
    this.wakeAroundArrivals();
    this.rays.placeColliders();
    stepper.step(settings, travellers, this.events, this.colliders.hooks);
    this.rays.stepped();
    for (const { body } of pushed) body.resetForces(false);
    if (pushed.size > 0) pushed.clear();
    for (const [first, second] of this.ended.splice(0)) listener.parted(first, second);
    this.pairs.report(stepper.count, settings, listener);
    stepper.report(settings, listener);
    for (const record of travellers) this.endTravel(record);
    if (this.unsettledSteps > 0) this.unsettledSteps--;
    return stepper.anyAwake || this.unsettledSteps > 0;
  }

  raycast(from: Point, direction: Point, maxDistance: number): ReturnType<PhysicsBackend["raycast"]> {
    return this.rays.cast(from, direction, maxDistance);
  }

  contactPoint(first: number, second: number): Point {
    return this.pairs.pointBetween(this.collider(first), this.collider(second));
  }

  dispose(): void {
    try {
      this.events.free();
      this.world.free();
    } catch {
      // After a trap, Rapier refuses to free what it was working on.
    }
  }

  private body(id: number): BodyRecord {
    return this.bodies[id] as BodyRecord;
  }

  private collider(id: number): ColliderRecord {
    return this.colliders.byId[id] as ColliderRecord;
  }

  private typeOf({ type }: BodySettings): number {
    const { Dynamic, Fixed, KinematicPositionBased } = this.rapier.RigidBodyType;
    return type === "dynamic" ? Dynamic : type === "static" ? Fixed : KinematicPositionBased;
  }

  private wake(record: BodyRecord): void {
    if (record.settings.type !== "static") record.body.wakeUp();
    this.stepper.rouse(record);
  }

  /** Something about a body changed, so it and all that lean on it must look again. */
  private disturb(record: BodyRecord): void {
    this.wake(record);
    for (const { pairs } of record.colliders) {
      for (const [other, { solid }] of pairs)
        if (solid && other.owner.settings.type === "dynamic") this.wake(other.owner);
    }
    if (record.settings.type !== "dynamic" && this.stepper.anySlept) this.arrived.add(record);
    this.rays.changed(record);
    this.unsettledSteps = STEPS_TO_SETTLE;
  }

  /** Rapier does not push out a body that is asleep when one that is not dynamic is put into it. */
  private wakeAroundArrivals(): void {
    if (this.arrived.size === 0) return;
    const near: BodyRecord[] = [];
    for (const { body, travel, outerRadius: reach } of this.arrived) {
      this.world.collidersWithAabbIntersectingAabb(
        travel?.to ?? body.translation(),
        { x: reach, y: reach, z: reach },
        ({ handle }) => {
          const owner = this.colliders.byHandle.get(handle)?.owner;
          if (owner?.settings.type === "dynamic") near.push(owner);
          return true;
        },
      );
    }
    this.arrived.clear();
    for (const record of near) this.wake(record);
  }

  /** A jump that no body could make in a step is a teleport, and flings nothing aside. */
  private setOff(record: BodyRecord, { dt, maxSpeed }: StepSettings): void {
    const { body, travel, velocity } = record;
    if (!travel) return;
    const { from, to } = travel;
    velocity.x = (to.x - from.x) / dt;
    velocity.y = (to.y - from.y) / dt;
    velocity.z = (to.z - from.z) / dt;
    const jumps = lengthOf(velocity) > maxSpeed * 1.001;
    if (jumps) Object.assign(velocity, ZERO);
    // A ray may have put it at the end already.
    record.teleport(jumps ? to : from);
    body.setNextKinematicTranslation(to);
    body.setNextKinematicRotation(rotationOf(to));
  }

  private endTravel(record: BodyRecord): void {
    record.travel = undefined;
    this.travellers.delete(record);
  }
}

function placementOf({ body }: BodyRecord): Placement {
  const { x, y, z } = body.translation();
  const turn = body.rotation();
  return { x, y, z, qx: turn.x, qy: turn.y, qz: turn.z, qw: turn.w };
}
