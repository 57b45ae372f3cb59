// Moves a character with Rapier's controller, one purpose a pass: with its ground, out of what has moved into it,
// across, and then up or down. The controller's own steps and snapping are off, since they miss ledges that a round
// shape meets, and so is its riding of platforms, which works only in a pass that hits something.
import type { Collider, KinematicCharacterController, World } from "@dimforge/rapier3d-deterministic-compat";
import { cos } from "../../core/maths/angles.js";
import { Vec3 } from "../../core/values/vec3.js";
import type { CharacterMove, CharacterOutcome } from "../backend.js";
import { norm } from "../bounds.js";
import { flattened, turnedBack, vector } from "../frames.js";
import { spinFrom } from "./impulses.js";
import { layersAgree } from "./layers.js";
import { type BodyRecord, type ColliderRecord, GAP, type HandleTable, placementOf, type Rapier } from "./records.js";

/** It is lifted this far while it walks, so that a pass along the ground does not keep hitting it. */
const LIFT = GAP / 2;
/** A move shorter than this is the rounding of a cast. */
const NOISE = 3e-4;
/** An edge that a round shape rests on must face up at least this much. */
const LEAST_PERCH = 0.1;
/** How far past an edge its top is looked for. */
const PAST_EDGE = 0.01;

const STILL = new Vec3();

interface Hit {
  readonly record: ColliderRecord;
  readonly point: Vec3;
  readonly normal: Vec3;
  /** Where the character was by then. */
  readonly at: Vec3;
}

interface Pass {
  readonly end: Vec3;
  readonly hits: Hit[];
}

export class Walker {
  private readonly controller: KinematicCharacterController;

  constructor(
    private readonly rapier: Rapier,
    private readonly world: World,
    private readonly colliders: HandleTable<ColliderRecord>,
  ) {
    this.controller = world.createCharacterController(GAP);
    this.controller.disableSnapToGround();
  }

  move(record: BodyRecord, move: CharacterMove): CharacterOutcome {
    const idle = move.standing && vector(move.across).length() === 0 && vector(move.carried).length() === 0;
    if (idle && record.restsOn && !record.disturbed && !nearsMovers(record)) {
      return { moved: STILL, ground: record.restsOn.id, normals: [] };
    }
    const { controller, world } = this;
    controller.setUp(move.up);
    controller.setMaxSlopeClimbAngle(move.maxSlope + 1e-3);
    controller.setMinSlopeSlideAngle(move.maxSlope + 1e-3);
    // With no time, the controller sees no platform move.
    world.timestep = 0;
    const stride = new Stride(this.rapier, controller, this.colliders, record.colliders[0], move);
    const outcome = stride.take(idle);
    world.timestep = move.dt;
    record.disturbed = false;
    record.restsOn = outcome.moved === STILL ? stride.ground?.record : undefined;
    return outcome;
  }
}

/** One character's move in one tick. */
class Stride {
  ground: Hit | undefined = undefined;
  private readonly up: Vec3;
  /** The least that a normal may face up, to be walked on. */
  private readonly level: number;
  private readonly start: Vec3;

  constructor(
    private readonly rapier: Rapier,
    private readonly controller: KinematicCharacterController,
    private readonly colliders: HandleTable<ColliderRecord>,
    private readonly own: ColliderRecord,
    private readonly move: CharacterMove,
  ) {
    this.up = vector(move.up);
    this.level = Math.max(cos(move.maxSlope + 1e-3), 1e-3);
    this.start = vector(own.owner.body.translation());
  }

  take(idle: boolean): CharacterOutcome {
    const { move, up, start, own } = this;
    const [carried, across] = [vector(move.carried), vector(move.across)];
    let at = start;
    if (carried.length() > 0) at = this.pass(at, carried, ({ owner }) => owner.id !== move.carrier).end;
    at = this.pass(at, STILL, ({ owner }) => owner.settings.type !== "dynamic").end;
    const { end, hits } = move.standing ? this.walk(at, across) : this.fly(at, across);
    const walls = hits.filter((hit) => !this.bears(hit));
    const still = idle && end.distance(start) < NOISE;
    own.collider.setTranslation(still ? start : end);
    for (const [index, hit] of walls.entries()) {
      if (walls.findIndex(({ record }) => record.owner === hit.record.owner) === index) this.push(hit, across);
    }
    if (this.ground) this.weighOn(this.ground, !still);
    const normals = walls.map(({ normal }) => normal);
    const moved = still ? STILL : end.minus(start);
    if (!Number.isFinite(moved.dot(up))) throw new Error("a character's motion stopped being a number");
    return { moved, ground: this.ground?.record.id, normals };
  }

  private walk(from: Vec3, across: Vec3): Pass {
    const { up, move } = this;
    const lifted = from.plus(up.times(LIFT));
    let way = this.advance(lifted, across);
    // Enough to follow the steepest slope down, or a step.
    const drop = Math.max(move.stepHeight, across.length() * Math.min(1 / this.level, 3)) + GAP + LIFT;
    const blocked = way.hits.some((hit) => hit.normal.dot(up) < this.level && !isLoose(hit, move.mass));
    const step = blocked ? this.stepUp(lifted, across, way.end) : undefined;
    if (step) way = step;
    else this.ground = this.groundBelow(way.end, drop);
    return { end: this.ground?.at ?? way.end.minus(up.times(LIFT)), hits: way.hits };
  }

  /** The way over a ledge, if that gets farther than `reached`. It sets the ground. */
  private stepUp(from: Vec3, across: Vec3, reached: Vec3): Pass | undefined {
    const { up, move } = this;
    const raised = this.pass(from, up.times(move.stepHeight)).end;
    const over = this.pass(raised, across);
    if (over.end.minus(reached).dot(across) <= across.dot(across) * 0.05) return undefined;
    const top = this.groundBelow(over.end, move.stepHeight + GAP + LIFT);
    const base = top && this.groundBelow(from, move.stepHeight + GAP + LIFT);
    if (!top || !base || top.point.minus(base.point).dot(up) > move.stepHeight + GAP / 2) return undefined;
    this.ground = top;
    return over;
  }

  private fly(from: Vec3, across: Vec3): Pass {
    const { up, move } = this;
    const sideways = across.length() > 0 ? this.pass(from, across) : { end: from, hits: [] };
    if (move.rise === 0) {
      if (move.weight === 0) this.ground = this.groundBelow(sideways.end, GAP);
      return sideways;
    }
    const { end, hits } = this.pass(sideways.end, up.times(move.rise));
    if (move.rise < 0) {
      // Wedged between two steep slopes, it stands too, or it could never jump out.
      const wedged = end.minus(sideways.end).dot(up) > move.rise * 0.02 && hits.length > 1;
      this.ground = hits.find((hit) => this.bears(hit)) ?? (wedged ? hits.at(-1) : undefined);
    }
    return { end: this.ground?.at ?? end, hits: [...sideways.hits, ...hits] };
  }

  /** A pass that makes up for what a slope takes of its length, so that it walks as fast uphill. */
  private advance(from: Vec3, across: Vec3): Pass {
    if (across.length() === 0) return { end: from, hits: [] };
    const way = this.pass(from, across);
    const slope = way.hits.at(-1)?.normal.dot(this.up);
    if (slope === undefined || way.hits.some(({ normal }) => normal.dot(this.up) < this.level)) return way;
    const missing = across.minus(flattened(way.end.minus(from), this.up));
    if (missing.length() < NOISE) return way;
    const more = this.pass(way.end, missing.times(Math.min(1 / (slope * slope), 2)));
    return { end: more.end, hits: [...way.hits, ...more.hits] };
  }

  private groundBelow(from: Vec3, reach: number): Hit | undefined {
    const { up } = this;
    const ground = this.pass(from, up.times(-reach)).hits.find((hit) => this.bears(hit));
    // Ground at the foot of a steep slope is reached by sliding, which takes time.
    return ground && flattened(ground.at.minus(from), up).length() < 2 * GAP ? this.levelled(ground) : undefined;
  }

  /** The cast of a shape with a flat base is off by up to a centimetre on a large floor. A ray is exact. */
  private levelled(ground: Hit): Hit {
    const { up, own } = this;
    const { shape, scale } = own.settings;
    if (shape !== "cube" && shape !== "cylinder") return ground;
    const ray = new this.rapier.Ray(ground.at, STILL.minus(up));
    const under = ground.record.collider.castRayAndGetNormal(ray, 2 * own.extent.outer, true);
    if (!under || vector(under.normal).dot(ground.normal) < 0.999) return ground;
    const normal = vector(under.normal);
    const { x, y, z } = turnedBack(placementOf(own.owner.body), normal);
    const [across, along] = [Math.abs(x * scale.x), Math.abs(z * scale.z)];
    const depth = (Math.abs(y * scale.y) + (shape === "cube" ? across + along : norm(across, 0, along))) / 2;
    const error = (depth + GAP) / normal.dot(up) - under.timeOfImpact;
    return Math.abs(error) < 2 * GAP ? { ...ground, at: ground.at.plus(up.times(error)) } : ground;
  }

  /** Whether it can stand there: on a gentle slope, or on the edge of one that it could step onto. */
  private bears({ record, point, normal, at }: Hit): boolean {
    const { up, level } = this;
    const facing = normal.dot(up);
    if (facing >= level) return true;
    const { shape, scale } = this.own.settings;
    const aboveFeet = point.minus(at).dot(up) + (typeof shape === "string" ? Math.abs(scale.y) / 2 : 0);
    if (facing < LEAST_PERCH || aboveFeet > this.move.stepHeight) return false;
    const inward = flattened(normal, up).normalized().times(-PAST_EDGE);
    const ray = new this.rapier.Ray(point.plus(inward).plus(up.times(2 * PAST_EDGE)), STILL.minus(up));
    const top = record.collider.castRayAndGetNormal(ray, 4 * PAST_EDGE, true);
    return top !== null && top.timeOfImpact > 0 && vector(top.normal).dot(up) >= level;
  }

  private pass(from: Vec3, by: Vec3, counts?: (other: ColliderRecord) => boolean): Pass {
    const { controller, own, colliders } = this;
    const stops = ({ handle }: Collider): boolean => {
      const other = colliders.get(handle);
      if (!other || other.owner === own.owner || other.settings.sensor) return false;
      return layersAgree(own.settings, other.settings) && (!counts || counts(other));
    };
    own.collider.setTranslation(from);
    controller.computeColliderMovement(own.collider, by, undefined, undefined, stops);
    const hits: Hit[] = [];
    for (let i = 0, count = controller.numComputedCollisions(); i < count; i++) {
      const hit = controller.computedCollision(i);
      const record = hit?.collider && colliders.get(hit.collider.handle);
      if (!hit || !record) continue;
      const at = from.plus(vector(hit.translationDeltaApplied));
      hits.push({ record, point: vector(hit.witness1), normal: vector(hit.normal1), at });
    }
    return { end: from.plus(vector(controller.computedMovement())), hits };
  }

  /** As in a hit with no bounce, level with the body's centre so that a crate slides and does not tip. */
  private push({ record: { owner }, point, normal }: Hit, across: Vec3): void {
    if (owner.settings.type !== "dynamic") return;
    const { body } = owner;
    const way = flattened(STILL.minus(normal), this.up).normalized();
    const centre = vector(body.worldCom());
    const lever = flattened(point.minus(centre), this.up);
    const at = centre.plus(lever);
    const closing = across.dot(way) / this.move.dt - vector(body.velocityAtPoint(at)).dot(way);
    const give = 1 / this.move.mass + body.invMass() + spinFrom(body, way, at).cross(lever).dot(way);
    if (closing > 0) body.applyImpulseAtPoint(way.times(closing / give), at, true);
  }

  /** No more than the body could hold up, or a character would press a light one through the floor. */
  private weighOn({ record: { owner }, point }: Hit, wakes: boolean): void {
    const { body } = owner;
    if (owner.settings.type !== "dynamic" || (!wakes && body.isSleeping())) return;
    const { weight, mass, dt } = this.move;
    const borne = weight * Math.min((10 * body.mass()) / mass, 1);
    body.applyImpulseAtPoint(this.up.times(-borne * dt), point, wakes);
  }
}

/** Whether it is pushed rather than stepped on. */
function isLoose({ record: { owner } }: Hit, mass: number): boolean {
  return owner.settings.type === "dynamic" && owner.joints.size === 0 && owner.body.mass() <= mass * 10;
}

function nearsMovers({ colliders: [own] }: BodyRecord): boolean {
  for (const [{ owner }, { solid }] of own.pairs) if (solid && owner.settings.type === "dynamic") return true;
  return false;
}
