import type { Proto } from "./bytecode/proto.js";
import type { Returned } from "./calls/results.js";
import type { Value } from "./values.js";
import type { Vm } from "./vm.js";

/** A local variable that a function has captured. */
export class Cell {
  constructor(public value: Value) {}
}

/** A function written in Lua. */
export class Closure {
  constructor(
    readonly proto: Proto,
    readonly cells: readonly Cell[],
  ) {}
}

/** A function written in TypeScript. `native` in native.ts makes one from an ordinary body. */
export class Native {
  /** What the compiler tells it by. Natives that it treats alike share one. */
  readonly family: object;

  constructor(
    /** One with no name is left out of tracebacks. */
    readonly name: string,
    /** It follows the protocol of calls/results.ts, and does not change `args`. */
    readonly run: (vm: Vm, args: readonly Value[]) => Returned,
    family?: object,
  ) {
    this.family = family ?? this;
  }
}

export type LuaFunction = Closure | Native;

/** What all the closures of one place in a script have in common. */
export function codeOf(fn: LuaFunction): object {
  return fn instanceof Closure ? fn.proto : fn;
}
