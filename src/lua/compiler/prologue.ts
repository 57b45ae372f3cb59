// Loop-invariant code motion for a host's loop. What no call in the loop changes by itself is read and checked once, in
// a prologue. That runs before the first call, and again after other code has had its turn.
import type { Instruction } from "../bytecode/instruction.js";
import { Cell } from "../functions.js";
import { Table } from "../values.js";
import { type Line, State } from "./emit/emitter.js";
import { not } from "./emit/expressions.js";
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

  /** Whether what is read from there can be hoisted. If so, a later write to it asks for another pass. */
  claim(location: Location | undefined): boolean {
    if (location === undefined) return true;
    if (this.isWritten(location)) return false;
    this.read.add(location);
    return true;
  }

  noteWrite(location: Location): void {
    this.written.add(location);
    if ([...this.read].some((read) => this.isWritten(read))) this.code.settled = false;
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
