import { Cursor } from "../core/queries/cursor.js";
import type { Membership } from "../core/queries/membership.js";
import type { Store } from "../core/storage/store.js";
import type { Phase, World } from "../core/world.js";
import { Collision, isFreeBody, SIMULATION, type Simulation } from "./collision.js";
import { X, Y, Z } from "./pose.js";
import { Transform } from "./transform.js";
import { Velocity } from "./velocity.js";

const POSITION_BITS = (1 << X) | (1 << Y) | (1 << Z);

/** Moves each transform by its velocity, unless physics moves it. */
export class VelocityPhase implements Phase {
  readonly name = "the velocity system";
  private readonly transforms: Store;
  private readonly velocities: Store;
  private readonly collisions: Store;
  private readonly movers: Membership;
  private readonly cursor: Cursor;

  constructor(private readonly world: World) {
    this.transforms = world.stores.get(Transform);
    this.velocities = world.stores.get(Velocity);
    this.collisions = world.stores.get(Collision);
    this.movers = world.queries.membership([this.velocities], []);
    this.cursor = new Cursor(world, this.movers);
  }

  run(dt: number): void {
    if (this.movers.members.size === 0) return;
    const { cursor } = this;
    cursor.open(this.movers.slots());
    while (cursor.index < cursor.list.count && !this.world.halted) this.moveUntilHeard(dt);
    cursor.close();
  }

  busy(): boolean {
    const { slots, count } = this.movers.slots();
    const { columns } = this.velocities;
    const bodies = this.simulation();
    for (let i = 0; i < count; i++) {
      const slot = slots[i];
      if (columns[X].floats[slot] === 0 && columns[Y].floats[slot] === 0 && columns[Z].floats[slot] === 0) continue;
      if (!bodies || !isFreeBody(this.collisions, bodies.characters, slot)) return true;
    }
    return false;
  }

  /** Nothing if there are no bodies. */
  private simulation(): Simulation | undefined {
    return this.collisions.count > 0 ? this.world.context.tryGet(SIMULATION) : undefined;
  }

  /** Stops after the first move that a handler hears of, since that may replace every array held here. */
  private moveUntilHeard(dt: number): void {
    const { cursor, transforms, velocities, collisions } = this;
    const { slots, count } = cursor.list;
    const xs = transforms.columns[X].floats;
    const ys = transforms.columns[Y].floats;
    const zs = transforms.columns[Z].floats;
    const speedsX = velocities.columns[X].floats;
    const speedsY = velocities.columns[Y].floats;
    const speedsZ = velocities.columns[Z].floats;
    const disturbed = !cursor.undisturbed;
    const bodies = this.simulation();
    const characters = bodies?.characters;
    const observed = Boolean(transforms.watched || transforms.signals || transforms.changedAt || transforms.log);
    const start = cursor.index;
    cursor.index = count;
    let anyMoved = false;
    for (let i = start; i < count; i++) {
      const slot = slots[i];
      if ((disturbed && !cursor.stillMatches(slot)) || (bodies && isFreeBody(collisions, characters, slot))) continue;
      const x = xs[slot] + speedsX[slot] * dt;
      const y = ys[slot] + speedsY[slot] * dt;
      const z = zs[slot] + speedsZ[slot] * dt;
      // Zero times anything but a finite number is NaN.
      if (x * 0 + y * 0 + z * 0 !== 0) continue;
      const changed = observed ? (x !== xs[slot] ? 1 : 0) | (y !== ys[slot] ? 2 : 0) | (z !== zs[slot] ? 4 : 0) : 0;
      xs[slot] = x;
      ys[slot] = y;
      zs[slot] = z;
      anyMoved = true;
      if (changed === 0) continue;
      transforms.markChanged(slot);
      if (!transforms.isWatched(slot, POSITION_BITS)) continue;
      cursor.index = i + 1;
      transforms.announceFields(slot, changed);
      return;
    }
    if (anyMoved && !observed) transforms.writes++;
  }
}
