// Lua's patterns, matched by backtracking over binary strings, with a limit on the steps of one search.
import type { global_State } from "#fengari";
import { EcsError } from "../../core/errors.js";
import { LIMITS } from "../../core/limits.js";
import { grouped } from "../../core/words.js";
import { binary, integer, type Value } from "../values.js";

export const NO_MATCH = -1;
const OPEN = -1;
const POSITION = -2;
const MOST_CAPTURES = 32;
const DEEPEST = 200;
const STEPS_PER_CHARGE = 4096;

const code = (character: string): number => character.charCodeAt(0);
const [PERCENT, DOT, CARET, DASH, OPEN_SET, CLOSE_SET] = [..."%.^-[]"].map(code);
const [STAR, PLUS, QUESTION, OPEN_GROUP, CLOSE_GROUP, DOLLAR] = [..."*+?()$"].map(code);

/** Whether byte `c` is in the class `%letter`. Any other escaped character stands for itself. */
function inClass(c: number, letter: number): boolean {
  const digit = c >= 48 && c <= 57;
  const alphabetic = (c | 32) >= 97 && (c | 32) <= 122;
  let inside: boolean;
  switch (String.fromCharCode(letter | 32)) {
    case "a":
      inside = alphabetic;
      break;
    case "c":
      inside = c < 32 || c === 127;
      break;
    case "d":
      inside = digit;
      break;
    case "g":
      inside = c > 32 && c < 127;
      break;
    case "l":
      inside = c >= 97 && c <= 122;
      break;
    case "p":
      inside = c > 32 && c < 127 && !digit && !alphabetic;
      break;
    case "s":
      inside = c === 32 || (c >= 9 && c <= 13);
      break;
    case "u":
      inside = c >= 65 && c <= 90;
      break;
    case "w":
      inside = digit || alphabetic;
      break;
    case "x":
      inside = digit || ((c | 32) >= 97 && (c | 32) <= 102);
      break;
    case "z":
      inside = c === 0;
      break;
    default:
      return c === letter;
  }
  return inside === letter >= 97;
}

/** `s` is an index into the subject and `p` one into the pattern. A match gives the index where it ends. */
export class Matcher {
  private captureCount = 0;
  private readonly starts: number[] = [];
  /** A length, OPEN or POSITION for each capture. */
  private readonly lengths: number[] = [];
  private steps = 0;
  private paidSteps = 0;

  constructor(
    private readonly g: global_State,
    readonly subject: string,
    private readonly pattern: string,
  ) {}

  /** Matches the pattern from `p` on at exactly `s`. */
  matchAt(s: number, p: number): number {
    this.captureCount = 0;
    return this.match(s, p, 0);
  }

  /** Ends one search: pays for its steps, and starts the count again. */
  settle(): void {
    const unpaid = this.steps - this.paidSteps;
    this.steps = this.paidSteps = 0;
    this.g.spend(unpaid);
  }

  /** Capture `i` of the match from `start` to `end`. A pattern with none captures the whole match. */
  capture(i: number, start: number, end: number): Value {
    if (i >= this.captureCount) {
      if (i > 0) throw new EcsError(`invalid capture index %${i + 1}`);
      return binary(this.subject.slice(start, end));
    }
    const [from, length] = [this.starts[i], this.lengths[i]];
    if (length === OPEN) throw new EcsError("unfinished capture");
    return length === POSITION ? integer(from + 1) : binary(this.subject.slice(from, from + length));
  }

  captures(start: number, end: number, atLeast = 1): Value[] {
    const values: Value[] = [];
    for (let i = 0; i < Math.max(this.captureCount, atLeast); i++) values.push(this.capture(i, start, end));
    return values;
  }

  private step(count: number): void {
    this.steps += count;
    const unpaid = this.steps - this.paidSteps;
    if (unpaid < STEPS_PER_CHARGE) return;
    if (this.steps > LIMITS.patternSteps)
      throw new EcsError(
        `pattern too slow: one match may take ${grouped(LIMITS.patternSteps)} steps; anchor it with ^, or use fewer repeats such as .* and .-`,
      );
    this.paidSteps = this.steps;
    this.g.spend(unpaid);
  }

  private at(p: number): number {
    return p < this.pattern.length ? this.pattern.charCodeAt(p) : -1;
  }

  private match(start: number, from: number, depth: number): number {
    if (depth >= DEEPEST) throw new EcsError("pattern too complex");
    for (let s = start, p = from; s !== NO_MATCH; ) {
      this.step(1);
      if (p === this.pattern.length) return s;
      const [item, following] = [this.at(p), this.at(p + 1)];
      if (item === OPEN_GROUP) return this.openCapture(s, p, depth);
      if (item === CLOSE_GROUP) return this.closeCapture(s, p, depth);
      if (item === DOLLAR && following === -1) return s === this.subject.length ? s : NO_MATCH;
      if (item === PERCENT && following === code("b")) {
        s = this.balanced(s, p + 2);
        p += 4;
      } else if (item === PERCENT && following === code("f")) {
        if (this.at(p + 2) !== OPEN_SET) throw new EcsError("missing '[' after '%f' in pattern");
        const end = this.itemEnd(p + 2);
        const [before, here] = [this.subject.charCodeAt(s - 1) || 0, this.subject.charCodeAt(s) || 0];
        if (this.inSet(before, p + 2, end) || !this.inSet(here, p + 2, end)) return NO_MATCH;
        p = end;
      } else if (item === PERCENT && following >= 48 && following <= 57) {
        s = this.repeatedCapture(s, following - 49);
        p += 2;
      } else {
        const end = this.itemEnd(p);
        const suffix = this.at(end);
        const fits = this.fits(s, p, end);
        if (suffix === PLUS) return fits ? this.longest(s + 1, p, end, depth) : NO_MATCH;
        if (suffix !== STAR && suffix !== DASH && suffix !== QUESTION) {
          s = fits ? s + 1 : NO_MATCH;
          p = end;
          continue;
        }
        if (fits && suffix === STAR) return this.longest(s, p, end, depth);
        if (fits && suffix === DASH) return this.shortest(s, p, end, depth);
        const taken = fits ? this.match(s + 1, end + 1, depth + 1) : NO_MATCH;
        if (taken !== NO_MATCH) return taken;
        p = end + 1;
      }
    }
    return NO_MATCH;
  }

  /** Where the single-character item at `p` ends. */
  private itemEnd(p: number): number {
    if (this.at(p) === PERCENT) {
      if (this.at(p + 1) === -1) throw new EcsError("malformed pattern (ends with '%')");
      return p + 2;
    }
    if (this.at(p) !== OPEN_SET) return p + 1;
    let end = this.at(p + 1) === CARET ? p + 2 : p + 1;
    do {
      if (end >= this.pattern.length) throw new EcsError("malformed pattern (missing ']')");
      end += this.at(end) === PERCENT ? 2 : 1;
    } while (this.at(end) !== CLOSE_SET);
    this.step((end - p) >> 3);
    return end + 1;
  }

  private fits(s: number, p: number, end: number): boolean {
    if (s >= this.subject.length) return false;
    const [c, item] = [this.subject.charCodeAt(s), this.at(p)];
    if (item === PERCENT) return inClass(c, this.at(p + 1));
    return item === OPEN_SET ? this.inSet(c, p, end) : item === DOT || item === c;
  }

  private inSet(c: number, open: number, end: number): boolean {
    const wanted = this.at(open + 1) !== CARET;
    this.steps += (end - open) >> 3;
    for (let p = wanted ? open + 1 : open + 2; p < end - 1; p++) {
      const item = this.at(p);
      if (item === PERCENT) {
        if (inClass(c, this.at(++p))) return wanted;
      } else if (this.at(p + 1) === DASH && p + 2 < end - 1) {
        p += 2;
        if (item <= c && c <= this.at(p)) return wanted;
      } else if (item === c) return wanted;
    }
    return !wanted;
  }

  private longest(from: number, p: number, end: number, depth: number): number {
    let s = this.at(p) === DOT ? this.subject.length : from;
    for (; this.fits(s, p, end); s++) this.step(1);
    for (; s >= from; s--) {
      const result = this.match(s, end + 1, depth + 1);
      if (result !== NO_MATCH) return result;
    }
    return NO_MATCH;
  }

  private shortest(from: number, p: number, end: number, depth: number): number {
    for (let s = from; ; s++) {
      const result = this.match(s, end + 1, depth + 1);
      if (result !== NO_MATCH || !this.fits(s, p, end)) return result;
    }
  }

  private openCapture(s: number, p: number, depth: number): number {
    if (this.captureCount >= MOST_CAPTURES) throw new EcsError("too many captures");
    const empty = this.at(p + 1) === CLOSE_GROUP;
    this.starts[this.captureCount] = s;
    this.lengths[this.captureCount++] = empty ? POSITION : OPEN;
    const result = this.match(s, empty ? p + 2 : p + 1, depth + 1);
    if (result === NO_MATCH) this.captureCount--;
    return result;
  }

  private closeCapture(s: number, p: number, depth: number): number {
    const i = this.captureCount > 0 ? this.lengths.lastIndexOf(OPEN, this.captureCount - 1) : -1;
    if (i < 0) throw new EcsError("invalid pattern capture");
    this.lengths[i] = s - this.starts[i];
    const result = this.match(s, p + 1, depth + 1);
    if (result === NO_MATCH) this.lengths[i] = OPEN;
    return result;
  }

  private repeatedCapture(s: number, i: number): number {
    if (i < 0 || i >= this.captureCount || this.lengths[i] === OPEN)
      throw new EcsError(`invalid capture index %${i + 1}`);
    const [from, length] = [this.starts[i], this.lengths[i]];
    if (length === POSITION) return NO_MATCH;
    this.step(length >> 3);
    return this.subject.startsWith(this.subject.slice(from, from + length), s) ? s + length : NO_MATCH;
  }

  private balanced(from: number, p: number): number {
    if (p + 1 >= this.pattern.length) throw new EcsError("malformed pattern (missing arguments to '%b')");
    const [open, close] = [this.at(p), this.at(p + 1)];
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
