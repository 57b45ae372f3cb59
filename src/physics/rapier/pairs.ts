// Rapier starts a pair when two colliders come within two centimetres. They may never meet, and at a high tick
// rate a hit is spread over several steps. So a pair waits here until its hit is over, and is then told whole.
import type { TempContactManifold, World } from "@dimforge/rapier3d-deterministic-compat";
import { Vec3 } from "../../core/values/vec3.js";
import type { Point, StepListener, StepSettings } from "../backend.js";
import type { ColliderRecord, Pair } from "./records.js";

/** Colliders this near touch, though neither pushes. */
const TOUCHING = 1e-3;

/** A hit is over when the two close slower than this, in m/s, or after this many seconds. */
const CLOSING = 0.1;
const LONGEST_HIT = 0.05;

const NOWHERE = new Vec3();

const vector = ({ x, y, z }: Point): Vec3 => new Vec3(x, y, z);

interface Contact {
  readonly point: Vec3;
  /** From the first collider to the second. */
  readonly normal: Vec3;
  readonly impulse: number;
  readonly gap: number;
}

export class Pairs {
  private readonly waiting = new Set<Pair>();

  constructor(private readonly world: World) {}

  start(first: ColliderRecord, second: ColliderRecord, listener: StepListener): void {
    if (first.pairs.has(second)) return;
    const solid = !first.settings.sensor && !second.settings.sensor;
    const pair: Pair = { first, second, solid, told: false, impulse: 0, seconds: 0, point: undefined };
    first.pairs.set(second, pair);
    second.pairs.set(first, pair);
    if (solid) {
      first.owner.supports++;
      second.owner.supports++;
    }
    if (!listener.wantsDetails(first.id, second.id)) this.tell(pair, NOWHERE, listener);
    else if (solid) this.waiting.add(pair);
    else this.tell(pair, this.pointBetween(first, second), listener);
  }

  stop(pair: Pair, listener: StepListener): void {
    if (!pair.told && pair.point) this.tell(pair, pair.point, listener);
    this.drop(pair);
    if (pair.told) listener.parted(pair.first.id, pair.second.id);
  }

  drop(pair: Pair): void {
    const { first, second } = pair;
    first.pairs.delete(second);
    second.pairs.delete(first);
    this.waiting.delete(pair);
    if (!pair.solid) return;
    first.owner.supports--;
    second.owner.supports--;
  }

  /** After step number `step`, tells of each hit that is over. */
  settle(step: number, settings: StepSettings, listener: StepListener): void {
    if (this.waiting.size === 0) return;
    for (const pair of this.waiting) {
      const { first, second } = pair;
      if (!pair.point && first.owner.awakeAt < step - 1 && second.owner.awakeAt < step - 1) continue;
      const contact = this.contact(first, second);
      if (contact && contact.impulse > 0) {
        // Holding a body up is no part of the hit, and that share grows with the length of a tick.
        const load = weightOn(pair, contact.normal, settings.gravity) * settings.dt;
        pair.impulse += Math.max(contact.impulse - load, Math.min(contact.impulse, load));
      }
      if (contact && (contact.impulse > 0 || contact.gap <= TOUCHING)) pair.point ??= contact.point;
      if (!pair.point) continue;
      pair.seconds += settings.dt;
      if (contact && pair.seconds < LONGEST_HIT && closingSpeed(pair, contact) > CLOSING) continue;
      this.waiting.delete(pair);
      this.tell(pair, pair.point, listener);
    }
  }

  pointBetween(first: ColliderRecord, second: ColliderRecord): Point {
    const solved = this.contact(first, second);
    if (solved) return solved.point;
    // A sensor has no contacts. The larger collider's nearest point to the smaller is in both, or between them.
    const [small, large] = first.extent.outer < second.extent.outer ? [first, second] : [second, first];
    const centre = small.collider.translation();
    const onLarge = large.collider.projectPoint(centre, true)?.point ?? centre;
    return Number.isFinite(onLarge.x + onLarge.y + onLarge.z) ? onLarge : centre;
  }

  private tell(pair: Pair, point: Point, listener: StepListener): void {
    pair.told = true;
    listener.touched(pair.first.id, pair.second.id, point, pair.impulse);
  }

  /** All their points of contact as one. Each counts by its impulse, and by a trifle in case none has any. */
  private contact(first: ColliderRecord, second: ColliderRecord): Contact | undefined {
    let [point, normal, impulse, weight, gap] = [NOWHERE, NOWHERE, 0, 0, Infinity];
    this.world.contactPair(first.collider, second.collider, (manifold: TempContactManifold, flipped: boolean) => {
      const points = manifold.numSolverContacts();
      let share = 0;
      for (let i = manifold.numContacts() - 1; i >= 0 && points > 0; i--) share += manifold.contactImpulse(i);
      impulse += share;
      share += 1e-12;
      for (let i = 0; i < points; i++) {
        gap = Math.min(gap, manifold.solverContactDist(i));
        point = point.plus(vector(manifold.solverContactPoint(i) ?? NOWHERE).times(share / points));
      }
      if (points === 0) return;
      weight += share;
      normal = normal.plus(vector(manifold.normal()).times(flipped ? -share : share));
    });
    if (weight === 0 || !Number.isFinite(point.length() + impulse)) return undefined;
    return { point: point.times(1 / weight), normal: normal.normalized(), impulse, gap };
  }
}

function closingSpeed({ first, second }: Pair, { point, normal }: Contact): number {
  if (first.owner.settings.type !== "dynamic" && second.owner.settings.type !== "dynamic") return 0;
  const [mine, theirs] = [first, second].map(({ owner }) => vector(owner.body.velocityAtPoint(point)));
  return mine.minus(theirs).dot(normal);
}

/** The newtons with which a dynamic body leans on one that is not. */
function weightOn({ first, second }: Pair, normal: Vec3, gravity: Point): number {
  const [one, other] = [first, second].map(({ owner }) => owner.settings.type === "dynamic");
  if (one === other) return 0;
  const { body, settings } = (one ? first : second).owner;
  return Math.max(vector(gravity).dot(normal) * (one ? 1 : -1) * settings.gravityScale, 0) * body.mass();
}
