// Lua burns `fuel`, and calls `poll` when it finds it gone. Fuel is handed out in slices that never reach past the
// running code's deadline, so a spent budget is noticed at once, and again at each check until the run has ended.
import { EcsError } from "../../core/errors.js";
import { LIMITS } from "../../core/limits.js";
import { grouped } from "../../core/words.js";

export const SLICE = 50_000;
const MOST_RESERVE = 2 ** 29;
const NESTED_SHARE = 4;
/** A function that has passed the limit this often gets only a share of it, since a hundred entities may each run it. */
const TOLERATED_OVERRUNS = 3;
const SUSPECT_SHARE = 0.01;
const LEAST_SUSPECT_LIMIT = 1_000_000;

/** Unwinds Lua past every pcall. JavaScript that catches one on its way should throw it on. */
export class Halt extends EcsError {
  override name = "Halt";
}

/** A halt for a spent budget, which ends one run. */
export class Overrun extends Halt {}

export class Budget {
  /** How many runs are in progress, one inside the other. */
  depth = 0;
  /** The most fuel between two polls. */
  slice = SLICE;
  private granted = 0;
  /** The count of instructions at which the innermost run is over. */
  private deadline = Infinity;
  /** The count at which the runs inside the outermost have used their share. */
  private nestedDeadline = Infinity;
  private nestedLeft = 0;
  /** What is left to each of the runs around the innermost. */
  private readonly paused: number[] = [];
  /** The limit of each run in progress. */
  private readonly limits: number[] = [];
  private overruns: WeakMap<object, number> | undefined = undefined;

  constructor(
    private readonly meter: { fuel: number; reserve: number },
    readonly limit: number,
  ) {}

  /** What a stack overflow burns. */
  get overflowCost(): number {
    return Math.min(this.limit, LIMITS.instructions) >> 4;
  }

  private get spent(): number {
    return this.granted - this.meter.fuel;
  }

  /** How many instructions the innermost run may still have. */
  private get left(): number {
    return (this.depth > 1 ? Math.min(this.deadline, this.nestedDeadline) : this.deadline) - this.spent;
  }

  /** Whether the outermost run must end because of the runs inside it. They end too, and it alone is reported. */
  get nestedSpent(): boolean {
    return this.depth > 1 ? this.spent > this.nestedDeadline : this.depth === 1 && this.nestedLeft < 0;
  }

  /** `code` is what `noteOverrun` would be given. */
  enter(code?: object): void {
    const suspect = this.overruns !== undefined && code && (this.overruns.get(code) ?? 0) >= TOLERATED_OVERRUNS;
    const limit = suspect
      ? Math.min(this.limit, Math.max(Math.floor(this.limit * SUSPECT_SHARE), LEAST_SUSPECT_LIMIT))
      : this.limit;
    const spent = this.spent;
    if (this.depth === 0) this.nestedLeft = NESTED_SHARE * this.limit;
    else this.paused[this.depth] = this.deadline - spent;
    if (this.depth === 1) this.nestedDeadline = spent + this.nestedLeft;
    this.limits[this.depth++] = limit;
    this.deadline = spent + limit;
    this.setFuel(Math.min(this.meter.fuel, this.left));
  }

  /** Starts the run in progress afresh, as `leave` and `enter` would. It must be the outermost. */
  renew(): void {
    this.nestedLeft = NESTED_SHARE * this.limit;
    this.deadline = this.spent + this.limit;
    this.setFuel(Math.min(this.meter.fuel, this.limit));
  }

  noteOverrun(code: object): void {
    this.overruns ??= new WeakMap();
    this.overruns.set(code, (this.overruns.get(code) ?? 0) + 1);
  }

  leave(): void {
    if (--this.depth === 0) {
      this.deadline = Infinity;
      return;
    }
    const spent = this.spent;
    const left = this.paused[this.depth];
    this.deadline = spent + left;
    if (this.depth === 1) this.nestedLeft = this.nestedDeadline - spent;
    this.setFuel(this.nestedSpent ? -1 : Math.min(this.meter.fuel, this.left));
  }

  /** Hands out the next slice, or throws. */
  refill(): void {
    const left = this.deadline - this.spent;
    const nestedSpent = this.nestedSpent;
    this.setFuel(left < 0 || nestedSpent ? -1 : Math.min(this.left, this.slice));
    if (left >= 0 && !nestedSpent) return;
    const count = grouped(Math.floor(left < 0 ? this.limits[this.depth - 1] : NESTED_SHARE * this.limit));
    const what = left < 0 ? `ran ${count} instructions without a wait` : `set off ${count} instructions of handlers`;
    throw new Overrun(
      `instruction limit reached: the script ${what}. Is this an endless loop? If not, wait() now and then, or raise --max-instructions`,
    );
  }

  /** Makes the next check poll. */
  interrupt(): void {
    this.setFuel(-1);
  }

  private setFuel(fuel: number): void {
    const { meter } = this;
    const whole = Math.max(fuel, -MOST_RESERVE) | 0;
    this.granted += whole - meter.fuel;
    meter.fuel = whole;
    meter.reserve = Math.max(Math.min(this.left - whole, MOST_RESERVE), 0) | 0;
  }
}
