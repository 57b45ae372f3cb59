// A pattern as a chain of items. Each is read when a match first reaches it, since in Lua a malformed pattern is an
// error only from there on.
import { EcsError } from "../../../core/errors.js";
import type { Vm } from "../../vm.js";

export enum Sort {
  /** One byte of `set`. */
  One,
  Optional,
  /** `*`, and `+` after a One. */
  Longest,
  Shortest,
  OpenCapture,
  PositionCapture,
  CloseCapture,
  /** `%bxy`, with x and y in `first` and `second`. */
  Balanced,
  Frontier,
  /** `%1`, with the capture's index in `first`. */
  Repeated,
  EndOfSubject,
  EndOfPattern,
}

const ITEM_COST = 10;
const SET_COST = 200;
const MOST_KEPT = 512;
const LONGEST_KEPT = 256;
const NO_BYTES = new Uint8Array(256);

const CLASSES: ReadonlyMap<string, RegExp> = new Map(
  Object.entries({
    a: /[A-Za-z]/,
    c: /[^ -~\x80-\xff]/,
    d: /\d/,
    g: /[!-~]/,
    l: /[a-z]/,
    p: /[!-/:-@[-`{-~]/,
    s: /[\t-\r ]/,
    u: /[A-Z]/,
    w: /[A-Za-z\d]/,
    x: /[\dA-Fa-f]/,
    z: /\0/,
  }),
);

export class Item {
  next: Item | undefined = undefined;

  constructor(
    readonly sort: Sort,
    /** Where the following item starts. */
    readonly end: number,
    /** 1 for each byte that it takes. */
    readonly set: Uint8Array = NO_BYTES,
    readonly first = 0,
    readonly second = 0,
  ) {}
}

/** The patterns and sets that one VM has lately used. */
export class Patterns {
  private readonly patterns = new Map<string, Pattern>();
  private readonly sets = new Map<string, Uint8Array>();

  constructor(readonly vm: Vm) {}

  of(source: string): Pattern {
    return this.patterns.get(source) ?? keep(this.patterns, source, new Pattern(this, source));
  }

  /** The bytes that one character, class or set of a pattern takes. */
  set(source: string): Uint8Array {
    const known = this.sets.get(source);
    if (known) return known;
    this.vm.charge(SET_COST + source.length);
    const set = new Uint8Array(256);
    if (source === ".") set.fill(1);
    else if (source.length === 1) set[source.charCodeAt(0)] = 1;
    else if (source[0] === "%") addClass(set, source[1]);
    else this.addMembers(set, source);
    return keep(this.sets, source, set);
  }

  private addMembers(set: Uint8Array, source: string): void {
    const negated = source[1] === "^";
    const classes = new Set<string>();
    for (let p = negated ? 2 : 1; p < source.length - 1; p++) {
      const code = source.charCodeAt(p);
      if (source[p] === "%") classes.add(source[++p]);
      else if (source[p + 1] === "-" && p + 2 < source.length - 1) {
        p += 2;
        set.fill(1, code, source.charCodeAt(p) + 1);
      } else set[code] = 1;
    }
    for (const letter of classes) addClass(set, letter);
    for (let code = 0; negated && code < 256; code++) set[code] ^= 1;
  }
}

function keep<Made>(kept: Map<string, Made>, source: string, made: Made): Made {
  if (kept.size >= MOST_KEPT) kept.clear();
  if (source.length <= LONGEST_KEPT) kept.set(source, made);
  return made;
}

/** Any other escaped character stands for itself. */
function addClass(set: Uint8Array, letter: string): void {
  const members = CLASSES.get(letter.toLowerCase());
  if (members === undefined) set[letter.charCodeAt(0)] = 1;
  for (let code = 0; members && code < 256; code++) {
    if (members.test(String.fromCharCode(code)) === letter >= "a") set[code] = 1;
  }
}

export class Pattern {
  readonly anchored: boolean;
  /** Whether it has no special character. */
  readonly plain: boolean;
  /** Stand before the first item: with a leading ^ as an anchor, and with it as a character, as `gmatch` has it. */
  readonly start: Item;
  readonly literalStart: Item;

  constructor(
    private readonly patterns: Patterns,
    readonly source: string,
  ) {
    this.anchored = source.startsWith("^");
    this.plain = !/[\^$*+?.([%-]/.test(source);
    this.literalStart = new Item(Sort.EndOfPattern, 0);
    this.start = this.anchored ? new Item(Sort.EndOfPattern, 1) : this.literalStart;
  }

  after(item: Item): Item {
    item.next ??= this.read(item.end);
    return item.next;
  }

  private read(p: number): Item {
    const { source } = this;
    const [here, following] = [source[p], source[p + 1]];
    this.patterns.vm.charge(ITEM_COST);
    if (here === undefined) return new Item(Sort.EndOfPattern, p);
    if (here === "(")
      return following === ")" ? new Item(Sort.PositionCapture, p + 2) : new Item(Sort.OpenCapture, p + 1);
    if (here === ")") return new Item(Sort.CloseCapture, p + 1);
    if (here === "$" && following === undefined) return new Item(Sort.EndOfSubject, p + 1);
    if (here === "%" && following === "b") {
      if (p + 3 >= source.length) throw new EcsError("malformed pattern (missing arguments to '%b')");
      return new Item(Sort.Balanced, p + 4, NO_BYTES, source.charCodeAt(p + 2), source.charCodeAt(p + 3));
    }
    if (here === "%" && following === "f") {
      if (source[p + 2] !== "[") throw new EcsError("missing '[' after '%f' in pattern");
      const end = this.endOfSet(p + 2);
      return new Item(Sort.Frontier, end, this.patterns.set(source.slice(p + 2, end)));
    }
    if (here === "%" && following >= "0" && following <= "9")
      return new Item(Sort.Repeated, p + 2, NO_BYTES, Number(following) - 1);
    return this.readRepeat(p);
  }

  private readRepeat(p: number): Item {
    const end = this.endOfSet(p);
    const set = this.patterns.set(this.source.slice(p, end));
    const suffix = this.source[end];
    if (suffix === "*") return new Item(Sort.Longest, end + 1, set);
    if (suffix === "-") return new Item(Sort.Shortest, end + 1, set);
    if (suffix === "?") return new Item(Sort.Optional, end + 1, set);
    const one = new Item(Sort.One, end, set);
    if (suffix === "+") one.next = new Item(Sort.Longest, end + 1, set);
    return one;
  }

  /** Where the character, class or set at `p` ends. */
  private endOfSet(p: number): number {
    const { source } = this;
    if (source[p] === "%" && p + 1 >= source.length) throw new EcsError("malformed pattern (ends with '%')");
    if (source[p] !== "[") return source[p] === "%" ? p + 2 : p + 1;
    let end = source[p + 1] === "^" ? p + 2 : p + 1;
    do {
      if (end >= source.length) throw new EcsError("malformed pattern (missing ']')");
      end += source[end] === "%" ? 2 : 1;
    } while (source[end] !== "]");
    return end + 1;
  }
}
