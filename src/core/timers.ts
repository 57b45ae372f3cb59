// A binary heap ordered by due time, then by age. Time here is counted in ticks since the world was
// made, which a load does not change, so a pending wait keeps its remaining length.
import { EcsError } from "./errors.js";
import { kindsToBlame } from "./limit-blame.js";
import { LIMITS } from "./limits.js";

/** Ticks a second. */
export const TICK_RATE = Object.freeze({ usual: 60, least: 0.001, most: 1_000_000 });

/** Game seconds for each real second. */
export const TIME_SCALE = Object.freeze({ least: 0, most: 1000 });

/** Absorbs rounding, as in 0.1 * 60, so that a wait is not a tick late. */
export const TOLERANCE = 1e-7;

/** How many ticks pass before a timer of this length fires. */
export function wholeTicks(ticks: number): number {
  return Math.max(1, Math.ceil(ticks - TOLERANCE));
}

/** The length of a run. It is rounded up as a wait is, so that a run of S seconds sees the end of `wait(S)`. */
export function ticksIn(seconds: number, tickRate: number = TICK_RATE.usual): number {
  return seconds === 0 ? 0 : Math.min(wholeTicks(seconds * tickRate), Number.MAX_SAFE_INTEGER);
}

export class Timer {
  due = 0;
  serial = 0;
  /** Its place in the heap; -1 when not pending. */
  index = -1;

  constructor(
    readonly fire: () => void,
    /** Timers of one kind, such as one line of a script, are dropped together when they flood the queue. */
    readonly kind: unknown,
    readonly onDropped: () => void,
  ) {}
}

export class Timers {
  private readonly heap: Timer[] = [];
  private serial = 0;
  now = 0;

  get pending(): number {
    return this.heap.length;
  }

  /** Fires `timer` after that many ticks, and never before the next. */
  start(timer: Timer, ticks: number): void {
    this.checkRoom();
    this.renew(timer);
    this.startAt(timer, this.now + Math.max(ticks, 1), false);
  }

  /** Starts a timer that has just fired again, measured from when it was due, so that it does not drift. It keeps its age. */
  repeat(timer: Timer, ticks: number): void {
    this.startAt(timer, timer.due + ticks, false);
  }

  /** Throws unless one more may be started. */
  checkRoom(): void {
    if (this.heap.length >= LIMITS.timers) this.stopFlood();
  }

  /** Makes it the youngest. */
  renew(timer: Timer): void {
    timer.serial = this.serial++;
  }

  /** Unless `thisTick`, it fires no sooner than the next. */
  startAt(timer: Timer, due: number, thisTick: boolean): void {
    timer.due = thisTick ? due : Math.max(due, this.now + 2 * TOLERANCE);
    this.heap.push(timer);
    this.settle(timer, this.heap.length - 1);
  }

  cancel(timer: Timer): void {
    if (timer.index < 0) return;
    const last = this.heap.pop() as Timer;
    if (last !== timer) this.settle(last, timer.index);
    timer.index = -1;
  }

  beginTick(): void {
    this.now++;
  }

  /** Fires the next timer that is due, and returns whether there was one. */
  fireNext(): boolean {
    if (this.heap.length === 0 || this.heap[0].due > this.now + TOLERANCE) return false;
    const timer = this.heap[0];
    this.cancel(timer);
    timer.fire();
    return true;
  }

  private stopFlood(): never {
    const kinds = kindsToBlame(this.heap, ({ kind }) => kind, LIMITS.timers);
    const flood = this.heap.filter(({ kind }) => kinds.has(kind));
    for (const timer of flood) {
      this.cancel(timer);
      timer.onDropped();
    }
    const dropped = flood.length > 0 ? `; the ${flood.length} that flooded the queue were cancelled` : "";
    throw new EcsError(`past the limit of ${LIMITS.timers} pending timers and waits${dropped}`);
  }

  /** Puts `timer` in the hole at `start`, moved up or down to where it belongs. */
  private settle(timer: Timer, start: number): void {
    const { heap } = this;
    let at = start;
    const moveFrom = (from: number): void => {
      heap[at] = heap[from];
      heap[at].index = at;
      at = from;
    };
    while (at > 0 && earlier(timer, heap[(at - 1) >> 1])) moveFrom((at - 1) >> 1);
    for (let child = 2 * at + 1; child < heap.length; child = 2 * at + 1) {
      if (child + 1 < heap.length && earlier(heap[child + 1], heap[child])) child++;
      if (!earlier(heap[child], timer)) break;
      moveFrom(child);
    }
    heap[at] = timer;
    timer.index = at;
  }
}

function earlier(a: Timer, b: Timer): boolean {
  return Math.abs(a.due - b.due) > TOLERANCE ? a.due < b.due : a.serial < b.serial;
}
