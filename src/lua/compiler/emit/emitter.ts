// Collects the source of one unit, and knows the state on the path that is being translated. No text from a script
// gets into the source: names and strings are passed as constants.
import { Float } from "../../numbers/floats.js";
import type { Value } from "../../values.js";
import { typeOf } from "../types.js";
import { type Atom, FALSE, identifier, literal, TRUE } from "./expressions.js";
import { float, identityOf, type Operand, VALUE, value, withItems } from "./operand.js";

/** A list can be filled in later. */
export type Line = string | Line[];

/** Thrown when the path being translated ends. It is no Error, as a stack trace would only cost time. */
export class DeadEnd {}

/** Whether a call has been given its own budget. A host's loop spares a quiet call that; all other code is awake. */
export enum Wakefulness {
  /** It has yet to call out, take memory or run long. */
  Quiet,
  /** Paths of both sorts have met, and the variable `awake` tells. */
  Mixed,
  Awake,
}

/** Whether what a host's loop has hoisted into its prologue may be used. */
export enum Hoisted {
  Valid,
  /** The prologue has just run again, and may have discarded the unit. */
  Unchecked,
  Stale,
}

export class State {
  /** Those of all the calls in hand, one after the other. `undefined` is for one that is never read again. */
  registers: (Operand | undefined)[] = [];
  /** What has been checked or worked out, and holds until the next call out. */
  facts = new Map<unknown, unknown>();
  /** Numbers that a quiet call has assigned to its own cells, and stores only when something may read those. */
  unstored = new Map<string, Operand>();
  /** The instructions run and not yet taken from the fuel: a number, plus a variable where paths have met. */
  cost = 0;
  varyingCost: string | undefined = undefined;
  wakefulness = Wakefulness.Awake;
  hoisted = Hoisted.Stale;

  clone(): State {
    const state = new State();
    state.registers = this.registers.slice();
    state.facts = new Map(this.facts);
    state.unstored = new Map(this.unstored);
    state.cost = this.cost;
    state.varyingCost = this.varyingCost;
    state.wakefulness = this.wakefulness;
    state.hoisted = this.hoisted;
    return state;
  }

  /** The cost as an expression. */
  owed(less = 0): string {
    return this.varyingCost === undefined
      ? literal(this.cost - less)
      : `${this.varyingCost} + ${literal(this.cost - less)}`;
  }

  /** Drops the facts whose keys start so. */
  forget(start: string): void {
    for (const key of this.facts.keys()) if (typeof key === "string" && key.startsWith(start)) this.facts.delete(key);
  }

  /** How many registers, or items inside them, hold this operand. */
  holders(operand: Operand): number {
    const identity = identityOf(operand);
    let count = 0;
    for (const held of this.registers) {
      if (held === identity) count++;
      else if (held?.items) for (const item of withItems(held)) if (identityOf(item) === identity) count++;
    }
    return count;
  }

  /** Replaces `old`, or any copy of it, in the registers and at any depth inside them. */
  replace(old: Operand, now: Operand): void {
    const identity = identityOf(old);
    const copies = new Map<Operand, Operand>();
    const replaced = (operand: Operand): Operand => {
      if (identityOf(operand) === identity) return now;
      if (operand.items === undefined || copies.has(operand)) return copies.get(operand) ?? operand;
      const items = operand.items.map(replaced);
      const isSame = items.every((item, i) => item === operand.items?.[i]);
      copies.set(operand, isSame ? operand : { ...operand, items, original: identityOf(operand) });
      return copies.get(operand) as Operand;
    };
    const { registers } = this;
    for (let i = 0; i < registers.length; i++) {
      const held = registers[i];
      if (held === identity || held?.items) registers[i] = replaced(held);
    }
  }
}

export class Emitter {
  readonly body: Line[] = [];
  readonly constants: unknown[] = [];
  state = new State();
  private out: Line[] = this.body;
  private names = 0;
  private readonly constantNames = new Map<unknown, Atom>();

  newName(): Atom {
    return identifier(`v${this.names++}`);
  }

  newLabel(): string {
    return `b${this.names++}`;
  }

  emit(...lines: Line[]): void {
    this.out.push(...lines);
  }

  /** A variable that holds the expression's value as it is now. */
  temp(expression: string): Atom {
    return expression === TRUE ? TRUE : expression === FALSE ? FALSE : this.variable(expression);
  }

  /** One that may be assigned again. */
  variable(expression: string): Atom {
    const name = this.newName();
    this.emit(`${name} = ${expression};`);
    return name;
  }

  constant(held: unknown): Atom {
    let name = this.constantNames.get(held);
    if (name === undefined) {
      name = identifier(`k${this.constants.push(held) - 1}`);
      this.constantNames.set(held, name);
    }
    return name;
  }

  /** What an atom stands for, if it names a constant. */
  constantNamed(name: Atom): unknown {
    return name.startsWith("k") ? this.constants[Number(name.slice(1))] : undefined;
  }

  /** A call of one of the engine's functions. */
  call(fn: (...args: never[]) => unknown, ...args: string[]): string {
    return `${this.constant(fn)}(${args.join(", ")})`;
  }

  /** The operand for a Lua value that is known while compiling. */
  known(known: Value): Operand {
    const types = typeOf(known);
    const plain = known === null || typeof known === "boolean" || typeof known === "number";
    const code = plain ? literal(known) : this.constant(known);
    const boxed = { kind: VALUE, types, parts: [code], known };
    if (known instanceof Float) return { ...float(literal(known.n)), known, origin: boxed };
    return typeof known === "number" && !Number.isInteger(known) ? { ...float(code), known, origin: boxed } : boxed;
  }

  /** What `make` gives, unless it has been made on this path since the last call out. */
  fact<Result>(key: unknown, make: () => Result): Result {
    if (this.state.facts.has(key)) return this.state.facts.get(key) as Result;
    const made = make();
    this.state.facts.set(key, made);
    return made;
  }

  /** A closer look at a VALUE, which has just been checked. */
  refine(operand: Operand, closer: Operand): Operand {
    const refined = { ...closer, origin: operand.origin ?? operand };
    const { facts } = this.state;
    this.state.replace(operand, refined);
    for (const [key, fact] of facts) if (fact === operand) facts.set(key, refined);
    return refined;
  }

  /** `refine` for a value that keeps its form. */
  narrow(operand: Operand, types: number): Operand {
    return this.refine(operand, value(operand.parts[0], operand.types & types));
  }

  /** Emits into `lines`, in another state. */
  within<Result>(lines: Line[], state: State, make: () => Result): Result {
    const before = { out: this.out, state: this.state };
    this.out = lines;
    this.state = state;
    try {
      return make();
    } finally {
      this.out = before.out;
      this.state = before.state;
    }
  }

  /** Translates a side path, which must end in a jump, and then returns to the state before it. */
  branch(condition: string, translate: () => void): void {
    if (condition === FALSE) return;
    this.emit(`if (${condition}) {`);
    this.within(this.out, this.state.clone(), () => untilDeadEnd(translate));
    this.emit("}");
    if (condition === TRUE) throw new DeadEnd();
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
