// Collects the source of one kernel. No text from a script gets into it: names and strings are passed as constants.
import type { Value } from "../../../lua/values.js";
import type { Cause } from "../causes.js";
import { FALSE, not, TRUE } from "./expressions.js";
import { isKind, type Kind, NIL, type Operand, type Single, singlesOf } from "./operand.js";

/** A list can be filled in later, and a function is called once all else is known. */
export type Line = string | Line[] | (() => string);

/** Registers, writes not yet committed, and the fields of local tables. What is absent is nil. */
export type State = Map<string, Operand>;

/** A way out of a kernel, before the entity in hand has had any effect. */
export interface Exit {
  readonly place: string;
  readonly cause: Cause;
  /** Takes note of what was met. With it, the kernel is out of date rather than the entity unfit. */
  readonly learn?: (met: Value) => void;
}

/** Thrown when the path being translated ends. It is no Error, as a stack trace would only cost time. */
export class DeadEnd {}

export class Emitter {
  /** Runs once for each call of the kernel, which is again after anything was interpreted. */
  readonly prologue: Line[] = [];
  /** Runs before each entity. */
  readonly opening: Line[] = [];
  readonly body: Line[] = [];
  /** Runs after an exit. */
  readonly undoing: Line[] = [];
  readonly epilogue: Line[] = [];
  readonly exits: Exit[] = [];
  readonly constants: unknown[] = [];
  state: State = new Map();
  /** "file:line" of the instruction in hand. */
  place = "";
  private out: Line[] = this.body;
  private names = 0;
  private readonly constantNames = new Map<unknown, string>();
  private readonly hoisted = new Map<unknown, unknown>();

  readonly newName = (): string => `v${this.names++}`;

  emit(...lines: Line[]): void {
    this.out.push(...lines);
  }

  /** A variable that holds the expression's value as it is now. */
  temp(expression: string): string {
    if (expression === TRUE || expression === FALSE) return expression;
    const name = this.newName();
    this.emit(`var ${name} = ${expression};`);
    return name;
  }

  constant(value: unknown): string {
    let name = this.constantNames.get(value);
    if (name === undefined) {
      name = `k${this.constants.push(value) - 1}`;
      this.constantNames.set(value, name);
    }
    return name;
  }

  /** The text of a string that is the same on every path. */
  constantText({ kind, parts }: Single): string | undefined {
    return kind === "string" && parts[0].startsWith("k")
      ? (this.constants[Number(parts[0].slice(1))] as string)
      : undefined;
  }

  /** A call of one of the engine's functions. */
  call(fn: (...args: never[]) => unknown, ...args: string[]): string {
    return `${this.constant(fn)}(${args.join(", ")})`;
  }

  /** Puts what `make` emits in the prologue, once for each key. */
  hoist<Result>(key: unknown, make: () => Result): Result {
    if (!this.hoisted.has(key)) this.hoisted.set(key, this.within(this.prologue, make));
    return this.hoisted.get(key) as Result;
  }

  /** A variable for an expression that nothing in a kernel can change. */
  input(expression: string): string {
    return this.hoist(expression, () => this.temp(expression));
  }

  within<Result>(lines: Line[], make: () => Result): Result {
    const { out, state } = this;
    this.out = lines;
    this.state = new Map();
    try {
      return make();
    } finally {
      this.out = out;
      this.state = state;
    }
  }

  get(key: string): Operand {
    return this.state.get(key) ?? NIL;
  }

  /** The statement that takes an exit. `met` is the Lua value that it is to learn from. */
  exit(cause: Cause, learn?: Exit["learn"], met?: string): string {
    const number = this.exits.push({ place: this.place, cause, learn });
    const leaving = this.out === this.prologue ? `return ${number};` : `why = ${number}; break run;`;
    return `{ ${met ? `report.met = ${met}; ` : ""}${leaving} }`;
  }

  leave(cause: Cause, learn?: Exit["learn"], met?: string): never {
    this.emit(this.exit(cause, learn, met));
    throw new DeadEnd();
  }

  leaveIf(condition: string, cause: Cause, learn?: Exit["learn"]): void {
    if (condition === TRUE) this.leave(cause, learn);
    if (condition !== FALSE) this.emit(`if (${condition}) ${this.exit(cause, learn)}`);
  }

  /** Leaves unless the operand is of this kind, which must be one that has no `of`. */
  expect(operand: Operand | undefined, kind: Kind, cause: Cause): Single {
    this.leaveIf(not(isKind(operand ?? NIL, kind)), cause);
    return singlesOf(operand ?? NIL).find((single) => single.kind === kind) as Single;
  }

  /** Translates a side path, which must end in a jump, and then returns to the state before it. */
  branch(condition: string, translate: () => void): void {
    if (condition === FALSE) return;
    const { state } = this;
    this.state = new Map(state);
    this.emit(`if (${condition}) {`);
    untilDeadEnd(translate);
    this.emit("}");
    this.state = state;
  }
}

/** Returns whether the path goes on. */
export function untilDeadEnd(translate: () => void): boolean {
  try {
    translate();
    return true;
  } catch (thrown) {
    if (thrown instanceof DeadEnd) return false;
    throw thrown;
  }
}

export function render(line: Line): string {
  if (typeof line === "string") return line;
  return Array.isArray(line) ? line.map(render).join("\n") : line();
}
