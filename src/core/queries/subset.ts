// Those of a query's members that pass a further test. Nothing keeps it up to date, so one that is dropped costs
// nothing: when asked, it tests again the slots that its logs name, or all of them if that is less work.
import { LogReader, type SlotLog } from "../storage/slot-log.js";
import type { OrderedSlots } from "./ordered-slots.js";

export interface Test {
  passes(slot: number): boolean;
  /** Every slot that passes is among these. */
  candidates(): ArrayLike<number>;
  /** How many that would be. */
  candidateCount(): number;
}

export class Subset {
  private readonly readers: LogReader[];
  private stale = true;

  constructor(
    private readonly passing: OrderedSlots,
    logs: readonly SlotLog[],
    private readonly test: Test,
  ) {
    this.readers = logs.map((log) => new LogReader(log));
  }

  current(): OrderedSlots {
    const { readers, passing, test } = this;
    let pending = 0;
    for (let i = 0; i < readers.length; i++) pending += readers[i].pending;
    if (pending === 0 && !this.stale) return passing;
    if (!this.stale && pending < test.candidateCount() && readers.every((log) => log.replay(this.retest)))
      return passing;
    this.empty();
    const candidates = test.candidates();
    for (let i = 0; i < candidates.length; i++) if (test.passes(candidates[i])) passing.enter(candidates[i]);
    return passing;
  }

  /** For a change that no log tells of. */
  invalidate(): void {
    this.stale = true;
  }

  /** For when nothing passes. */
  empty(): void {
    const { passing, readers } = this;
    for (let i = 0; i < readers.length; i++) readers[i].skip();
    this.stale = false;
    if (passing.members.size === 0) return;
    passing.members.clear();
    passing.reorder();
  }

  // One that still passes leaves and enters, since its slot may hold another entity by now.
  private readonly retest = (slot: number): void => {
    if (this.passing.members.has(slot)) this.passing.leave(slot);
    if (this.test.passes(slot)) this.passing.enter(slot);
  };
}
