import type { EventQueue, World } from "@dimforge/rapier3d-deterministic-compat";
import { putAt } from "../../core/storage/slot-set.js";
import type { Vec3 } from "../../core/values/vec3.js";
import type {
  BodySettings,
  CastHit,
  CharacterMove,
  CharacterOutcome,
  ColliderSettings,
  JointSettings,
  Motion,
  PhysicsBackend,
  Placement,
  Point,
  Probe,
  Restraints,
  SavedState,
  StepListener,
  StepSettings,
  Wanted,
} from "../backend.js";
import { lengthOf, samePlacement, samePoint } from "../bounds.js";
import { vector } from "../frames.js";
import { Colliders } from "./colliders.js";
import { Crossings } from "./crossings.js";
import { spinFrom } from "./impulses.js";
import { Joints } from "./joints.js";
import { Pairs } from "./pairs.js";
import { BodyRecord, type ColliderRecord, HandleTable, placementOf, type Rapier, rotationOf } from "./records.js";
import { Removals } from "./removals.js";
import { Searches } from "./searches.js";
import { finishSlide, keepOutOfTiles } from "./slides.js";
import { Stepper } from "./stepper.js";
import { Tiles } from "./tiles.js";
import { Walker } from "./walker.js";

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
  private readonly searches: Searches;
  private readonly crossings: Crossings;
  private readonly tiles: Tiles;
  /** Each is made when first needed. */
  private joints: Joints | undefined = undefined;
  private walker: Walker | undefined = undefined;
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
    this.removals = new Removals(this.world);
    this.colliders = new Colliders(rapier, this.world, this.removals);
    this.pairs = new Pairs(this.world, this.events, this.colliders.byHandle);
    this.searches = new Searches(rapier, this.world, this.colliders);
    this.tiles = new Tiles(rapier, this.world, this.colliders);
    this.crossings = new Crossings(this.world, this.colliders.byHandle);
    this.stepper = new Stepper(rapier, this.world, this.byHandle, (record) => this.searches.changed(record));
  }

  addBody(id: number, settings: BodySettings, placement: Placement): void {
    const description = new this.rapier.RigidBodyDesc(this.typeOf(settings))
      .setTranslation(placement.x, placement.y, placement.z)
      .setRotation(rotationOf(placement))
      .setGravityScale(settings.gravityScale);
    if (settings.lockRotation) description.lockRotations();
    const record = new BodyRecord(id, this.world.createRigidBody(description), settings, this.stepper.rows);
    putAt(this.bodies, id, record);
    this.byHandle.set(record.handle, record);
    if (settings.type === "dynamic") this.stepper.dynamic.add(record);
  }

  changeBody(id: number, settings: BodySettings): void {
    const record = this.body(id);
    const { body } = record;
    if (settings.type !== record.settings.type || settings.character !== record.settings.character) {
      this.joints?.regroup();
      record.coasting = false;
      record.teleport(record.travel?.to ?? placementOf(record.body));
      this.endTravel(record);
      body.setLinvel(Object.assign(record.velocity, ZERO), false);
      body.setAngvel(ZERO, false);
      body.setBodyType(this.typeOf(settings), true);
      record.awakeAt = -1;
      if (settings.type === "dynamic") this.stepper.dynamic.add(record);
      else this.stepper.dynamic.delete(record);
    }
    const retyped = settings.type !== record.settings.type;
    record.settings = settings;
    if (retyped) for (const collider of record.colliders) this.tiles.note(collider);
    body.setGravityScale(settings.gravityScale, true);
    record.lock();
    if (settings.lockRotation) body.setAngvel(ZERO, true);
    this.disturb(record);
  }

  restrain(id: number, restraints: Restraints): void {
    const record = this.body(id);
    record.restraints = restraints;
    record.body.setLinearDamping(restraints.linearDamping);
    record.body.setAngularDamping(restraints.angularDamping);
    record.lock();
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
    this.searches.removed(record);
    this.removals.addBody(record.handle);
  }

  place(id: number, placement: Placement): void {
    const record = this.body(id);
    if (record.settings.type === "kinematic" && !record.settings.character) {
      record.travel = { from: record.travel?.from ?? placementOf(record.body), to: { ...placement } };
      this.travellers.add(record);
    } else record.teleport(placement);
    if (record.settings.type === "static") for (const collider of record.colliders) this.tiles.note(collider);
    // Its steps may be shorter than what Rapier thinks worth a new look at the contacts.
    if (record.settings.character) for (const collider of record.colliders) collider.refresh();
    this.disturb(record);
  }

  setMotion(id: number, { linear, angular }: Motion): void {
    const record = this.body(id);
    record.body.setLinvel(Object.assign(record.velocity, linear), true);
    record.body.setAngvel(angular, true);
    record.brisk = false;
    record.coasting &&= angular.x === 0 && angular.y === 0 && angular.z === 0;
    this.stepper.rouse(record);
  }

  applyForce(id: number, force: Point): void {
    const record = this.body(id);
    record.body.addForce(force, true);
    this.pushed.add(record);
  }

  applyTorque(id: number, torque: Point): void {
    const record = this.body(id);
    record.body.addTorque(torque, true);
    record.coasting = false;
    this.pushed.add(record);
  }

  spinFrom(id: number, impulse: Point, point: Point): Point {
    const { body } = this.body(id);
    this.removals.carryOut();
    body.recomputeMassPropertiesFromColliders();
    return spinFrom(body, impulse, point);
  }

  setJoint(id: number, settings: JointSettings | undefined): void {
    this.joints ??= new Joints(this.rapier, this.world, (record) => this.wake(record));
    const old = this.joints.remove(id);
    const body = settings && this.body(settings.body);
    const other = settings?.other === undefined ? undefined : this.body(settings.other);
    if (settings && body) this.joints.add(id, settings, body, other);
    for (const record of [old?.body, old?.other, body, other]) {
      if (record?.settings.type !== "dynamic") continue;
      // Whether the two collide may have changed.
      for (const collider of record.colliders) collider.refresh();
      this.disturb(record);
    }
  }

  moveCharacter(id: number, move: CharacterMove): CharacterOutcome {
    const record = this.body(id);
    this.walker ??= new Walker(this.rapier, this.world, this.colliders.byHandle);
    const outcome = this.walker.move(record, move);
    const moved = vector(outcome.moved);
    if (moved.length() > record.innerRadius) this.crossings.sweep(new Map([[record, moved]]));
    return outcome;
  }

  addCollider(id: number, body: number, settings: ColliderSettings): void {
    this.tiles.note(this.colliders.add(id, this.body(body), settings));
    this.disturb(this.body(body));
  }

  changeCollider(id: number, settings: ColliderSettings): void {
    const record = this.collider(id);
    if (settings.sensor === record.settings.sensor) {
      if (!samePlacement(settings.offset, record.settings.offset)) this.searches.shifted.add(record);
      if (this.colliders.change(record, settings)) this.pairs.doubt(record);
      this.tiles.note(record);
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
    this.colliders.remove(record);
    this.tiles.note(record);
  }

  step(settings: StepSettings, listener: StepListener): boolean {
    const { stepper, travellers, pushed } = this;
    if (!samePoint(settings.gravity, this.gravity)) {
      Object.assign(this.gravity, settings.gravity);
      for (const record of stepper.dynamic) this.wake(record);
    }
    this.colliders.reshapesInPlace = settings.asFirstReleased === true;
    this.joints?.keepMotorsAwake();
    if (!stepper.anyAwake && this.unsettledSteps === 0 && pushed.size === 0 && !this.crossings.pending) return false;
    for (const record of travellers) this.setOff(record, settings);
    if (!settings.asFirstReleased) this.mendSeams();
    this.removals.carryOut();
    this.wakeAroundArrivals();
    this.searches.placeColliders();
    this.joints?.beforeStep();
    stepper.step(settings, travellers, this.events, this.colliders.hooks);
    this.searches.stepped();
    for (const [first, second] of this.ended.splice(0)) listener.parted(first, second);
    this.crossings.end(listener);
    this.pairs.report(stepper.count, settings, listener);
    this.joints?.afterStep(settings, listener);
    for (const { body } of pushed) {
      body.resetForces(false);
      body.resetTorques(false);
    }
    if (pushed.size > 0) pushed.clear();
    if (travellers.size > 0 && !settings.asFirstReleased) this.sweepTravellers(settings.dt);
    if (this.tiles.anyPadded) this.finishSlides(settings.dt);
    this.crossings.begin(listener);
    stepper.report(settings, listener);
    for (const record of travellers) this.endTravel(record);
    if (this.unsettledSteps > 0) this.unsettledSteps--;
    return stepper.anyAwake || this.unsettledSteps > 0 || this.crossings.pending;
  }

  sleepers(): number[] {
    if (!this.stepper.anySlept) return [];
    this.wakeAroundArrivals();
    return [...this.stepper.dynamic].filter(({ body }) => body.isSleeping()).map(({ id }) => id);
  }

  resume({ asleep, touching }: SavedState, settings: StepSettings): void {
    Object.assign(this.gravity, settings.gravity);
    if (asleep.length > 0) {
      if (!settings.asFirstReleased) this.mendSeams();
      this.removals.carryOut();
      this.searches.placeColliders();
      this.joints?.beforeStep();
      const sleepers = new Set(asleep.map((id) => this.body(id)));
      this.stepper.lull(sleepers, this.events, this.colliders.hooks, () => this.pairs.takeInSilence());
      this.arrived.clear();
    }
    this.pairs.resume(touching.map(([first, second]) => [this.collider(first), this.collider(second)]));
  }

  raycast(from: Point, direction: Point, maxDistance: number): CastHit | undefined {
    return this.searches.castRay(from, direction, maxDistance);
  }

  castRay(from: Point, direction: Point, maxDistance: number, wanted: Wanted): CastHit | undefined {
    return this.searches.castRay(from, direction, maxDistance, wanted);
  }

  castShape(probe: Probe, direction: Point, reach: number, wanted: Wanted): ReturnType<Searches["castShape"]> {
    return this.searches.castShape(probe, direction, reach, wanted);
  }

  overlap(probe: Probe, wanted: Wanted): number[] {
    return this.searches.overlap(probe, wanted);
  }

  areTouching(first: number, second: number): boolean {
    this.searches.catchUp();
    return this.pairs.areTouching(this.collider(first), this.collider(second));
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
      for (const [{ owner }, { solid }] of pairs) {
        owner.disturbed ||= solid;
        if (solid && owner.settings.type === "dynamic") this.wake(owner);
      }
    }
    record.disturbed = true;
    record.coasting = record.brisk = false;
    for (const { body, other } of record.joints) {
      const joined = body === record ? other : body;
      if (joined?.settings.type === "dynamic") this.wake(joined);
    }
    if (record.settings.type !== "dynamic" && this.stepper.anySlept) this.arrived.add(record);
    this.searches.changed(record);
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

  private mendSeams(): void {
    const { tiles, colliders } = this;
    tiles.mend();
    if (!tiles.anyPadded || colliders.shapes.avoidsBalls) return;
    colliders.shapes.avoidsBalls = true;
    for (const body of this.stepper.dynamic) {
      for (const record of body.colliders)
        if (colliders.isUnwantedBall(record)) this.changeCollider(record.id, record.settings);
    }
  }

  private finishSlides(dt: number): void {
    for (const record of this.stepper.awake) {
      const moved = finishSlide(this.world, this.colliders.byHandle, record, dt);
      const putBack = keepOutOfTiles(this.rapier, this.world, this.colliders.byHandle, record, dt);
      if (!moved && !putBack) continue;
      this.searches.changed(record);
      this.searches.placeColliders();
      if (moved && !putBack) this.crossings.sweep(new Map([[record, moved]]));
    }
  }

  private sweepTravellers(dt: number): void {
    const strides = new Map<BodyRecord, Vec3>();
    for (const record of this.travellers) {
      if (lengthOf(record.velocity) * dt > record.innerRadius) strides.set(record, vector(record.velocity).times(dt));
    }
    this.crossings.sweep(strides);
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
