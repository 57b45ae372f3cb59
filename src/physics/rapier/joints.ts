import type { JointData, RigidBody, World } from "@dimforge/rapier3d-deterministic-compat";
import type { JointSettings, Point, StepListener, StepSettings } from "../backend.js";
import { type BodyRecord, type JointRecord, type Rapier, rotationOf } from "./records.js";
import { Strain } from "./strain.js";

/** A motor is a damper towards its speed. One this stiff gets there in a step, if its force allows. */
const MOTOR_GAIN = 1e9;

const ORIGIN: Point = Object.freeze({ x: 0, y: 0, z: 0 });
const ALONG_X: Point = Object.freeze({ x: 1, y: 0, z: 0 });

/** Makes Rapier's joints, and finds those that break. */
export class Joints {
  private readonly byId = new Map<number, JointRecord>();
  /** Rapier would put a slow one to sleep. */
  private readonly driven = new Set<JointRecord>();
  /** One for each group of joined bodies with a joint that can break. Worked out when next needed. */
  private strains: Strain[] | undefined = [];
  /** The other body of a joint to the world. */
  private readonly ground: RigidBody;

  constructor(
    private readonly rapier: Rapier,
    private readonly world: World,
    private readonly wake: (record: BodyRecord) => void,
  ) {
    this.ground = world.createRigidBody(rapier.RigidBodyDesc.fixed());
  }

  add(id: number, settings: JointSettings, body: BodyRecord, other: BodyRecord | undefined): void {
    const { frame, otherFrame, kind } = settings;
    // The other comes first, so that angles and distances are those of the body from it.
    const joint = this.world.createImpulseJoint(this.dataOf(settings), other?.body ?? this.ground, body.body, true);
    joint.setLocalFrame1(otherFrame, rotationOf(otherFrame));
    joint.setLocalFrame2(frame, rotationOf(frame));
    joint.setContactsEnabled(kind === "rope" || kind === "spring");
    for (const axis of this.freeAxesOf(settings)) this.tune(joint.handle, axis, settings);
    const record: JointRecord = { id, handle: joint.handle, settings, body, other };
    this.byId.set(id, record);
    if (settings.motor?.speed) this.driven.add(record);
    body.joints.add(record);
    other?.joints.add(record);
    this.strains = undefined;
  }

  remove(id: number): JointRecord | undefined {
    const record = this.byId.get(id);
    if (!record) return undefined;
    this.world.impulseJoints.remove(record.handle, true);
    this.byId.delete(id);
    this.driven.delete(record);
    record.body.joints.delete(record);
    record.other?.joints.delete(record);
    this.strains = undefined;
    return record;
  }

  /** A body has another type. */
  regroup(): void {
    this.strains = undefined;
  }

  /** Before it is decided whether there is a step to take. */
  keepMotorsAwake(): void {
    for (const { body, other } of this.driven) {
      this.wake(body);
      if (other) this.wake(other);
    }
  }

  beforeStep(): void {
    this.strains ??= Strain.groups(this.byId.values());
    for (const strain of this.strains) strain.noteVelocities();
  }

  afterStep(settings: StepSettings, listener: StepListener): void {
    for (const strain of this.strains ?? []) {
      for (const { id } of strain.overloaded(this.world, settings)) listener.overloaded?.(id);
    }
  }

  private dataOf({ kind, length, stiffness, damping }: JointSettings): JointData {
    const { JointData: Data } = this.rapier;
    const unturned = { ...ORIGIN, w: 1 };
    if (kind === "hinge") return Data.revolute(ORIGIN, ORIGIN, ALONG_X);
    if (kind === "slider") return Data.prismatic(ORIGIN, ORIGIN, ALONG_X);
    if (kind === "ball") return Data.spherical(ORIGIN, ORIGIN);
    if (kind === "rope") return Data.rope(length, ORIGIN, ORIGIN);
    if (kind === "spring") return Data.spring(length, stiffness, damping, ORIGIN, ORIGIN);
    return Data.fixed(ORIGIN, unturned, ORIGIN, unturned);
  }

  private freeAxesOf({ kind }: JointSettings): number[] {
    const { LinX, AngX, AngY, AngZ } = this.rapier.JointAxis;
    return kind === "hinge" ? [AngX] : kind === "slider" ? [LinX] : kind === "ball" ? [AngX, AngY, AngZ] : [];
  }

  private tune(handle: number, axis: number, { limits, motor, stiffness, damping }: JointSettings): void {
    const { raw } = this.world.impulseJoints;
    if (limits) raw.jointSetLimits(handle, axis, limits[0], limits[1]);
    if (!motor && stiffness === 0 && damping === 0) return;
    raw.jointConfigureMotorModel(handle, axis, this.rapier.MotorModel.ForceBased as number);
    if (motor) {
      raw.jointConfigureMotor(handle, axis, 0, motor.speed, 0, MOTOR_GAIN);
      raw.jointSetMotorMaxForce(handle, axis, motor.force);
    } else raw.jointConfigureMotor(handle, axis, 0, 0, stiffness, damping);
  }
}
