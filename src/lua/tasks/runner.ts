// Every entry into Lua passes through `enter`, on a thread of its own from a pool.
import {
  LUA_ERRRUN,
  LUA_OK,
  LUA_YIELD,
  lua_checkstack,
  lua_resume,
  type lua_State,
  luaE_newthread,
  pushobj2s,
} from "#fengari";
import { EcsError } from "../../core/errors.js";
import type { Args, Results } from "../args.js";
import type { ScriptError } from "../errors/script-error.js";
import { popAll, Suspension } from "../native.js";
import { Role } from "../threads.js";
import { copy, NIL, type Value } from "../values.js";
import type { Vm } from "../vm.js";
import { Halt, Overrun } from "./budget.js";
import { type Outcome, type RunOptions, Task } from "./task.js";
import { WaitingTasks } from "./waiting-tasks.js";

const NO_OPTIONS: RunOptions = Object.freeze({});
const POOL_SIZE = 256;
const LARGEST_POOLED_STACK = 1024;
const THROWN = -1;
const ENTRY_COST = 10;
const CANNOT_WAIT =
  "cannot wait here, because the caller needs an answer at once (as in a sort comparator or a gsub callback); wait in a task instead: startTask(function() ... end)";

/** A thread, with what is known of the function that runs on it. */
export class Fiber {
  readonly fn = copy(NIL);
  options = NO_OPTIONS;
  task: Task | undefined = undefined;
  /** The thread that called the wait: its own, or a coroutine inside it. */
  waitingThread: lua_State | undefined = undefined;
  /** What came out of `lua_resume` as an exception. */
  thrown: unknown = undefined;

  constructor(readonly thread: lua_State) {
    thread.role = Role.task;
  }
}

export class Runner {
  /** The thread that is running. */
  thread: lua_State | null = null;
  fiber: Fiber | undefined = undefined;
  private readonly pool: Fiber[] = [];
  private readonly waiting = new WaitingTasks();

  constructor(private readonly vm: Vm) {}

  prepare(fn: Value, args: readonly Value[], options = NO_OPTIONS): Fiber {
    const fiber = this.pool.pop() ?? new Fiber(luaE_newthread(this.vm.state.l_G));
    fiber.fn.setfrom(fn);
    fiber.options = options;
    pushobj2s(fiber.thread, fn);
    pushArguments(fiber.thread, args);
    return fiber;
  }

  start(fiber: Fiber): Outcome {
    return this.advance(fiber, fiber.thread.top - 2);
  }

  wake(fiber: Fiber, task: Task): Outcome {
    this.waiting.delete(fiber);
    task.state = "running";
    task.endWait();
    if (task.cancelled) return this.end(fiber, "stopped");
    const values = Array.isArray(task.answer) ? task.answer : [];
    pushArguments(fiber.thread, values);
    return this.advance(fiber, values.length);
  }

  /** Ends a task that is not running. */
  drop(fiber: Fiber): void {
    this.waiting.delete(fiber);
    this.end(fiber, "stopped");
  }

  /** Runs to the end, inside the budget of the run in progress if there is one. */
  call(fn: Value, args: readonly Value[], noWait = CANNOT_WAIT): Value[] {
    const { budget, errors } = this.vm;
    const outermost = this.fiber === undefined;
    if (this.vm.stopped && outermost) return [];
    const fiber = this.prepare(fn, args, { scope: this.fiber?.options.scope, noWait });
    if (outermost) budget.enter();
    const status = this.enter(fiber, args.length);
    if (outermost) budget.leave();
    if (status === LUA_OK) {
      const results = popAll(fiber.thread, fiber.thread.top - 1);
      this.release(fiber);
      return results;
    }
    if (fiber.thrown instanceof Halt && !outermost) throw fiber.thrown;
    if (fiber.thrown instanceof Halt && !(fiber.thrown instanceof Overrun)) return [];
    throw status === THROWN ? errors.from(fiber.thrown) : errors.raisedOn(fiber.thread, fiber.fn);
  }

  suspend(args: Args, setUp: (task: Task) => (() => void) | undefined): Results {
    const fiber = this.fiber;
    if (fiber === undefined || fiber.options.noWait !== undefined)
      throw new EcsError(fiber?.options.noWait ?? CANNOT_WAIT);
    for (let L: lua_State | null = args.thread; L !== fiber.thread.outer; L = L.outer)
      if (L === null || L.nny > 0) throw new EcsError(CANNOT_WAIT);
    this.waiting.checkRoom(fiber);
    fiber.task ??= new Task(this, fiber, true);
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
    fiber.waitingThread = args.thread;
    return new Suspension(() => {
      fiber.waitingThread = undefined;
      takeAnswer(task);
    });
  }

  /** Resumes a thread from the running one, and leaves `outer` set for the caller to clear. */
  resume(thread: lua_State, argCount: number): number {
    const outer = this.thread;
    thread.outer = outer;
    this.thread = thread;
    try {
      return lua_resume(thread, outer, argCount);
    } catch (thrown) {
      thread.status = LUA_ERRRUN;
      throw thrown;
    } finally {
      this.thread = outer;
    }
  }

  dispose(): void {
    this.pool.length = 0;
  }

  private enter(fiber: Fiber, argCount: number): number {
    const outer = this.fiber;
    if (outer === undefined) this.waiting.forgive();
    this.fiber = fiber;
    fiber.thread.l_G.fuel -= ENTRY_COST;
    try {
      return this.resume(fiber.thread, argCount);
    } catch (thrown) {
      fiber.thrown = thrown;
      return THROWN;
    } finally {
      this.fiber = outer;
    }
  }

  private advance(fiber: Fiber, argCount: number): Outcome {
    const { budget, profiler } = this.vm;
    if (this.vm.stopped) return this.end(fiber, "stopped");
    if (budget.nestedSpent) return this.end(fiber, "overrun");
    if (fiber.task) fiber.task.state = "running";
    profiler?.enter(fiber.fn, fiber.options.label);
    // Systems, which cannot wait, have rules of their own that compiled code shares.
    const code = fiber.options.noWait === undefined ? fiber.fn.value?.p : undefined;
    budget.enter(code);
    const status = this.enter(fiber, argCount);
    budget.leave();
    if (code && status === THROWN && fiber.thrown instanceof Overrun && !budget.nestedSpent) budget.noteOverrun(code);
    profiler?.leave();
    if (status === LUA_OK) return this.finish(fiber);
    return status === LUA_YIELD ? this.park(fiber, fiber.task as Task) : this.abort(fiber, status);
  }

  private finish(fiber: Fiber): Outcome {
    const { options, thread, task } = fiber;
    const results = options.onEnd && popAll(thread, thread.top - 1);
    if (task) task.state = "ended";
    this.release(fiber);
    if (results) options.onEnd?.("done", results);
    return "done";
  }

  private park(fiber: Fiber, task: Task): Outcome {
    fiber.thread.outer = null;
    if (task.cancelled) {
      this.end(fiber, "stopped");
      return "done";
    }
    task.state = "waiting";
    this.waiting.add(fiber);
    fiber.options.onWait?.(task);
    return "waiting";
  }

  private abort(fiber: Fiber, status: number): Outcome {
    const { budget, errors } = this.vm;
    const { thrown } = fiber;
    const outcome = thrown instanceof Overrun ? "overrun" : thrown instanceof Halt ? "stopped" : "failed";
    let error: ScriptError | undefined;
    if (status !== THROWN) error = errors.raisedOn(fiber.thread, fiber.fn);
    else if (outcome === "failed" || (outcome === "overrun" && !budget.nestedSpent)) error = errors.from(thrown);
    // A native may have dressed up the halt of a stopped VM as an error of its own.
    const listener = outcome === "failed" && fiber.options.onError ? fiber.options : this.vm.options;
    if (error && !this.vm.outOfMemory) listener.onError?.(error);
    if (outcome === "failed") fiber.options.onFail?.();
    return this.end(fiber, outcome);
  }

  /** Ends a task that did not return. Its threads are dead, the coroutines that waited with it too. */
  private end(fiber: Fiber, outcome: Outcome): Outcome {
    for (let L = fiber.waitingThread ?? null; L !== null && L !== fiber.thread; L = L.outer) {
      L.status = LUA_ERRRUN;
      L.role = Role.coroutine;
    }
    fiber.thread.status = LUA_ERRRUN;
    fiber.thread.outer = null;
    if (fiber.task) fiber.task.state = "ended";
    fiber.task?.endWait();
    fiber.options.onEnd?.(outcome, []);
    return outcome;
  }

  private release(fiber: Fiber): void {
    const thread = fiber.thread;
    thread.top = 1;
    thread.outer = null;
    fiber.task = undefined;
    fiber.options = NO_OPTIONS;
    if (thread.role === Role.task && thread.stack.length <= LARGEST_POOLED_STACK && this.pool.length < POOL_SIZE)
      this.pool.push(fiber);
  }
}

function pushArguments(thread: lua_State, args: readonly Value[]): void {
  if (args.length > 4) lua_checkstack(thread, args.length);
  for (let i = 0; i < args.length; i++) pushobj2s(thread, args[i]);
}

function takeAnswer(task: Task): Value[] | undefined {
  const answer = task.answer;
  task.answer = undefined;
  if (typeof answer === "string") throw new EcsError(answer);
  return answer;
}
