// Calling any value. A callee takes its place in `vm.calls` at `vm.depth`, and leaves `vm.depth` changed: whoever goes
// on after a call sets it again.
import { EcsError } from "../../core/errors.js";
import { callError, LuaError } from "../errors/raising.js";
import { Closure, Native } from "../functions.js";
import { drive, interpretCall } from "../interpreter/frames.js";
import { metamethod } from "../interpreter/metamethods.js";
import { isFunction, type Value } from "../values.js";
import type { Vm } from "../vm.js";
import { Continuation, type Sequel } from "./frame.js";
import { type Returned, UNWIND } from "./results.js";
import { Reason } from "./unwinding.js";

export const NATIVE_COST = 6;
/** How deep natives and Lua may call each other. A chain of 100 signals, each handler under a pcall or two, must fit. */
const MOST_NESTING = 420;
/** More arguments than this are kept off JavaScript's stack. */
const MOST_SPREAD = 64;

export function call(vm: Vm, fn: Value, args: readonly Value[]): Returned {
  if (fn instanceof Closure) {
    const { proto } = fn;
    if (args.length > MOST_SPREAD || proto.unit === undefined) return interpretCall(vm, fn, args);
    if (args.length < 2) return args.length === 0 ? proto.entry(fn) : proto.entry(fn, args[0]);
    if (args.length === 2) return proto.entry(fn, args[0], args[1]);
    return args.length === 3 ? proto.entry(fn, args[0], args[1], args[2]) : proto.entry(fn, ...args);
  }
  if (fn instanceof Native) return callNative(vm, fn, args);
  const handler = metamethod(vm, fn, vm.events.call);
  if (!isFunction(handler)) throw callError(vm, fn);
  return call(vm, handler, [fn, ...args]);
}

export function callNative(vm: Vm, native: Native, args: readonly Value[]): Returned {
  vm.calls[vm.depth++] = native;
  const result = native.run(vm, args);
  vm.fuel -= NATIVE_COST;
  if (vm.fuel < 0) vm.checkHalted();
  return result;
}

/** Counts one more level of natives and Lua calling each other. */
export function nest(vm: Vm, levels: number): void {
  if (vm.nesting + levels > MOST_NESTING) throw new EcsError("stack overflow (too many nested calls)");
  vm.nesting += levels;
}

/** Takes over from a callee that unwound for its depth, and sets the VM back to `depth` unless there is an error. */
export function settle(vm: Vm, depth: number, returned: Returned): Returned {
  let result = returned;
  if (result === UNWIND && vm.unwinding.reason === Reason.Depth) {
    const { deepest } = vm;
    vm.depth = depth;
    result = drive(vm, vm.unwinding.take());
    vm.deepest = deepest;
  }
  if (result !== UNWIND || vm.unwinding.reason !== Reason.Error) vm.depth = depth;
  return result;
}

/** A native's call that may yield. `then` makes the native's result from that of the call, now or after the yield. */
export function callThen(vm: Vm, fn: Value, args: readonly Value[], then: Sequel): Returned {
  const { depth } = vm;
  nest(vm, 1);
  const result = settle(vm, depth, call(vm, fn, args));
  vm.nesting--;
  if (result !== UNWIND) return then.returned(result);
  return vm.unwinding.reason === Reason.Yield ? vm.unwinding.add(new Continuation(then), true) : UNWIND;
}

/** `callThen` that also catches errors, for `then.failed`. */
export function callProtected(vm: Vm, fn: Value, args: readonly Value[], then: Required<Sequel>): Returned {
  const { depth, deepest, nesting, thread } = vm;
  const { barriers } = thread;
  let result: Returned;
  try {
    nest(vm, 1);
    result = settle(vm, depth, call(vm, fn, args));
  } catch (thrown) {
    result = vm.errors.caught(thrown);
    vm.deepest = deepest;
    thread.barriers = barriers;
  }
  vm.nesting = nesting;
  if (result !== UNWIND) return then.returned(result);
  if (vm.unwinding.reason === Reason.Yield) return vm.unwinding.add(new Continuation(then), true);
  const answer = then.failed(vm.unwinding.error);
  vm.depth = depth;
  return answer;
}

/** Runs a native's `work`, in which Lua may be called but cannot yield. Each such call goes through `answer`. */
export function behindBarrier<Result>(vm: Vm, work: () => Result): Result {
  const { thread } = vm;
  nest(vm, 1);
  thread.barriers++;
  const result = work();
  thread.barriers--;
  vm.nesting--;
  return result;
}

/** The first result of a call or an operator that was started at `depth`, behind a barrier. Its error is thrown. */
export function answer(vm: Vm, depth: number, returned: Returned): Value {
  const result = returned === UNWIND ? settle(vm, depth, returned) : returned;
  if (result === UNWIND) throw new LuaError(vm.unwinding.error);
  vm.depth = depth;
  return result;
}

/** The first result of one call or operator that cannot yield. */
export function atOnce(vm: Vm, operation: () => Returned): Value {
  return behindBarrier(vm, () => answer(vm, vm.depth, operation()));
}

/** Calls back into Lua from a library function. */
export function callBack(vm: Vm, fn: Value, args: readonly Value[]): Value {
  return atOnce(vm, () => call(vm, fn, args));
}
