// Every entry into Lua passes through `enter`, on a thread of its own from a pool.
import { EcsError, messageOf } from "../../core/errors.js";
import type { Args, Results } from "../args.js";
import { Continuation, type Sequel } from "../calls/frame.js";
import { resultList, UNWIND } from "../calls/results.js";
import { resume } from "../calls/resume.js";
import { callsOf, findLuaCall, placeOfCall } from "../calls/stack.js";
import { Role, Status, Thread } from "../calls/thread.js";
import { Reason } from "../calls/unwinding.js";
import type { ScriptError } from "../errors/script-error.js";
import { Closure, type LuaFunction } from "../functions.js";
import { NIL, type Value } from "../values.js";
import type { Vm } from "../vm.js";
import { Halt, Overrun } from "./budget.js";
import { type Outcome, type RunOptions, Task } from "./task.js";
import { WaitingTasks } from "./waiting-tasks.js";

const NO_OPTIONS: RunOptions = Object.freeze({});
const POOL_SIZE = 256;
const NO_VALUES: readonly Value[] = [];
export const ENTRY_COST = 10;
const CANNOT_WAIT =
  "cannot wait here, because the caller needs an answer at once (as in a sort comparator or a gsub callback); wait in a task instead: startTask(function() ... end)";

type Ending = "returned" | "waiting" | "failed" | "halted";

/** A thread, with what is known of the function that runs on it. */
export class Fiber {
  options = NO_OPTIONS;
  task: Task | undefined = undefined;
  /** The thread that called the wait: its own, or a coroutine inside it. */
  waitingThread: Thread | undefined = undefined;
  /** By how its latest run ended: its first result, its error, or the halt. */
  left: Value | Halt = NIL;

  constructor(readonly thread: Thread) {}
}

export class Runner {
  fiber: Fiber | undefined = undefined;
  readonly waiting = new WaitingTasks();
  private readonly pool: Fiber[] = [];

  constructor(private readonly vm: Vm) {}

  prepare(fn: LuaFunction, options = NO_OPTIONS): Fiber {
    const fiber = this.pool.pop() ?? new Fiber(new Thread(fn, Role.Task));
    fiber.thread.fn = fn;
    fiber.thread.status = Status.New;
    fiber.options = options;
    return fiber;
  }

  wake(fiber: Fiber, task: Task): Outcome {
    this.waiting.delete(fiber);
    task.state = "running";
    task.endWait();
    if (task.cancelled) return this.end(fiber, "stopped");
    return this.start(fiber, Array.isArray(task.answer) ? task.answer : NO_VALUES);
  }

  /** "file:line" of a task that waits or runs. */
  placeOf(fiber: Fiber): string | undefined {
    for (let thread: Thread | undefined = fiber.waitingThread ?? fiber.thread; thread; thread = thread.outer) {
      const call = findLuaCall(callsOf(this.vm, thread));
      if (call) return placeOfCall(call);
    }
    return undefined;
  }

  /** Ends a task that is not running. */
  drop(fiber: Fiber): void {
    this.waiting.delete(fiber);
    this.end(fiber, "stopped");
  }

  /** Runs to the end, inside the budget of the run in progress if there is one. */
  call(fn: LuaFunction, args: readonly Value[], noWait = CANNOT_WAIT): Value[] {
    const { budget, errors } = this.vm;
    const outermost = this.fiber === undefined;
    if (this.vm.stopped && outermost) return [];
    const fiber = this.prepare(fn, { scope: this.fiber?.options.scope, noWait });
    if (outermost) budget.enter();
    const ending = this.enter(fiber, args);
    if (outermost) budget.leave();
    const { left } = fiber;
    if (!(left instanceof Halt)) {
      if (ending === "failed") throw errors.raisedOn(fiber.thread, left);
      this.release(fiber);
      return resultList(this.vm, left);
    }
    if (!outermost) throw left;
    if (left instanceof Overrun) throw errors.from(left);
    return [];
  }

  suspend(args: Args, setUp: (task: Task) => (() => void) | undefined): Results {
    const fiber = this.fiber;
    if (fiber === undefined || fiber.options.noWait !== undefined)
      throw new EcsError(fiber?.options.noWait ?? CANNOT_WAIT);
    const { thread, unwinding } = this.vm;
    for (let inner: Thread | undefined = thread; inner !== fiber.thread.outer; inner = inner.outer)
      if (inner === undefined || inner.barriers > 0) throw new EcsError(CANNOT_WAIT);
    this.waiting.checkRoom(fiber);
    fiber.task ??= new Task(this, fiber);
    const task = fiber.task;
    if (!task.cancelled) {
      task.state = "parking";
      try {
        task.cleanup = setUp(task);
      } finally {
        task.state = "running";
      }
    }
    if (task.answer !== undefined && !task.cancelled) {
      task.endWait();
      return takeAnswer(task);
    }
    fiber.waitingThread = thread;
    unwinding.yield(NO_VALUES);
    return unwinding.add(new Continuation(new Wait(args.name, fiber, task)), true);
  }

  dispose(): void {
    this.pool.length = 0;
  }

  /** Runs a fiber, with a budget of its own, until it ends or waits. */
  start(fiber: Fiber, args: readonly Value[]): Outcome {
    const { budget, profiler } = this.vm;
    const { fn } = fiber.thread;
    if (this.vm.stopped) return this.end(fiber, "stopped");
    if (budget.nestedSpent) return this.end(fiber, "overrun");
    if (fiber.task) fiber.task.state = "running";
    profiler?.enter(fn, fiber.options.label);
    // Systems, which cannot wait, have rules of their own.
    const code = fiber.options.noWait === undefined && fn instanceof Closure ? fn.proto : undefined;
    budget.enter(code);
    const ending = this.enter(fiber, args);
    budget.leave();
    if (code && ending === "halted" && fiber.left instanceof Overrun && !budget.nestedSpent) budget.noteOverrun(code);
    profiler?.leave();
    if (ending === "returned") return this.finish(fiber);
    return ending === "waiting" ? this.park(fiber, fiber.task as Task) : this.abort(fiber);
  }

  private enter(fiber: Fiber, args: readonly Value[]): Ending {
    const { vm, fiber: outer } = this;
    if (outer === undefined) this.waiting.forgive();
    this.fiber = fiber;
    vm.fuel -= ENTRY_COST;
    try {
      const result = resume(vm, fiber.thread, args);
      if (result === UNWIND && vm.unwinding.reason === Reason.Yield) return "waiting";
      fiber.left = result === UNWIND ? vm.unwinding.error : result;
      return result === UNWIND ? "failed" : "returned";
    } catch (thrown) {
      // Whatever else comes this far is JavaScript's own stack running out while an error was dealt with.
      fiber.left = thrown instanceof Halt ? thrown : messageOf(thrown);
      return thrown instanceof Halt ? "halted" : "failed";
    } finally {
      this.fiber = outer;
    }
  }

  private finish(fiber: Fiber): Outcome {
    const { options, task } = fiber;
    const results = options.onEnd && resultList(this.vm, fiber.left as Value);
    if (task) task.state = "ended";
    this.release(fiber);
    if (results) options.onEnd?.("done", results);
    return "done";
  }

  private park(fiber: Fiber, task: Task): Outcome {
    fiber.thread.outer = undefined;
    if (task.cancelled) {
      this.end(fiber, "stopped");
      return "done";
    }
    task.state = "waiting";
    this.waiting.add(fiber);
    fiber.options.onWait?.(task);
    return "waiting";
  }

  private abort(fiber: Fiber): Outcome {
    const { budget, errors } = this.vm;
    const { left } = fiber;
    const outcome = left instanceof Overrun ? "overrun" : left instanceof Halt ? "stopped" : "failed";
    let error: ScriptError | undefined;
    if (!(left instanceof Halt)) error = errors.raisedOn(fiber.thread, left);
    else if (outcome === "overrun" && !budget.nestedSpent) error = errors.from(left);
    // A native may have dressed up the halt of a stopped VM as an error of its own.
    const listener = outcome === "failed" && fiber.options.onError ? fiber.options : this.vm.options;
    if (error && !this.vm.outOfMemory) listener.onError?.(error);
    if (outcome === "failed") fiber.options.onFail?.();
    return this.end(fiber, outcome);
  }

  /** Ends a task that did not return. Its threads are dead, the coroutines that waited with it too. */
  private end(fiber: Fiber, outcome: Outcome): Outcome {
    for (let thread = fiber.waitingThread; thread && thread !== fiber.thread; thread = thread.outer) {
      thread.status = Status.Dead;
      thread.role = Role.Coroutine;
    }
    fiber.thread.status = Status.Dead;
    fiber.thread.innermost = undefined;
    fiber.thread.outer = undefined;
    if (fiber.task) fiber.task.state = "ended";
    fiber.task?.endWait();
    fiber.options.onEnd?.(outcome, []);
    return outcome;
  }

  private release(fiber: Fiber): void {
    fiber.thread.outer = undefined;
    fiber.task = undefined;
    fiber.options = NO_OPTIONS;
    fiber.left = NIL;
    if (fiber.thread.role === Role.Task && this.pool.length < POOL_SIZE) this.pool.push(fiber);
  }
}

/** The end of a native that waits: it returns what the task was resumed with, or raises its failure. */
class Wait implements Sequel {
  constructor(
    readonly name: string,
    private readonly fiber: Fiber,
    private readonly task: Task,
  ) {}

  returned(first: Value): Value {
    this.fiber.waitingThread = undefined;
    takeAnswer(this.task);
    return first;
  }
}

function takeAnswer(task: Task): Value[] | undefined {
  const answer = task.answer;
  task.answer = undefined;
  if (answer instanceof Error) throw answer;
  return answer;
}
