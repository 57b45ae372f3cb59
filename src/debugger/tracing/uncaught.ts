import { isLuaCall, levelsOf, nativeName } from "../../lua/calls/stack.js";
import type { Thread } from "../../lua/calls/thread.js";
import type { Value } from "../../lua/values.js";
import type { Vm } from "../../lua/vm.js";

const CATCHERS = ["pcall", "xpcall", "resume"];

/** Calls `raised` once for each error that no script will catch, while the calls that led to it are still there. */
export function watchUncaught(vm: Vm, raised: (error: Value | Error) => void): void {
  let last: { readonly error: Value | Error; readonly threads: readonly Thread[] } | undefined;
  vm.unwinding.onFail = (error) => {
    const { fiber } = vm.runner;
    // On its way out an error is raised again in each thread, perhaps with a place in front.
    if (!fiber || (last?.threads.includes(vm.thread) && isEcho(error, last.error))) return;
    // A call that may not wait hands its error to its caller, and no pcall catches a spent budget.
    const reach = vm.calls.slice(fiber.options.noWait === undefined ? fiber.thread.base : 0, vm.depth);
    const catches = levelsOf(reach).some(({ call }) => !isLuaCall(call) && CATCHERS.includes(nativeName(call)));
    if (catches && !(error instanceof Error)) return;
    const threads: Thread[] = [];
    for (let thread: Thread | undefined = vm.thread; thread; thread = thread.outer) threads.push(thread);
    raised(error);
    last = { error, threads };
  };
}

function isEcho(error: Value | Error, earlier: Value | Error): boolean {
  if (earlier instanceof Error) return error instanceof Error;
  return typeof error === "string" && typeof earlier === "string" ? error.includes(earlier) : error === earlier;
}
