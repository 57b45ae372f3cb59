// Steps Rapier's world, and reads back the bodies that were awake.
import type { EventQueue, PhysicsHooks, World } from "@dimforge/rapier3d-deterministic-compat";
import type { Motion, Point, StepListener, StepSettings } from "../backend.js";
import { newPlacement, norm, shortened } from "../bounds.js";
import { Rows } from "../rows.js";
import { type BodyRecord, type HandleTable, type Rapier, ROW } from "./records.js";
import { SAFE_STRIDE, Sweeps } from "./sweeps.js";
import { mayHaveRolledIn, mayHaveStaleContacts, putBackOutside } from "./tunnels.js";

/** Rapier caps speed at 400 of its length units a second, and has no other setting for it. */
const UNITS_A_SECOND = 390;

/** Rapier puts any body to sleep that stays slower than about this, even one that drifts through space. */
const DROWSY = 0.25;
const STILL = 1e-4;
const BRISK = 4 * DROWSY;

/** Longer than Rapier lets a body lie still before it sleeps. */
const LULL = { steps: 3, seconds: 5 };

/** In radians a step. */
const MOST_TURN = Math.PI / 4;

/** Asking this many bodies whether they sleep costs as much as being called back for one that does not. */
const POLLS_A_CALLBACK = 5;

export class Stepper {
  readonly rows = new Rows(ROW.width);
  readonly dynamic = new Set<BodyRecord>();
  /** The number of the last step. */
  count = 0;
  /** Whether a body has ever fallen asleep. */
  anySlept = false;
  /** The dynamic bodies that were awake in it, and those set moving since. */
  awake: BodyRecord[] = [];
  private spare: BodyRecord[] = [];
  private readonly sweeps = new Sweeps();
  private readonly buffer = new Float32Array(4);
  private readonly placement = newPlacement();
  private readonly motion: Motion = { linear: { x: 0, y: 0, z: 0 }, angular: { x: 0, y: 0, z: 0 } };
  private readonly tolerances: { error: number; prediction: number };
  private lengthUnit = 1;

  constructor(
    private readonly rapier: Rapier,
    private readonly world: World,
    private readonly bodies: HandleTable<BodyRecord>,
    private readonly onMovedBack: (record: BodyRecord) => void,
  ) {
    const { normalizedAllowedLinearError, normalizedPredictionDistance } = world.integrationParameters;
    this.tolerances = { error: normalizedAllowedLinearError, prediction: normalizedPredictionDistance };
  }

  get anyAwake(): boolean {
    return this.awake.length > 0;
  }

  /** Counts a body as awake from now on. */
  rouse(record: BodyRecord): void {
    if (record.awakeAt !== this.count && (record.coasting || record.settings.type === "dynamic"))
      this.awake.push(record);
    record.awakeAt = this.count;
  }

  step(settings: StepSettings, travellers: Iterable<BodyRecord>, events: EventQueue, hooks: PhysicsHooks): void {
    const { world: w, sweeps, awake } = this;
    const { values } = this.rows;
    let fastest = 0;
    for (let i = 0; i < awake.length; i++) {
      const record = awake[i];
      if (record.removed || (!record.coasting && record.settings.type !== "dynamic")) continue;
      const at = record.id * ROW.width;
      const speed = norm(values[at + ROW.velocity], values[at + ROW.velocity + 1], values[at + ROW.velocity + 2]);
      if (speed > settings.maxSpeed) limitSpeed(record, record.velocity, settings.maxSpeed);
      if (speed > fastest) fastest = speed;
      if (record.bullet || speed * settings.dt > values[at + ROW.innerRadius] * SAFE_STRIDE)
        sweeps.consider(record, settings);
    }
    for (const record of travellers) sweeps.consider(record, settings);
    sweeps.pairUp(settings.dt);
    this.allowSpeed(Math.min(fastest, settings.maxSpeed));
    this.advance(settings.dt, settings.gravity, events, hooks);
    sweeps.finish();
    this.count++;
    this.awake = this.spare;
    this.spare = awake;
    if (awake.length * POLLS_A_CALLBACK < this.dynamic.size) w.islands.forEachActiveRigidBodyHandle(this.noteActive);
    else
      for (const record of this.dynamic)
        if (record.brisk || !w.bodies.raw.rbIsSleeping(record.handle)) this.rouse(record);
  }

  /**
   * Puts new bodies to sleep. Rapier wakes a body at each contact that is new to it, and one that is simply told to
   * sleep falls through its floor. So they are held still for a few long steps, which the others stay out of.
   */
  lull(sleepers: ReadonlySet<BodyRecord>, events: EventQueue, hooks: PhysicsHooks, afterStep: () => void): void {
    const others = [...this.dynamic].filter((record) => !sleepers.has(record));
    const restless = (): BodyRecord[] => [...sleepers].filter(({ body }) => !body.isSleeping());
    for (const { body } of others) body.setEnabled(false);
    for (const { body } of sleepers) {
      body.setEnabledTranslations(false, false, false, false);
      body.setEnabledRotations(false, false, false, false);
    }
    for (let left = LULL.steps; left > 0 && restless().length > 0; left--) {
      this.advance(LULL.seconds, { x: 0, y: 0, z: 0 }, events, hooks);
      afterStep();
    }
    for (const { body } of others) body.setEnabled(true);
    for (const record of sleepers) {
      record.lock(false);
      record.awakeAt = -2;
    }
    this.awake = others;
    for (const record of restless()) this.rouse(record);
    this.anySlept = true;
  }

  /** Tells the listener of each body that is awake, or has just fallen asleep. */
  report(settings: StepSettings, listener: StepListener): void {
    const { awake, spare } = this;
    for (let i = 0; i < awake.length; i++) {
      if (!awake[i].coasting || !this.coast(awake[i], settings, listener)) this.read(awake[i], settings, listener);
    }
    for (let i = 0; i < spare.length && awake.length < this.dynamic.size; i++) {
      const record = spare[i];
      if (record.awakeAt === this.count || record.removed || record.settings.type !== "dynamic") continue;
      this.anySlept = true;
      this.read(record, settings, listener);
    }
    spare.length = 0;
  }

  private advance(dt: number, gravity: Point, events: EventQueue, hooks: PhysicsHooks): void {
    const { world: w } = this;
    w.timestep = dt;
    // World.step goes on to search every body and collider for the pieces of torn soft bodies.
    w.physicsPipeline.step(
      gravity,
      w.integrationParameters,
      w.islands,
      w.broadPhase,
      w.narrowPhase,
      w.bodies,
      w.colliders,
      w.softBodies,
      w.impulseJoints,
      w.multibodyJoints,
      w.ccdSolver,
      events,
      hooks,
    );
  }

  private readonly noteActive = (handle: number): void => {
    const record = this.bodies.get(handle);
    if (record?.settings.type === "dynamic") this.rouse(record);
  };

  // This runs for every moving body. It copies and measures vectors itself, since shared helpers see
  // many kinds of object and would box each number.
  private read(record: BodyRecord, settings: StepSettings, listener: StepListener): void {
    const { placement, motion } = this;
    const { position, velocity } = record;
    const { linear, angular } = motion;
    const { dt } = settings;
    this.fetch(record.handle);
    const stride = norm(velocity.x, velocity.y, velocity.z) * dt;
    const distance = norm(placement.x - position.x, placement.y - position.y, placement.z - position.z);
    const spin = norm(angular.x, angular.y, angular.z);
    if (!Number.isFinite(spin + distance + linear.x + linear.y + linear.z + placement.qw)) {
      throw new Error("a body's motion stopped being a number; look for an extreme mass or scale");
    }
    if (spin * dt > MOST_TURN) this.capSpin(record, dt);
    if (mayHaveStaleContacts(record.innerRadius, stride, distance))
      for (const collider of record.colliders) collider.refresh();
    if (mayHaveRolledIn(record, distance, spin * dt) && putBackOutside(this.rapier, record, placement)) {
      this.fetch(record.handle);
      this.onMovedBack(record);
    }
    const speed = norm(linear.x, linear.y, linear.z);
    if (speed > settings.maxSpeed) limitSpeed(record, linear, settings.maxSpeed);
    position.x = placement.x;
    position.y = placement.y;
    position.z = placement.z;
    velocity.x = linear.x;
    velocity.y = linear.y;
    velocity.z = linear.z;
    const pace = speed + spin * record.outerRadius;
    if (pace < DROWSY && pace > STILL && glides(record)) record.body.wakeUp();
    record.brisk = speed > BRISK;
    record.coasting = spin === 0 && isAlone(record);
    listener.moved(record.id, placement, motion);
  }

  /** `read` with half the calls into WebAssembly, for a body in plain flight. Returns false if it was not. */
  private coast(record: BodyRecord, { dt, maxSpeed }: StepSettings, listener: StepListener): boolean {
    const { buffer, placement } = this;
    const { linear } = this.motion;
    const { values } = this.rows;
    const { raw } = this.world.bodies;
    const at = record.id * ROW.width;
    const position = at + ROW.position;
    const velocity = at + ROW.velocity;
    raw.rbTranslation(values[at + ROW.handle], buffer);
    const x = buffer[0];
    const y = buffer[1];
    const z = buffer[2];
    raw.rbLinvel(values[at + ROW.handle], buffer);
    const stride = norm(values[velocity], values[velocity + 1], values[velocity + 2]) * dt;
    const distance = norm(x - values[position], y - values[position + 1], z - values[position + 2]);
    const speed = norm(buffer[0], buffer[1], buffer[2]);
    const stale = mayHaveStaleContacts(values[at + ROW.innerRadius], stride, distance);
    if (!listener.coasted || !(speed + distance < maxSpeed) || stale) return false;
    placement.x = values[position] = x;
    placement.y = values[position + 1] = y;
    placement.z = values[position + 2] = z;
    linear.x = values[velocity] = buffer[0];
    linear.y = values[velocity + 1] = buffer[1];
    linear.z = values[velocity + 2] = buffer[2];
    if (speed < DROWSY && speed > STILL) record.body.wakeUp();
    record.brisk = speed > BRISK;
    listener.coasted(record.id, placement, linear);
    return true;
  }

  /** Rapier caps spin in the next step, but only after working out a bounce from it. */
  private capSpin({ body }: BodyRecord, dt: number): void {
    const { angular } = this.motion;
    body.setAngvel(shortened(angular.x, angular.y, angular.z, MOST_TURN / dt, angular), false);
  }

  /** Fills `placement` and `motion`. */
  private fetch(handle: number): void {
    const { buffer, placement } = this;
    const { linear, angular } = this.motion;
    const { raw } = this.world.bodies;
    raw.rbTranslation(handle, buffer);
    placement.x = buffer[0];
    placement.y = buffer[1];
    placement.z = buffer[2];
    raw.rbRotation(handle, buffer);
    placement.qx = buffer[0];
    placement.qy = buffer[1];
    placement.qz = buffer[2];
    placement.qw = buffer[3];
    raw.rbLinvel(handle, buffer);
    fill(linear, buffer);
    raw.rbAngvel(handle, buffer);
    fill(angular, buffer);
  }

  private allowSpeed(speed: number): void {
    const unit = Math.max(Math.ceil(speed / UNITS_A_SECOND), 1);
    if (unit === this.lengthUnit) return;
    const parameters = this.world.integrationParameters;
    parameters.lengthUnit = this.lengthUnit = unit;
    parameters.normalizedAllowedLinearError = this.tolerances.error / unit;
    parameters.normalizedPredictionDistance = this.tolerances.prediction / unit;
  }
}

function fill(vector: Point, buffer: Float32Array): void {
  vector.x = buffer[0];
  vector.y = buffer[1];
  vector.z = buffer[2];
}

function limitSpeed({ body }: BodyRecord, velocity: Point, most: number): void {
  body.setLinvel(shortened(velocity.x, velocity.y, velocity.z, most, velocity), false);
}

function isAlone({ colliders, joints }: BodyRecord): boolean {
  for (let i = 0; i < colliders.length; i++) if (colliders[i].pairs.size > 0) return false;
  return joints.size === 0;
}

/** Whether nothing is slowing it down. */
function glides({ colliders }: BodyRecord): boolean {
  for (const { pairs, settings } of colliders) {
    if (settings.friction === 0) continue;
    for (const { first, second, solid } of pairs.values()) {
      if (solid && first.settings.friction > 0 && second.settings.friction > 0) return false;
    }
  }
  return true;
}
