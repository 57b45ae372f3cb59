// Leaving compiled code. An exit knows, for each call that is in hand there, how to make a frame from the variables
// that are live. The interpreter then goes on from exactly that point, so nothing is ever undone or done twice.
import type { Instruction } from "../bytecode/instruction.js";
import type { Proto } from "../bytecode/proto.js";
import { Frame } from "../calls/frame.js";
import { callerFor } from "../calls/unwinding.js";
import type { Closure } from "../functions.js";
import type { Value } from "../values.js";
import { FLOAT, NUMBER, type Operand, VALUE } from "./emit/operand.js";
import { summaryOf } from "./feedback.js";

export enum Cause {
  /** Something was not as the instruction had always met it. */
  Surprise,
  /** The instruction had never run. */
  NewPath,
  /** A call left something that the code cannot go on with, or unwound. */
  Aftermath,
  /** What the host's data looked like when the unit was made no longer holds. */
  Stale,
  /** A loop that was compiled to do without a budget has run too long for that. */
  LongLoop,
  /** The unit ends here. */
  Planned,
}

/** Makes one value from those that compiled code hands over. */
type Maker = (given: readonly unknown[], made: Value[]) => Value;

export interface FramePlan<Held = Operand> {
  /** Absent for the frame that a unit was entered with, which exists already. */
  readonly closure: Held | undefined;
  readonly pc: number;
  readonly registers: readonly number[];
  readonly values: readonly Held[];
}

export class Exit {
  taken = 0;
  /** What compiled code must hand over. */
  readonly variables: string[] = [];
  /** What the instruction had met when it was compiled. */
  readonly summary: number;
  /** Made when it is first taken, which most exits never are. */
  private makers: readonly FramePlan<Maker>[] | undefined = undefined;

  constructor(
    readonly cause: Cause,
    readonly proto: Proto,
    readonly instruction: Instruction,
    /** Outermost first. */
    private readonly plans: readonly FramePlan[],
    /** The operands that have been boxed for the occasion. */
    private readonly boxes?: ReadonlyMap<Operand, Operand>,
  ) {
    this.summary = summaryOf(instruction);
    for (const { closure, values } of plans) {
      if (closure) this.need(closure);
      for (const held of values) this.need(held);
    }
  }

  /** Returns the innermost. `existing` is the frame that the unit was entered with. */
  frames(given: readonly unknown[], existing: Frame | undefined): Frame {
    const made: Value[] = [];
    let caller: Frame | undefined;
    this.makers ??= this.prepare();
    for (const { closure, pc, registers, values } of this.makers) {
      const frame = closure ? new Frame(closure(given, made) as Closure) : (existing as Frame);
      for (let i = 0; i < registers.length; i++) frame.registers[registers[i]] = values[i](given, made);
      frame.pc = pc;
      if (caller) {
        frame.caller = callerFor(frame, caller);
        frame.level = frame.tailCalled ? caller.level : caller.level + 1;
      }
      caller = frame;
    }
    return caller as Frame;
  }

  private source(held: Operand): Operand {
    return this.boxes?.get(held) ?? held.origin ?? held;
  }

  private need(held: Operand): void {
    const { known, parts, items } = this.source(held);
    if (known !== undefined) return;
    for (const part of parts) if (!this.variables.includes(part)) this.variables.push(part);
    if (items) for (const item of items) this.need(item);
  }

  private prepare(): FramePlan<Maker>[] {
    const met: Operand[] = [];
    const makerOf = (held: Operand): Maker => {
      const operand = this.source(held);
      const { kind, of, parts, items, known } = operand;
      if (known !== undefined) return () => known;
      const places = parts.map((part) => this.variables.indexOf(part));
      if (kind === VALUE) return (given) => given[places[0]] as Value;
      const make = kind.make as (of: unknown, ...parts: unknown[]) => Value;
      if (kind === FLOAT || kind === NUMBER)
        return (given) => make(of, given[places[0]], given[places[places.length - 1]]);
      const inner = items?.map(makerOf) ?? [];
      // What two registers hold is made once.
      const id = met.includes(operand) ? met.indexOf(operand) : met.push(operand) - 1;
      return (given, made) => {
        made[id] ??= make(of, ...places.map((place) => given[place]), ...inner.map((item) => item(given, made)));
        return made[id];
      };
    };
    return this.plans.map((plan) => ({
      ...plan,
      closure: plan.closure && makerOf(plan.closure),
      values: plan.values.map(makerOf),
    }));
  }
}
