import { drive } from "../interpreter/frames.js";
import type { Value } from "../values.js";
import type { Vm } from "../vm.js";
import { call, nest } from "./call.js";
import { Continuation, Frame, type Suspended } from "./frame.js";
import { type Returned, returnAll, UNWIND } from "./results.js";
import { Status, type Thread } from "./thread.js";
import { Reason } from "./unwinding.js";

/** A resume takes much more of JavaScript's stack than a call does. */
const RESUME_NESTING = 2;

/**
 * Starts a thread or lets it go on, until it returns, yields or fails. The last two give UNWIND, with the values or the
 * error in `vm.unwinding`. Only a halt is thrown. It leaves `thread.outer` set for the caller to clear.
 */
export function resume(vm: Vm, thread: Thread, args: readonly Value[]): Returned {
  const { depth, deepest, nesting, thread: outer } = vm;
  const { status, innermost } = thread;
  thread.status = Status.Active;
  thread.innermost = undefined;
  thread.outer = outer;
  thread.base = depth;
  vm.thread = thread;
  let ending = Status.Dead;
  try {
    let result: Returned;
    try {
      nest(vm, RESUME_NESTING);
      result = status === Status.New ? start(vm, thread, args) : drive(vm, innermost, returnAll(vm, args));
    } catch (thrown) {
      result = vm.errors.caught(thrown);
    }
    if (result === UNWIND && vm.unwinding.reason === Reason.Error) result = recover(vm, thread, nesting);
    if (result === UNWIND && vm.unwinding.reason === Reason.Yield) {
      thread.innermost = vm.unwinding.take();
      ending = Status.Suspended;
    }
    return result;
  } finally {
    thread.status = ending;
    vm.thread = outer;
    vm.depth = depth;
    vm.deepest = deepest;
    vm.nesting = nesting;
  }
}

function start(vm: Vm, thread: Thread, args: readonly Value[]): Returned {
  const result = call(vm, thread.fn, args);
  if (result !== UNWIND || vm.unwinding.reason !== Reason.Depth) return result;
  vm.depth = thread.base;
  return drive(vm, vm.unwinding.take());
}

/** A pcall that has been suspended is no longer on JavaScript's stack, so its errors are brought to it from here. */
function recover(vm: Vm, thread: Thread, nesting: number): Returned {
  for (;;) {
    vm.nesting = nesting + RESUME_NESTING;
    thread.barriers = 0;
    const catcher = catcherOf(vm, thread);
    if (catcher?.sequel.failed === undefined) {
      thread.remains = vm.calls.slice(0, vm.depth);
      return UNWIND;
    }
    let result: Returned;
    try {
      const first = catcher.sequel.failed(vm.unwinding.error);
      vm.depth = thread.base;
      result = drive(vm, catcher.caller, first);
    } catch (thrown) {
      result = vm.errors.caught(thrown);
    }
    if (result !== UNWIND || vm.unwinding.reason !== Reason.Error) return result;
  }
}

function catcherOf(vm: Vm, thread: Thread): Continuation | undefined {
  const outermost = vm.depth > thread.base ? vm.calls[thread.base] : undefined;
  const suspended = outermost instanceof Frame || outermost instanceof Continuation;
  for (let call: Suspended | undefined = suspended ? outermost : undefined; call; call = call.caller) {
    if (call instanceof Continuation && call.sequel.failed) return call;
  }
  return undefined;
}
