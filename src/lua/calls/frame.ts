// The calls in progress that live on the heap. Each points to the one that it returns to.
import type { Instruction } from "../bytecode/instruction.js";
import type { Proto } from "../bytecode/proto.js";
import type { Closure } from "../functions.js";
import type { Value } from "../values.js";
import type { Returned } from "./results.js";

export type Suspended = Frame | Continuation;

/** A call of a Lua function that the interpreter runs, or that is suspended. */
export class Frame {
  readonly proto: Proto;
  readonly registers: Value[];
  /** The next instruction. */
  pc = 0;
  caller: Suspended | undefined = undefined;
  /** How many frames lie between it and the nearest native. */
  level = 0;
  /** Whether it took the place of its caller. */
  tailCalled = false;

  constructor(readonly closure: Closure) {
    this.proto = closure.proto;
    this.registers = closure.proto.body.blank.slice();
  }

  /** The one that it is carrying out. */
  get instruction(): Instruction {
    return this.proto.body.code[this.pc > 0 ? this.pc - 1 : 0];
  }

  /** A register may hold a list or a cell, which no script can see. */
  hold(register: number, content: object): void {
    this.registers[register] = content as Value;
  }
}

/** The frame for a call with `count` arguments from `first` on. */
export function newFrame(closure: Closure, args: readonly Value[], first: number, count: number): Frame {
  const frame = new Frame(closure);
  const { registers } = frame;
  const { parameters, isVararg, body } = closure.proto;
  for (let i = Math.min(parameters, count) - 1; i >= 0; i--) registers[i] = args[first + i] ?? null;
  if (isVararg) frame.hold(body.varargs, args.slice(first + parameters, first + count));
  return frame;
}

/** What is left to do of a native, once the call that it made has ended. */
export interface Sequel {
  /** The native's, for tracebacks. */
  readonly name: string;
  returned(first: Value): Returned;
  /** If it has this, an error stops here. The stack of the error is still in place while it runs. */
  failed?(error: Value): Value;
}

/** A suspended call of a native. */
export class Continuation {
  caller: Suspended | undefined = undefined;

  constructor(readonly sequel: Sequel) {}
}
