// Loop-invariant code motion for a host's loop. What no call in the loop changes by itself is read and checked once, in
// a prologue. That runs before the first call, and again after other code has had its turn.

import type { Instruction } from "../bytecode/instruction.js";
import { Cell } from "../functions.js";
import { Table } from "../values.js";
import { Hoisted, type Line, State, Wakefulness } from "./emit/emitter.js";
import { type Atom, FALSE, not, TRUE } from "./emit/expressions.js";
import { Cause } from "./exits.js";
import { forgetOnly, UNHOISTED } from "./feedback.js";
import type { Translation } from "./translation.js";

/** Stands for a cell that is not known while compiling, and so may be any. */
export const ANY_CELL = Symbol("any cell");

/** Stands for a table that is not known while compiling. */
export const ANY_TABLE = Symbol("any table");

/** What Lua code can assign: a field of this name in any table, any part of one table, or a cell. */
export type Location = string | Table | typeof ANY_TABLE | Cell | typeof ANY_CELL;

/** Each copy makes the unit longer. */
const MAX_COPIES = 5;

export class Prologue {
  private readonly lines: Line[] = [];
  private readonly state = new State();
  private readonly read = new Set<Location>();
  /** What the loop assigns. It lasts from one pass to the next. */
  private readonly written: Set<Location>;
  private copies = 0;

  constructor(private readonly code: Translation) {
    this.written = code.shared("written", () => new Set());
  }

  get mayCopy(): boolean {
    return this.copies < MAX_COPIES;
  }

  /** Its code, with all that is added later. If a check in it fails, the unit is discarded. */
  copy(): Line {
    this.copies++;
    return ["checks: {", this.lines, "}"];
  }

  /** As `fact`, for what only a call out changes. Where it can, it goes in the prologue. */
  hoist<Result>(key: unknown, make: (hoisted: boolean) => Result): Result {
    const { code } = this;
    return code.state.hoisted === Hoisted.Valid ? this.add(key, () => make(true)) : code.fact(key, () => make(false));
  }

  /**
   * Whether what the instruction in hand reads from there, or from the host, can be hoisted. If so, a later write to
   * the location asks for another pass.
   */
  hoists(location?: Location): boolean {
    const { state, instruction } = this.code;
    if (state.hoisted !== Hoisted.Valid || (instruction.outcome & UNHOISTED) !== 0) return false;
    if (location === undefined) return true;
    if (this.isWritten(location)) return false;
    this.read.add(location);
    return true;
  }

  /**
   * The value of an expression over constants that only a call out changes, or a write to `location`. It must be quick
   * and unable to fail, since it may be worked out where the instruction does not run.
   */
  invariant(expression: string, location?: Location): Atom {
    const { code } = this;
    if (!this.hoists(location)) return code.temp(expression);
    const hoisted = this.add(expression, () => code.temp(expression));
    // A register gets a copy, since the prologue may run again while it is live.
    const copy = code.temp(hoisted);
    code.state.facts.set(`hoisted ${copy}`, hoisted);
    return copy;
  }

  /** An `invariant` that follows from the value of another and nothing else, if the atom holds one. */
  derived(atom: Atom, expression: (atom: Atom) => string): Atom | undefined {
    const hoisted = this.code.state.facts.get(`hoisted ${atom}`) as Atom | undefined;
    return hoisted && this.hoists() ? this.invariant(expression(hoisted)) : undefined;
  }

  /** A guard on a condition that could be an `invariant`. */
  guard(condition: string, location?: Location): void {
    const { code } = this;
    if (condition !== TRUE && condition !== FALSE && this.hoists(location)) this.check(condition, code.instruction);
    else code.guard(condition);
  }

  noteWrite(location: Location): void {
    const { wakefulness, hoisted } = this.code.state;
    // The prologue is then sure to run before anything of it is used again.
    if (wakefulness === Wakefulness.Awake && hoisted === Hoisted.Stale) return;
    this.written.add(location);
    if ([...this.read].some((read) => this.isWritten(read))) this.code.settled = false;
  }

  /** Call it when something has changed that `noteWrite` cannot name. */
  invalidate(): void {
    const { code } = this;
    code.wake();
    code.state.hoisted = Hoisted.Stale;
    code.state.forget("hoisted ");
  }

  /** At the start of an instruction: leaves if a copy has just discarded the unit. */
  checkCopy(): void {
    const { code } = this;
    if (code.state.hoisted !== Hoisted.Unchecked) return;
    code.emit(`if (${code.constant(code.unit)}.discarded) ${code.exit(Cause.Stale)}`);
    code.state.hoisted = Hoisted.Valid;
  }

  /** Runs `make` once for each key, with the prologue as the place for its code. */
  add<Result>(key: unknown, make: () => Result): Result {
    return this.code.within(this.lines, this.state, () => this.code.fact(key, make));
  }

  /** When the condition fails, the instruction is next compiled with one guess fewer. */
  check(condition: string, instruction: Instruction): void {
    const { code } = this;
    const { unit } = code;
    const lessons = this.add(`check ${condition}`, () => {
      const all: (() => void)[] = [];
      const fail = (): void => {
        for (const learn of all) learn();
        unit.discard();
      };
      code.emit(`if (${not(condition)}) ${code.call(fail)};`);
      return all;
    });
    const unhoist = (): void => {
      instruction.outcome |= UNHOISTED;
    };
    lessons.push(instruction.only === undefined ? unhoist : () => forgetOnly(instruction));
  }

  private isWritten(location: Location): boolean {
    const alias = location instanceof Cell ? ANY_CELL : location instanceof Table ? ANY_TABLE : location;
    return this.written.has(location) || this.written.has(alias);
  }
}
