// Rapier sweeps every fast body against static ones. Against moving ones it sweeps only "bullets", and never
// one bullet against another, nor a kinematic body at all. Those two cases get contacts predicted far ahead.
// That is not done for all, since a predicted contact can also deflect a near miss.
import type { StepSettings } from "../backend.js";
import { lengthOf, norm } from "../bounds.js";
import { layersAgree } from "./layers.js";
import type { BodyRecord } from "./records.js";

/** A body that moves less than this part of its inner radius in a step cannot get past anything. */
export const SAFE_STRIDE = 0.9;

/** A ball that holds a body all through the step. */
interface Path {
  readonly record: BodyRecord;
  readonly x: number;
  readonly y: number;
  readonly z: number;
  readonly radius: number;
  /** Where it begins along a slanted line. Rows and columns of bodies would all begin alike along an axis. */
  readonly start: number;
}

export class Sweeps {
  private fast: BodyRecord[] = [];
  private predicted: BodyRecord[] = [];

  /** Before a step, for each body that may move in it. */
  consider(record: BodyRecord, { dt }: StepSettings): void {
    const { x, y, z } = record.velocity;
    const fast = norm(x, y, z) * dt > record.innerRadius * SAFE_STRIDE;
    if (fast) this.fast.push(record);
    if (record.settings.type === "dynamic") setBullet(record, fast);
    else if (fast) this.predict(record, dt);
  }

  /** Finds the fast bodies that will meet in this step. */
  pairUp(dt: number): void {
    const { fast } = this;
    if (fast.length === 0) return;
    this.fast = [];
    if (fast.length === 1) return;
    const paths = fast.map((record) => pathOf(record, dt)).sort((a, b) => a.start - b.start);
    for (let i = 0; i < paths.length; i++) {
      const a = paths[i];
      for (let j = i + 1; j < paths.length && paths[j].start <= a.start + 2 * a.radius; j++) {
        const b = paths[j];
        const reach = a.radius + b.radius;
        if (Math.abs(a.x - b.x) > reach || Math.abs(a.z - b.z) > reach || !willMeet(a, b, dt)) continue;
        this.predict(a.record, dt);
        this.predict(b.record, dt);
      }
    }
  }

  /** After the step. */
  finish(): void {
    if (this.predicted.length === 0) return;
    for (const { body } of this.predicted) body.setSoftCcdPrediction(0);
    this.predicted = [];
  }

  private predict(record: BodyRecord, dt: number): void {
    if (record.body.softCcdPrediction() > 0) return;
    setBullet(record, false);
    record.body.setSoftCcdPrediction(lengthOf(record.velocity) * dt);
    for (const collider of record.colliders) collider.refresh();
    this.predicted.push(record);
  }
}

function setBullet(record: BodyRecord, bullet: boolean): void {
  if (bullet !== record.bullet) record.body.enableCcd(bullet);
  record.bullet = bullet;
}

function pathOf(record: BodyRecord, dt: number): Path {
  const { position, velocity, outerRadius } = record;
  const x = position.x + (velocity.x * dt) / 2;
  const y = position.y + (velocity.y * dt) / 2;
  const z = position.z + (velocity.z * dt) / 2;
  const radius = outerRadius + (norm(velocity.x, velocity.y, velocity.z) * dt) / 2;
  return { record, x, y, z, radius, start: x * 0.8 + y * 0.168 + z * 0.576 - radius };
}

function willMeet(a: Path, b: Path, dt: number): boolean {
  const [one, other] = [a.record, b.record];
  const safe = (one.innerRadius + other.innerRadius) * SAFE_STRIDE;
  // A bullet is swept against where a kinematic body ends up, and so runs into the back of one that is pushing it.
  if (one.settings.type === "kinematic") return lengthOf(one.velocity) * dt > safe;
  if (other.settings.type === "kinematic") return lengthOf(other.velocity) * dt > safe;
  const x = one.velocity.x - other.velocity.x;
  const y = one.velocity.y - other.velocity.y;
  const z = one.velocity.z - other.velocity.z;
  const stride = norm(x, y, z) * dt;
  // Bodies that fall side by side are slow to each other.
  if (stride <= safe) return false;
  if (norm(a.x - b.x, a.y - b.y, a.z - b.z) > one.outerRadius + other.outerRadius + stride / 2) return false;
  return one.colliders.some((mine) =>
    other.colliders.some(
      (theirs) =>
        !mine.settings.sensor &&
        !theirs.settings.sensor &&
        layersAgree(mine.settings, theirs.settings) &&
        mine.collider.castCollider(one.velocity, theirs.collider, other.velocity, 0, dt, false) !== null,
    ),
  );
}
