// Rapier starts a pair when two colliders come within two centimetres. They may never meet, and at a high tick
// rate a hit is spread over several steps. So a pair waits here until its hit is over, and is then told whole.
import type { EventQueue, World } from "@dimforge/rapier3d-deterministic-compat";
import { Vec3 } from "../../core/values/vec3.js";
import type { Point, StepListener, StepSettings } from "../backend.js";
import { vector } from "../frames.js";
import { type Contact, contactOf } from "./contact.js";
import { type ColliderRecord, GAP, type HandleTable, type Pair } from "./records.js";

/** Colliders this near touch, though neither pushes. */
const TOUCHING = 1e-3;

/** A hit is over when the two close slower than this, in m/s, or after this many seconds. */
const CLOSING = 0.03;
const LONGEST_HIT = 0.05;

const NOWHERE = new Vec3();

export class Pairs {
  private readonly waiting = new Set<Pair>();
  /** Those of a collider that was made anew. Each ends with the next step, unless Rapier starts it again. */
  private readonly doubted = new Set<Pair>();
  /** Those that a load started, of which the listener has yet to hear. */
  private readonly unheard = new Set<Pair>();

  constructor(
    private readonly world: World,
    private readonly events: EventQueue,
    private readonly colliders: HandleTable<ColliderRecord>,
  ) {}

  /** Takes in what step number `step` started and stopped, and tells of each hit that is over. */
  report(step: number, settings: StepSettings, listener: StepListener): void {
    if (this.unheard.size > 0) this.tellOfLoaded(settings, listener);
    this.events.drainCollisionEvents((firstHandle, secondHandle, started) => {
      const first = this.colliders.get(firstHandle);
      const second = this.colliders.get(secondHandle);
      if (!first || !second) return;
      const pair = first.pairs.get(second);
      if (started && pair) this.doubted.delete(pair);
      else if (started) this.approach(this.start(first, second), listener);
      else if (pair) this.stop(pair, listener);
    });
    for (const pair of this.doubted) this.stop(pair, listener);
    this.settle(step, settings, listener);
  }

  /** For a step that is part of a load. The listener hears of its pairs in the first real one. */
  takeInSilence(): void {
    this.events.drainCollisionEvents((firstHandle, secondHandle, started) => {
      const [first, second] = [this.colliders.get(firstHandle), this.colliders.get(secondHandle)];
      if (started && first && second && !first.pairs.has(second)) this.unheard.add(this.start(first, second));
    });
  }

  /** After a load: the pairs whose touch was told before the save. */
  resume(touching: readonly (readonly [ColliderRecord, ColliderRecord])[]): void {
    for (const [first, second] of touching) {
      if (!first.pairs.has(second)) this.doubted.add(this.start(first, second));
      const pair = first.pairs.get(second) as Pair;
      pair.told = true;
      this.unheard.delete(pair);
    }
  }

  doubt({ pairs }: ColliderRecord): void {
    for (const pair of pairs.values()) this.doubted.add(pair);
  }

  areTouching(first: ColliderRecord, second: ColliderRecord): boolean {
    const pair = first.pairs.get(second);
    if (!pair?.solid) return true;
    const reach = touchingGap(pair);
    return (first.collider.contactCollider(second.collider, 2 * reach)?.distance ?? Infinity) <= reach;
  }

  private start(first: ColliderRecord, second: ColliderRecord): Pair {
    first.owner.disturbed = second.owner.disturbed = true;
    first.owner.coasting = second.owner.coasting = false;
    const solid = !first.settings.sensor && !second.settings.sensor;
    const pair: Pair = { first, second, solid, told: false, impulse: 0, seconds: 0, point: undefined };
    first.pairs.set(second, pair);
    second.pairs.set(first, pair);
    return pair;
  }

  private approach(pair: Pair, listener: StepListener): void {
    const { first, second } = pair;
    if (!listener.approached(first.id, second.id)) this.tell(pair, NOWHERE, listener);
    else if (pair.solid) this.waiting.add(pair);
    else this.tell(pair, this.pointBetween(first, second), listener);
  }

  /** Sleepers push nothing, so their touch is told as that of a body which was set down at rest. */
  private tellOfLoaded({ gravity, dt }: StepSettings, listener: StepListener): void {
    for (const pair of this.unheard) {
      this.approach(pair, listener);
      const contact = this.waiting.has(pair) ? contactOf(this.world, pair.first, pair.second) : undefined;
      if (!contact || contact.gap > touchingGap(pair)) continue;
      pair.point = contact.point;
      pair.impulse = weightOn(pair, contact.normal, gravity) * dt;
    }
    this.unheard.clear();
  }

  private stop(pair: Pair, listener: StepListener): void {
    if (!pair.told && pair.point) this.tell(pair, pair.point, listener);
    this.drop(pair);
    listener.parted(pair.first.id, pair.second.id);
  }

  drop(pair: Pair): void {
    const { first, second } = pair;
    first.pairs.delete(second);
    second.pairs.delete(first);
    if (this.doubted.size > 0) this.doubted.delete(pair);
    if (this.unheard.size > 0) this.unheard.delete(pair);
    this.waiting.delete(pair);
  }

  private settle(step: number, settings: StepSettings, listener: StepListener): void {
    if (this.waiting.size === 0) return;
    const onMeshes = this.meshImpulses(settings.dt);
    for (const pair of this.waiting) {
      const { first, second } = pair;
      if (!pair.point && first.owner.awakeAt < step - 1 && second.owner.awakeAt < step - 1) continue;
      const contact = contactOf(this.world, first, second);
      const impulse = onMeshes.get(pair) ?? contact?.impulse ?? 0;
      if (contact && impulse > 0) {
        // Holding a body up is no part of the hit, and that share grows with the length of a tick. It is
        // all there is for a body that was set down at rest, which then does not report 0.
        const load = weightOn(pair, contact.normal, settings.gravity) * settings.dt;
        pair.impulse = Math.max(pair.impulse + impulse - load, Math.min(impulse, load), pair.impulse);
      }
      if (contact && (impulse > 0 || contact.gap <= touchingGap(pair))) pair.point ??= contact.point;
      if (!pair.point) continue;
      pair.seconds += settings.dt;
      if (contact && pair.seconds < LONGEST_HIT && closingSpeed(pair, contact) > CLOSING) continue;
      this.waiting.delete(pair);
      this.tell(pair, pair.point, listener);
    }
  }

  pointBetween(first: ColliderRecord, second: ColliderRecord): Point {
    const solved = contactOf(this.world, first, second);
    if (solved) return solved.point;
    // A sensor has no contacts. The larger collider's nearest point to the smaller is in both, or between them.
    const [small, large] = first.extent.outer < second.extent.outer ? [first, second] : [second, first];
    const centre = small.collider.translation();
    const onLarge = large.collider.projectPoint(centre, true)?.point ?? centre;
    return Number.isFinite(onLarge.x + onLarge.y + onLarge.z) ? onLarge : centre;
  }

  /** Rapier merges the contacts with a mesh's triangles, and then shows their impulse only in an event. */
  private meshImpulses(dt: number): Map<Pair, number> {
    const impulses = new Map<Pair, number>();
    this.events.drainContactForceEvents((event) => {
      const second = this.colliders.get(event.collider2());
      const pair = second && this.colliders.get(event.collider1())?.pairs.get(second);
      if (pair && !pair.told) impulses.set(pair, event.totalForceMagnitude() * dt);
    });
    return impulses;
  }

  private tell(pair: Pair, point: Point, listener: StepListener): void {
    pair.told = true;
    listener.touched(pair.first.id, pair.second.id, point, pair.impulse);
  }
}

function touchingGap({ first, second }: Pair): number {
  return first.owner.settings.character || second.owner.settings.character ? GAP * 1.5 : TOUCHING;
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
