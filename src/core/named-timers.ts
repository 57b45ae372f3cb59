// Timers that a save can hold, since they only emit a name. Each counts whole ticks and keeps the fraction apart, so
// that the ticks it has left are the same number however long the process has run.
import type { Entity } from "./entities/entity-table.js";
import type { EntityRecord } from "./entities/record.js";
import { EcsError } from "./errors.js";
import { checkNumber } from "./schema/check.js";
import type { Link, Signal } from "./signals/signal.js";
import { Timer, type Timers, TOLERANCE } from "./timers.js";
import { describeValue } from "./values/data.js";

/** Some thirty years, so that the ticks stay exact at any tick rate. */
export const MOST_SECONDS = 1e9;

/** The named timers of a world, or of one entity. */
export interface TimerOwner {
  readonly sig_timer: Signal<[name: string]>;
  /** Fires `sig_timer` after that long, and with `repeats` again and again. It replaces the timer of that name. */
  setTimer(name: string, seconds: number, repeats?: boolean): void;
  /** Returns whether there was one. */
  cancelTimer(name: string): boolean;
}

/** @internal */
export interface TimerState {
  /** None for the world's own. */
  readonly owner: EntityRecord | undefined;
  readonly name: string;
  /** Until it is due. Not above 0 if that is in the tick which is running. */
  readonly ticks: number;
  /** In seconds, if it repeats. */
  readonly every: number | undefined;
}

interface NamedTimer extends Omit<TimerState, "ticks"> {
  readonly timer: Timer;
  /** It is due at `tick` of the queue's clock, less the fraction `early`. */
  tick: number;
  early: number;
}

/** @internal */
export class NamedTimers {
  /** Oldest first, which is their order when they are due together. */
  private readonly all = new Set<NamedTimer>();
  private readonly byOwner = new Map<Entity | undefined, { byName: Map<string, NamedTimer>; tie: Link | undefined }>();
  private restoredAt = -1;

  constructor(
    private readonly queue: Timers,
    private readonly tickRate: number,
    private readonly worldSignal: Signal<[name: string]>,
  ) {}

  set(owner: EntityRecord | undefined, name: string, seconds: number, repeats = false): void {
    checkName(name);
    checkNumber(`the seconds of timer '${name}'`, seconds, 0, MOST_SECONDS);
    if (typeof repeats !== "boolean") {
      throw new EcsError(`'repeats' of timer '${name}' must be true or false, got ${describeValue(repeats)}`);
    }
    this.queue.checkRoom();
    this.add({ owner, name, ticks: this.ticksIn(seconds), every: repeats ? seconds : undefined }, false);
  }

  cancel(owner: EntityRecord | undefined, name: string): boolean {
    checkName(name);
    const named = this.byOwner.get(owner?.entity)?.byName.get(name);
    if (named) this.remove(named);
    return named !== undefined;
  }

  has(owner: EntityRecord | undefined, name: string): boolean {
    return this.byOwner.get(owner?.entity)?.byName.has(name) ?? false;
  }

  /** All of them, or those of one entity. */
  list(entity?: Entity): TimerState[] {
    const chosen = entity === undefined ? this.all : (this.byOwner.get(entity)?.byName.values() ?? []);
    return Array.from(chosen, (named) => {
      const { owner, name, every } = named;
      return { owner, name, ticks: this.ticksLeft(named), every };
    });
  }

  get count(): number {
    return this.all.size;
  }

  clear(): void {
    for (const named of this.all) this.remove(named);
  }

  /** For a load. One that is due fires in this very tick, but only once, as its handler may load the same save again. */
  restore(states: readonly TimerState[]): void {
    const mayBeDue = this.restoredAt !== this.queue.now;
    this.restoredAt = this.queue.now;
    for (const state of states) this.add(state, mayBeDue);
  }

  private add({ owner, name, ticks, every }: TimerState, mayBeDue: boolean): void {
    this.cancel(owner, name);
    const timer = new Timer(
      () => this.fire(named),
      name,
      () => this.remove(named),
    );
    const named: NamedTimer = { owner, name, every, timer, tick: 0, early: 0 };
    let owned = this.byOwner.get(owner?.entity);
    if (!owned) {
      const byName = new Map<string, NamedTimer>();
      const endAll = (): void => {
        for (const other of byName.values()) this.remove(other);
      };
      owned = { byName, tie: owner?.tie(endAll) };
      this.byOwner.set(owner?.entity, owned);
    }
    owned.byName.set(name, named);
    this.all.add(named);
    this.queue.renew(timer);
    this.schedule(named, ticks, mayBeDue);
  }

  private schedule(named: NamedTimer, ticks: number, mayBeDue: boolean): void {
    const whole = Math.ceil(ticks - TOLERANCE);
    named.tick = this.queue.now + whole;
    named.early = whole - ticks < TOLERANCE ? 0 : whole - ticks;
    this.queue.startAt(named.timer, named.tick - named.early, mayBeDue);
  }

  private fire(named: NamedTimer): void {
    const { owner, name, every } = named;
    if (every === undefined) this.remove(named);
    else this.schedule(named, this.ticksLeft(named) + this.ticksIn(every), false);
    (owner ? owner.timer : this.worldSignal)?.emit(name);
  }

  private remove(named: NamedTimer): void {
    const key = named.owner?.entity;
    const owned = this.byOwner.get(key);
    this.queue.cancel(named.timer);
    this.all.delete(named);
    owned?.byName.delete(named.name);
    if (owned?.byName.size !== 0) return;
    this.byOwner.delete(key);
    owned.tie?.disconnect();
  }

  private ticksLeft({ tick, early }: NamedTimer): number {
    return tick - this.queue.now - early;
  }

  /** Nothing fires twice in a tick, so a shorter time is the same as one tick. */
  private ticksIn(seconds: number): number {
    return Math.max(seconds * this.tickRate, 1);
  }
}

function checkName(name: string): void {
  if (typeof name === "string" && name !== "") return;
  throw new EcsError(`a timer's name must be a string that is not empty, got ${describeValue(name)}`);
}
