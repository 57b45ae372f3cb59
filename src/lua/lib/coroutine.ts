// A wait inside a coroutine passes up through `resume` to the task, and comes back down when the task is resumed.
import { EcsError } from "../../core/errors.js";
import { Args } from "../args.js";
import { Continuation } from "../calls/frame.js";
import { afterFirst, type Returned, resultList, returnAfter, returnAll, UNWIND } from "../calls/results.js";
import { resume } from "../calls/resume.js";
import { Role, Status, Thread } from "../calls/thread.js";
import { Reason } from "../calls/unwinding.js";
import { Native } from "../functions.js";
import { defineNatives, defineRawNatives } from "../native.js";
import type { Table, Value } from "../values.js";
import type { Vm } from "../vm.js";
import { raise } from "./base.js";

const CREATE_COST = 40;
const RESUME_COST = 15;

function statusOf(thread: Thread, running: Thread): string {
  if (thread === running) return "running";
  if (thread.status === Status.Dead) return "dead";
  return thread.status !== Status.Active && thread.role === Role.Coroutine ? "suspended" : "normal";
}

function refusal(thread: Thread, running: Thread): string | undefined {
  const status = statusOf(thread, running);
  if (status === "suspended") return undefined;
  if (status === "dead") return "cannot resume dead coroutine";
  if (thread.role === Role.Waiting) return "cannot resume a coroutine that is in a wait; it goes on by itself";
  return "cannot resume non-suspended coroutine";
}

function create(args: Args): Thread {
  args.charge(CREATE_COST);
  return new Thread(args.fn(0), Role.Coroutine);
}

function threadAt(args: Args): Thread {
  const thread = args.at(0);
  return thread instanceof Thread ? thread : args.reject(0, "thread expected");
}

/** A `wrapped` coroutine raises its error, and returns its values with no `true` before them. */
function failure(vm: Vm, error: Value, wrapped: boolean): Returned {
  return wrapped ? raise(vm, error, 1) : returnAll(vm, [false, error]);
}

function transfer(vm: Vm, thread: Thread, args: readonly Value[], wrapped: boolean): Returned {
  const { unwinding } = vm;
  vm.fuel -= RESUME_COST + (args.length >> 3);
  thread.role = Role.Coroutine;
  let first = resume(vm, thread, args);
  if (first === UNWIND && unwinding.reason === Reason.Yield && vm.runner.fiber?.waitingThread !== undefined) {
    return passWaitOn(vm, thread, wrapped);
  }
  thread.outer = undefined;
  if (first === UNWIND && unwinding.reason === Reason.Error) return failure(vm, unwinding.error, wrapped);
  if (first === UNWIND) first = returnAll(vm, unwinding.yielded);
  return wrapped ? first : returnAfter(vm, true, first);
}

function passWaitOn(vm: Vm, thread: Thread, wrapped: boolean): Returned {
  const returned = (first: Value): Returned => transfer(vm, thread, resultList(vm, first), wrapped);
  thread.role = Role.Waiting;
  vm.unwinding.begin(Reason.Yield);
  return vm.unwinding.add(new Continuation({ name: wrapped ? "coroutine" : "resume", returned }), true);
}

function tryResume(vm: Vm, thread: Thread, args: readonly Value[], wrapped: boolean): Returned {
  const reason = refusal(thread, vm.thread);
  return reason === undefined ? transfer(vm, thread, args, wrapped) : failure(vm, reason, wrapped);
}

export function yieldNative(): Native {
  return new Native("yield", (vm, args) => {
    if (vm.thread.role !== Role.Coroutine)
      throw new EcsError("attempt to yield from outside a coroutine; to pause a script or a task, use wait()");
    if (vm.thread.barriers > 0) return vm.unwinding.fail("attempt to yield across a C-call boundary");
    return vm.unwinding.yield(args);
  });
}

export function coroutineLibrary(vm: Vm): Table {
  const library = defineNatives(vm.newTable(), {
    create,
    isyieldable: () => vm.thread.role === Role.Coroutine && vm.thread.barriers === 0,
    running: () => {
      const { thread } = vm;
      if (thread.role === Role.Task) thread.role = Role.KnownTask;
      return [thread, thread.role === Role.KnownTask];
    },
    status: (args) => statusOf(threadAt(args), vm.thread),
    wrap: (args) => {
      const thread = create(args);
      return new Native("coroutine", (_, values) => tryResume(vm, thread, values, true), library);
    },
  });
  defineRawNatives(library, {
    resume: (_, values) => {
      const thread = values[0] instanceof Thread ? values[0] : threadAt(new Args(vm, "resume", values));
      return tryResume(vm, thread, afterFirst(values), false);
    },
  });
  library.set("yield", vm.yield);
  return library;
}
