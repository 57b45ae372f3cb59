// What the interpreter runs and the compiler reads. lower.ts makes it from Lua's bytecode.
import type { Unit } from "../compiler/unit.js";
import type { Name } from "../table/shape.js";
import type { Value } from "../values.js";

/** R(x) is a register. B and C are registers too, or the constants `kb` and `kc` where they are CONSTANT. */
export enum Op {
  // R(a) = B op C, in the order of Lua's own list. A unary operator has its operand twice.
  Add,
  Subtract,
  Multiply,
  Modulo,
  Power,
  Divide,
  FloorDivide,
  And,
  Or,
  Xor,
  ShiftLeft,
  ShiftRight,
  Negate,
  Invert,
  Not,
  Length,
  Concat,
  /** R(a) = B */
  Move,
  /** R(a) = upvalue b */
  GetUpvalue,
  /** upvalue b = R(a) */
  SetUpvalue,
  /** R(a) = B[name] */
  GetField,
  /** R(a) = B[C] */
  GetIndex,
  /** R(a)[name] = C */
  SetField,
  /** R(a)[B] = C */
  SetIndex,
  NewTable,
  /** The b values after R(a) become its items from c on. */
  SetList,
  /** R(a) = a closure of inner function b */
  Closure,
  /** If there is a cell in R(b), R(a) takes its value. */
  Refresh,
  /** If there is a cell in R(b), it takes the value of R(a). */
  Publish,
  /** R(a)... = c values of the list in R(b) */
  Vararg,
  Jump,
  // Jump if (B op C) is a, as 0 or 1.
  Equal,
  Less,
  LessEqual,
  /** Jump if the truth of B is a. */
  Test,
  /** R(a)... = c results of R(a) with the b values after it */
  Call,
  /** A Call for all results, which the next instruction returns. */
  TailCall,
  /** Returns b values from R(a) on. */
  Return,
  /** Checks the start, limit and step from R(a) on, and sets the start one step back. */
  ForPrepare,
  /** Steps R(a) by C and copies it to R(a + 3), or jumps when it is past the limit. */
  ForStep,
  /** R(a + 3)... = c results of R(a), or jumps when the first is nil. R(b) holds the position of `next`. */
  Iterate,
  /** The first instruction of every function. The instruction limit is checked here and at a Loop, and nowhere between. */
  Enter,
  /** What every backward jump lands on. */
  Loop,
}

export const CONSTANT = -1;
/** As a count of results: all of them, as one list in one register. */
export const ALL = -1;

export class Instruction {
  kb: Value = null;
  kc: Value = null;
  name: Name | undefined = undefined;
  /** Where it jumps to. */
  target = 0;
  /** Whether the last of its b values is a list, which stands for its items. */
  open = false;
  /** Whether it reads or assigns a global, and whether it looks up a method. */
  global = false;
  method = false;
  /** What it counts against the instruction limit: 1 for each instruction of Lua's. */
  cost = 0;

  /** How many more times the interpreter shows it to `vm.watcher` before it runs. */
  watch = 0;
  // What it has met, which compiler/feedback.ts records and explains.
  reached = false;
  left = 0;
  right = 0;
  third = 0;
  result = 0;
  outcome = 0;
  met: unknown[] | undefined = undefined;
  only: Value | undefined = undefined;
  strings: string[] | undefined = undefined;
  /** Whether its guards fail although it has met nothing new. */
  unpredictable = false;
  // A Loop is compiled by itself: see compiler/compiler.ts.
  heat = 0;
  failedUnits = 0;
  unit: Unit | undefined = undefined;

  constructor(
    readonly op: Op,
    readonly a: number,
    public b: number,
    public c: number,
    /** The place in Lua's bytecode of the instruction that it comes from. */
    readonly origin: number,
  ) {}
}
