// Holds a Lua function of the engine to its description, which also makes its line in the reference and the editor.
import { EcsError } from "../../core/errors.js";
import { counted } from "../../core/words.js";
import type { Args } from "../../lua/args.js";
import type { Native } from "../../lua/functions.js";
import type { NativeBody } from "../../lua/native.js";
import { NIL } from "../../lua/values.js";
import type { Vm } from "../../lua/vm.js";
import { signatureOf } from "./signature.js";

/** How many arguments a function takes. One more is a warning in edition 1, and an error from edition 2. */
export class Arity {
  /** Until the description has been read, which most functions of a world never need, it is the least it could be. */
  private most: number;
  private names: readonly string[] | undefined = undefined;

  constructor(
    /** A `Member`'s type. One that is no function's, or has "...", sets no limit. */
    private readonly type: string | undefined,
    /** 1 for a method's `self`, which is not described. */
    private readonly unnamed: 0 | 1 = 0,
  ) {
    this.most = unnamed;
  }

  check(args: Args): void {
    if (args.count > this.most) this.checkSurplus(args);
  }

  /** What is wrong with so many arguments, `self` included, if anything. */
  fault(name: string, given: number): string | undefined {
    this.names ??= this.readDescription();
    if (given <= this.most) return undefined;
    const { names } = this;
    const takes = names.length === 0 ? "no arguments" : `${counted(names.length, "argument")} (${names.join(", ")})`;
    const mend = "remove the rest, or put a call that gives several results in parentheses";
    return `'${name}' takes ${takes}, got ${given - this.unnamed}; ${mend}`;
  }

  private checkSurplus({ vm, name, values }: Args): void {
    // A nil at the end loses nothing.
    const fault = this.fault(name, values.findLastIndex((value) => value !== NIL) + 1);
    // A function that is itself a handler, as in sig:connect(saveGame), may ignore the rest as any handler may.
    if (fault === undefined || vm.depth - vm.thread.base <= 1) return;
    if ((vm.options.edition ?? 1) > 1) throw new EcsError(fault);
    vm.warnOnce(fault);
  }

  private readDescription(): string[] {
    const signature = signatureOf(this.type ?? "");
    const names =
      signature.sort === "function" ? signature.parameters.map(({ name }) => name.replace("?", "")) : ["..."];
    this.most = names.includes("...") ? Infinity : this.unnamed + names.length;
    return names;
  }
}

/** A function that is called with no `self`. `type` is that of its `Member`. */
export function bindFunction(vm: Vm, name: string, type: string | undefined, body: NativeBody): Native {
  const arity = new Arity(type);
  return vm.native(name, (args) => {
    arity.check(args);
    return body(args);
  });
}
