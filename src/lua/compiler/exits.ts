// Leaving compiled code. An exit knows, for each call that is in hand there, how to make a frame from the variables
// that are live. The interpreter then goes on from exactly that point, so nothing is ever undone or done twice.
import type { Instruction } from "../bytecode/instruction.js";
import type { Proto } from "../bytecode/proto.js";
import { Frame } from "../calls/frame.js";
import { callerFor } from "../calls/unwinding.js";
import type { Closure } from "../functions.js";
import type { Value } from "../values.js";
import { type Operand, VALUE } from "./emit/operand.js";

export enum Cause {
  /** Something was not as the instruction had always met it. */
  Surprise,
  /** The instruction had never run. */
  NewPath,
  /** A call left something that the code cannot go on with, or unwound. */
  Aftermath,
  /** What the host's data looked like when the unit was made no longer holds. */
  Stale,
  /** The unit ends here. */
  Planned,
}

/** Makes one value from those that compiled code hands over. */
type Maker = (given: readonly unknown[], made: Value[]) => Value;

export interface FramePlan {
  /** Absent for the frame of a compiled loop, which exists already. */
  readonly closure: Maker | undefined;
  readonly pc: number;
  readonly registers: readonly number[];
  readonly values: readonly Maker[];
}

export class Exit {
  taken = 0;

  constructor(
    readonly cause: Cause,
    readonly proto: Proto,
    readonly instruction: Instruction,
    /** What the instruction had met when it was compiled. */
    readonly summary: string,
    /** Outermost first. */
    private readonly plans: readonly FramePlan[],
  ) {}

  /** Returns the innermost. `existing` is the frame of a compiled loop. */
  frames(given: readonly unknown[], existing: Frame | undefined): Frame {
    const made: Value[] = [];
    let caller: Frame | undefined;
    for (const { closure, pc, registers, values } of this.plans) {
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
}

/** Works out which variables an exit needs, and how each operand is made from them. */
export class Handover {
  readonly variables: string[] = [];
  private readonly makers = new Map<Operand, Maker>();

  /** `boxes` has those operands that have been boxed for the occasion. */
  constructor(private readonly boxes?: ReadonlyMap<Operand, Operand>) {}

  makerOf(held: Operand): Maker {
    const operand = this.boxes?.get(held) ?? held.origin ?? held;
    const maker = this.makers.get(operand) ?? this.newMaker(operand);
    this.makers.set(operand, maker);
    return maker;
  }

  private newMaker({ kind, of, parts, items = [], known }: Operand): Maker {
    if (known !== undefined) return () => known;
    const places = parts.map((part) =>
      this.variables.includes(part) ? this.variables.indexOf(part) : this.variables.push(part) - 1,
    );
    if (kind === VALUE) return (given) => given[places[0]] as Value;
    const inner = items.map((item) => this.makerOf(item));
    const make = kind.make as (of: unknown, ...parts: unknown[]) => Value;
    // What two registers hold is made once.
    const id = this.makers.size;
    return (given, made) => {
      made[id] ??= make(of, ...places.map((place) => given[place]), ...inner.map((item) => item(given, made)));
      return made[id];
    };
  }
}
