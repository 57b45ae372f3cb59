// Lua's patterns, matched by backtracking over binary strings, with a limit on the steps of one search.
import { EcsError } from "../../../core/errors.js";
import { LIMITS } from "../../../core/limits.js";
import { grouped } from "../../../core/words.js";
import type { Vm } from "../../vm.js";
import { type Item, type Pattern, Sort } from "./pattern.js";

const NO_MATCH = -1;
const OPEN = -1;
const POSITION = -2;
const MOST_CAPTURES = 32;
const DEEPEST = 200;
const STEPS_PER_CHARGE = 4096;

export class Matcher {
  /** Where the latest match starts and ends. */
  start = 0;
  end = NO_MATCH;
  captureCount = 0;
  /** For each capture its start, and then a length, OPEN or POSITION. */
  private readonly spans: number[] = [0, 0, 0, 0, 0, 0];
  private steps = 0;
  private paidSteps = 0;

  constructor(
    private readonly vm: Vm,
    readonly subject: string,
    private readonly pattern: Pattern,
    private readonly anchored = pattern.anchored,
  ) {}

  /** Finds the first match that starts at `from` or later, and does not end where the one before it did. */
  search(from: number): boolean {
    const { subject, pattern, anchored } = this;
    if (from > subject.length) return false;
    const first = pattern.after(anchored ? pattern.start : pattern.literalStart);
    const last = anchored ? from : subject.length;
    let found = false;
    for (let start = from; start <= last && !found; start++) {
      if (first.sort === Sort.One && !anchored) start = this.skip(start, first.set, 0);
      this.captureCount = 0;
      const end = this.match(start, first, 0);
      found = end !== NO_MATCH && end !== this.end;
      if (found) this.start = start;
      if (found) this.end = end;
    }
    this.vm.charge(this.steps - this.paidSteps);
    this.steps = this.paidSteps = 0;
    return found;
  }

  /** Capture `i` of the latest match. A pattern with none captures the whole match. */
  capture(i: number): string | number {
    if (i >= this.captureCount) {
      if (i > 0) throw new EcsError(`invalid capture index %${i + 1}`);
      return this.subject.slice(this.start, this.end);
    }
    const from = this.spans[2 * i];
    const length = this.spans[2 * i + 1];
    if (length === OPEN) throw new EcsError("unfinished capture");
    return length === POSITION ? from + 1 : this.subject.slice(from, from + length);
  }

  captures(): (string | number)[] {
    const values = [this.capture(0)];
    for (let i = 1; i < this.captureCount; i++) values.push(this.capture(i));
    return values;
  }

  private step(count: number): void {
    this.steps += count;
    if (this.steps - this.paidSteps >= STEPS_PER_CHARGE) this.pay();
  }

  private pay(): void {
    if (this.steps > LIMITS.patternSteps)
      throw new EcsError(
        `pattern too slow: one match may take ${grouped(LIMITS.patternSteps)} steps; anchor it with ^, or use fewer repeats such as .* and .-`,
      );
    const unpaid = this.steps - this.paidSteps;
    this.paidSteps = this.steps;
    this.vm.charge(unpaid);
  }

  /** The first place from `from` on whose byte does not have this mark in the set. */
  private skip(from: number, set: Uint8Array, mark: number): number {
    const { subject } = this;
    let s = from;
    while (s < subject.length && set[subject.charCodeAt(s)] === mark) s++;
    this.step((s - from) >> 2);
    return s;
  }

  private takes(s: number, { set }: Item): boolean {
    return s < this.subject.length && set[this.subject.charCodeAt(s)] === 1;
  }

  /** Where a match of the items from `first` on, starting at `start`, ends. */
  private match(start: number, first: Item, depth: number): number {
    if (depth >= DEEPEST) throw new EcsError("pattern too complex");
    const { pattern, subject } = this;
    for (let s = start, item = first; ; item = pattern.after(item)) {
      this.step(1);
      switch (item.sort as number) {
        case 0 satisfies Sort.One:
          s = this.takes(s, item) ? s + 1 : NO_MATCH;
          break;
        case 1 satisfies Sort.Optional:
        case 2 satisfies Sort.Longest:
          for (let end = this.farthest(s, item); end > s; end--) {
            const result = this.match(end, pattern.after(item), depth + 1);
            if (result !== NO_MATCH) return result;
          }
          break;
        case 3 satisfies Sort.Shortest:
          for (; this.takes(s, item); s++) {
            const result = this.match(s, pattern.after(item), depth + 1);
            if (result !== NO_MATCH) return result;
          }
          break;
        case 4 satisfies Sort.OpenCapture:
        case 5 satisfies Sort.PositionCapture:
          return this.openCapture(s, item, depth);
        case 6 satisfies Sort.CloseCapture:
          return this.closeCapture(s, item, depth);
        case 7 satisfies Sort.Balanced:
          s = this.balanced(s, item);
          break;
        case 8 satisfies Sort.Frontier:
          if (item.set[subject.charCodeAt(s - 1) || 0] === 1 || item.set[subject.charCodeAt(s) || 0] === 0)
            return NO_MATCH;
          break;
        case 9 satisfies Sort.Repeated:
          s = this.repeatedCapture(s, item.first);
          break;
        default:
          return item.sort === Sort.EndOfPattern || s === subject.length ? s : NO_MATCH;
      }
      if (s === NO_MATCH) return NO_MATCH;
    }
  }

  private farthest(s: number, item: Item): number {
    if (item.sort === Sort.Longest) return this.skip(s, item.set, 1);
    return this.takes(s, item) ? s + 1 : s;
  }

  private openCapture(s: number, item: Item, depth: number): number {
    if (this.captureCount >= MOST_CAPTURES) throw new EcsError("too many captures");
    this.spans[2 * this.captureCount] = s;
    this.spans[2 * this.captureCount++ + 1] = item.sort === Sort.PositionCapture ? POSITION : OPEN;
    const result = this.match(s, this.pattern.after(item), depth + 1);
    if (result === NO_MATCH) this.captureCount--;
    return result;
  }

  private closeCapture(s: number, item: Item, depth: number): number {
    const { spans } = this;
    let i = this.captureCount - 1;
    while (i >= 0 && spans[2 * i + 1] !== OPEN) i--;
    if (i < 0) throw new EcsError("invalid pattern capture");
    spans[2 * i + 1] = s - spans[2 * i];
    const result = this.match(s, this.pattern.after(item), depth + 1);
    if (result === NO_MATCH) spans[2 * i + 1] = OPEN;
    return result;
  }

  private repeatedCapture(s: number, i: number): number {
    if (i < 0 || i >= this.captureCount || this.spans[2 * i + 1] === OPEN)
      throw new EcsError(`invalid capture index %${i + 1}`);
    const [from, length] = [this.spans[2 * i], this.spans[2 * i + 1]];
    if (length === POSITION) return NO_MATCH;
    this.step(length >> 3);
    return this.subject.startsWith(this.subject.slice(from, from + length), s) ? s + length : NO_MATCH;
  }

  private balanced(from: number, { first: open, second: close }: Item): number {
    if (this.subject.charCodeAt(from) !== open) return NO_MATCH;
    for (let s = from + 1, level = 1; s < this.subject.length; s++) {
      this.step(1);
      const c = this.subject.charCodeAt(s);
      if (c === close && --level === 0) return s + 1;
      if (c === open && c !== close) level++;
    }
    return NO_MATCH;
  }
}
