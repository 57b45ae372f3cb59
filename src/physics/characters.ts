// Characters move after the step, among bodies that have already moved. A character's velocity is the sum of its
// walk, its own momentum (from gravity, jumps and impulses), and what its ground carries it by.

import { CHARACTER } from "../components/character.js";
import { COLLISION } from "../components/collision.js";
import { DEGREES, Pose } from "../components/pose.js";
import { type Entity, NO_SLOT, NULL_ENTITY } from "../core/entities/entity-table.js";
import type { Membership } from "../core/queries/membership.js";
import type { Store } from "../core/storage/store.js";
import { Vec3 } from "../core/values/vec3.js";
import type { CharacterOutcome, Placement, StepSettings } from "./backend.js";
import { BOUNDS, boundedPlacement, newPlacement, samePlacement, shortened } from "./bounds.js";
import { offering } from "./compat.js";
import { lacking } from "./features.js";
import { flattened, numbersOf, placedFrom, placedIn, placementFrom, turnedBack, turnedBy, vector } from "./frames.js";
import { holdFrozen } from "./motions.js";
import type { Part } from "./part.js";
import type { Parts } from "./parts.js";

const STILL = new Vec3();
const UP = new Vec3(0, 1, 0);

/** What `character.memory` holds. */
class Memory {
  momentum = STILL;
  /** The velocity that it was last said to have. Any other was written by a script. */
  reported = STILL;
  /** The velocity of its ground under it. It keeps that through a jump. */
  carried = STILL;
  /** Where the body under it was. */
  ground: Placement = newPlacement();

  constructor(stored: unknown) {
    if (!Array.isArray(stored)) return;
    [this.momentum, this.reported, this.carried] = [0, 3, 6].map((at) => capped(new Vec3(...stored.slice(at, at + 3))));
    this.ground = boundedPlacement(placementFrom(stored.slice(9)), this.ground);
  }

  get stored(): readonly number[] {
    const numbers: number[] = [];
    for (const { x, y, z } of [this.momentum, this.reported, this.carried]) numbers.push(x + 0, y + 0, z + 0);
    return numbers.concat(numbersOf(this.ground));
  }
}

export class Characters {
  private readonly members: Membership;
  private readonly landings: { entity: Entity; speed: number }[] = [];
  private readonly pose = new Pose();
  private anyMoved = false;
  private seenWrites = -1;

  constructor(
    private readonly parts: Parts,
    private readonly store: Store,
  ) {
    this.members = parts.world.queries.membership([store], []);
  }

  get busy(): boolean {
    return this.members.members.size > 0 && (this.anyMoved || this.seenWrites !== this.store.writes);
  }

  jump(slot: number, speed: number): void {
    const up = this.upFrom(this.gravityOn(slot));
    this.changeMomentum(slot, (momentum) => flattened(momentum, up).plus(up.times(speed)));
  }

  kick(slot: number, change: Vec3): void {
    this.changeMomentum(slot, (momentum) => momentum.plus(capped(change)));
  }

  /** Moves each by one tick. */
  move(settings: StepSettings): void {
    const { parts } = this;
    const { slots, count } = this.members.slots();
    this.anyMoved = false;
    for (let i = 0; i < count; i++) {
      const part = parts.at(slots[i]);
      if (part?.body?.character) this.moveOne(part, settings);
    }
    this.seenWrites = this.store.writes;
  }

  announce(): void {
    const { store, parts } = this;
    for (const { entity, speed } of this.landings.splice(0)) {
      const slot = parts.world.table.slotOf(entity);
      if (slot !== NO_SLOT && store.has(slot) && !parts.world.halted) store.emit(slot, "sig_landed", [speed]);
    }
  }

  private moveOne(part: Part, { dt, maxSpeed }: StepSettings): void {
    const { parts, store } = this;
    const { collisions } = parts;
    const { slot } = part;
    const backend = offering(parts.backend, "moveCharacter");
    if (!backend) {
      if (this.seenWrites < 0) parts.notices.faults.set("character", lacking("moveCharacter"));
      return;
    }
    const free = (way: Vec3): Vec3 => (part.restraints ? holdFrozen(vector(way), part.restraints.frozen, 0) : way);
    const memory = this.recall(slot);
    const gravity = free(this.gravityOn(slot));
    const up = this.upFrom(gravity);
    const pull = gravity.length();
    const stood = store.columns[CHARACTER.grounded].flags[slot] !== 0;
    const under = stood
      ? parts.at(parts.world.table.slotOf(store.columns[CHARACTER.ground].integers[slot]))
      : undefined;
    const ridden = under ? this.ride(part, under.owner, memory.ground, maxSpeed * dt, up) : this.pose.copy(part.pose);
    const carried = free(vector(ridden).minus(part.pose.position));
    const wanted = free(capped(store.columns[CHARACTER.walk].get(slot) as Vec3, maxSpeed));
    const lift = pull === 0 ? wanted.dot(up) : 0;
    const standing = under !== undefined && pull > 0 && memory.momentum.dot(up) <= 0;

    if (under) memory.carried = carried.times(1 / dt);
    const before = free(memory.momentum.times(1 / (1 + dt * (part.restraints?.linearDamping ?? 0))));
    const grip = Math.sqrt((part.collider?.friction ?? 0) * (under?.collider?.friction ?? 0)) * pull * dt;
    memory.momentum = capped(standing ? slowed(flattened(before, up), grip) : before.plus(gravity.times(dt)), maxSpeed);
    // The mean of the two gives the exact arc, so a jump is as high at any tick rate.
    const own = standing ? memory.momentum : capped(before, maxSpeed).lerp(memory.momentum, 0.5);
    const velocity = under ? own : own.plus(memory.carried);
    const mass = parts.massAt(slot);
    const outcome = backend.moveCharacter(slot, {
      dt,
      up,
      carried,
      carrier: under?.owner.slot,
      across: flattened(velocity.plus(wanted), up).times(dt),
      rise: standing ? 0 : (velocity.dot(up) + lift) * dt,
      standing,
      stepHeight: Math.min(store.columns[CHARACTER.stepHeight].floats[slot], BOUNDS.size) || 0,
      maxSlope: store.columns[CHARACTER.maxSlope].floats[slot] / DEGREES || 0,
      mass,
      weight: mass * pull,
    });

    const moved = free(vector(outcome.moved));
    const ground = outcome.ground === undefined ? undefined : parts.at(outcome.ground);
    if (ground && !stood) {
      const speed = Math.max(-(velocity.dot(up) + lift), 0);
      this.landings.push({ entity: parts.world.table.ids[slot], speed });
    }
    absorb(memory, outcome, up, ground !== undefined, stood);
    const upward = memory.momentum.plus(memory.carried).dot(up) + lift;
    memory.reported = flattened(moved, up)
      .times(1 / dt)
      .plus(up.times(upward));
    if (ground) boundedPlacement(ground.owner.pose, memory.ground);
    Object.assign(ridden, part.pose.position.plus(moved));
    this.anyMoved ||= !samePlacement(ridden, part.pose) || memory.momentum.length() > 0;
    if (!samePlacement(ridden, part.pose)) parts.put(part, ridden);
    this.remember(slot, memory);
    parts.readBack.setVelocity(part, memory.reported);
    parts.readBack.setFields(part, store, [
      [CHARACTER.grounded, ground !== undefined],
      [CHARACTER.ground, ground ? collisions.world.table.ids[ground.slot] : NULL_ENTITY],
    ]);
  }

  /** Its pose after going along with the body under it, which was at `was`. It stays upright. */
  private ride(part: Part, under: Part, was: Placement, farthest: number, up: Vec3): Pose {
    const pose = this.pose.copy(part.pose);
    const now = boundedPlacement(under.pose, newPlacement());
    // A child has been moved by its parent already, and a teleport of either leaves the other behind.
    if (samePlacement(was, now) || part.carrier === under.slot) return pose;
    const to = placedFrom(now, placedIn(was, part.pose));
    if (vector(to).distance(pose.position) > farthest * 1.001) return pose;
    const ahead = flattened(Math.abs(up.z) < 0.7 ? new Vec3(0, 0, 1) : new Vec3(1, 0, 0), up).normalized();
    const turned = flattened(turnedBy(now, turnedBack(was, ahead)), up).normalized();
    const half = ahead.plus(turned).normalized();
    const axis = ahead.cross(half);
    if (axis.length() > 1e-9 && !part.restraints?.frozen[4]) pose.turn(axis.x, axis.y, axis.z, ahead.dot(half));
    return Object.assign(pose, vector(to));
  }

  private changeMomentum(slot: number, change: (momentum: Vec3) => Vec3): void {
    const { collisions, velocities, world } = this.parts;
    const memory = this.recall(slot);
    const momentum = capped(change(memory.momentum), world.maxSpeed);
    memory.reported = memory.reported.plus(momentum.minus(memory.momentum));
    memory.momentum = momentum;
    this.remember(slot, memory);
    this.store.writes++;
    const { x, y, z } = memory.reported;
    collisions.columns[COLLISION.linearVelocity].replace(slot, memory.reported);
    if (velocities.has(slot)) velocities.update(slot, [x, y, z]);
  }

  /** Its memory, with any velocity that a script has written since taken into the momentum. */
  private recall(slot: number): Memory {
    const { collisions, velocities } = this.parts;
    const memory = new Memory(this.store.columns[CHARACTER.memory].references[slot]);
    const thrown = collisions.columns[COLLISION.linearVelocity].get(slot) as Vec3;
    const steered = velocities.has(slot) ? new Vec3(...(velocities.values(slot) as number[])) : memory.reported;
    const written = capped(steered.equals(memory.reported) ? thrown : steered);
    const [x, y, z] = (["x", "y", "z"] as const).map((axis) => {
      if (written[axis] === memory.reported[axis]) return memory.momentum[axis];
      // The share that walking and riding account for is no momentum.
      const rest = memory.reported[axis] - memory.momentum[axis];
      return written[axis] - Math.min(Math.max(written[axis], Math.min(rest, 0)), Math.max(rest, 0));
    });
    memory.momentum = new Vec3(x, y, z);
    memory.reported = written;
    return memory;
  }

  private remember(slot: number, { stored }: Memory): void {
    this.store.columns[CHARACTER.memory].references[slot] = stored;
  }

  private gravityOn(slot: number): Vec3 {
    const { world, collisions } = this.parts;
    const scale = collisions.columns[COLLISION.gravityScale].floats[slot];
    return capped(capped(world.gravity, BOUNDS.factor).times(scale), BOUNDS.factor);
  }

  private upFrom(gravity: Vec3): Vec3 {
    return gravity.length() > 0 ? STILL.minus(gravity).normalized() : UP;
  }
}

/** Takes out of its motion what walls, ceilings and the ground have stopped. */
function absorb(memory: Memory, { normals }: CharacterOutcome, up: Vec3, grounded: boolean, stood: boolean): void {
  for (const met of normals) {
    const normal = vector(met);
    // A steep slope stops no fall, and a wall no jump.
    const against = normal.dot(up) < -0.5 ? STILL.minus(up) : flattened(normal, up).normalized();
    if (memory.momentum.dot(against) < 0) memory.momentum = flattened(memory.momentum, against);
    if (memory.carried.dot(against) < 0) memory.carried = flattened(memory.carried, against);
  }
  if (!grounded) return;
  memory.momentum = flattened(memory.momentum, up);
  if (!stood) memory.carried = STILL;
}

function slowed(velocity: Vec3, by: number): Vec3 {
  const speed = velocity.length();
  return speed > by ? velocity.times(1 - by / speed) : STILL;
}

function capped({ x, y, z }: Vec3, most: number = BOUNDS.speed): Vec3 {
  return vector(shortened(x, y, z, most, { x, y, z }));
}
