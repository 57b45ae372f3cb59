// Runs a chain of frames. Calls between interpreted functions take none of JavaScript's stack. Compiled functions do,
// so when that stack gets deep it is unwound into frames, which a *driver* goes on with: the interpreter at the start
// of a thread, or under a native that calls Lua. Only a driver's chain grows long, so only a driver counts its frames.
import { Frame, newFrame, type Suspended } from "../calls/frame.js";
import { type Returned, UNWIND } from "../calls/results.js";
import { Reason } from "../calls/unwinding.js";
import { runtimeError } from "../errors/raising.js";
import type { Closure } from "../functions.js";
import type { Value } from "../values.js";
import type { Vm } from "../vm.js";
import { execute } from "./execute.js";

/** In place of a result: the frame goes on at its `pc`, and is owed nothing. */
export const GO_ON: unique symbol = Symbol("go on");

export type Step = Returned | typeof GO_ON;

/** How many entries of `vm.calls` compiled code may start at. */
export const DEEPEST = 200;
const MOST_FRAMES = 250_000;
const MOST_NESTED_FRAMES = 100;
/** From here on nothing runs outside the driver, so that recursion ends at the same depth with and without compiling. */
const CROWDED = MOST_FRAMES - DEEPEST * (MOST_NESTED_FRAMES + 20);

export function interpretCall(vm: Vm, closure: Closure, args: readonly Value[]): Returned {
  const frame = newFrame(closure, args, 0, args.length);
  if (vm.depth < vm.deepest) return interpret(vm, frame, GO_ON, false);
  vm.unwinding.begin(Reason.Depth);
  return vm.unwinding.add(frame, false);
}

/** Never unwinds for depth. */
export function drive(vm: Vm, innermost: Suspended | undefined, step: Step = GO_ON): Returned {
  return interpret(vm, innermost, step, true);
}

/** Gives `first` to the innermost call, and runs until the outermost has returned. */
export function interpret(vm: Vm, innermost: Suspended | undefined, first: Step, drives: boolean): Returned {
  const { calls, depth, unwinding } = vm;
  let current = innermost;
  let step = first;
  for (;;) {
    if (step === UNWIND) {
      if (unwinding.reason === Reason.Error) return UNWIND;
      if (current !== undefined) unwinding.add(current, drives);
      if (!drives || unwinding.reason === Reason.Yield) return UNWIND;
      current = unwinding.take();
      step = GO_ON;
    }
    if (current === undefined) return step as Value;
    calls[depth] = current;
    vm.depth = depth + 1;
    if (!(current instanceof Frame)) {
      step = current.sequel.returned(step as Value);
      current = current.caller;
    } else if (!drives && current.level > MOST_NESTED_FRAMES && step === GO_ON) step = unwinding.begin(Reason.Depth);
    else {
      if (current.level >= MOST_FRAMES) throw overflow(vm, current);
      if (drives) vm.deepest = current.level > CROWDED ? 0 : DEEPEST;
      step = execute(vm, current, step);
      current = calls[depth] as Suspended | undefined;
    }
  }
}

function overflow(vm: Vm, frame: Frame): unknown {
  vm.calls[vm.depth - 1] = frame.caller as Frame;
  // Filling the stack is slow, so one run can afford it only a few times.
  vm.fuel -= vm.budget.overflowCost;
  return runtimeError(vm, "stack overflow");
}
