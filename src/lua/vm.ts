import { lua_newstate, type lua_State, luaH_getint, OpCodesI, Table } from "#fengari";
import { EcsError } from "../core/errors.js";
import { LIMITS } from "../core/limits.js";
import type { Random } from "../core/random.js";
import { mebibytes } from "../core/words.js";
import type { Args, Results } from "./args.js";
import { Errors } from "./errors/errors.js";
import type { ScriptError } from "./errors/script-error.js";
import { fillHandleMetatable } from "./handle-metatable.js";
import { openLibraries } from "./lib/index.js";
import { Modules } from "./modules.js";
import { guarded, type NativeBody, native } from "./native.js";
import { type Source, Sources } from "./sources.js";
import { tableSet } from "./tables.js";
import { Budget, Halt } from "./tasks/budget.js";
import { Runner } from "./tasks/runner.js";
import { type Outcome, type RunOptions, Task } from "./tasks/task.js";
import { binaryToText } from "./text/bytes.js";
import { metafield, plainString } from "./text/tostring.js";
import { fileOf, placeIn, protoOf } from "./threads.js";
import { handleOf, isTextual, text, textOf, typeName, type Value } from "./values.js";

export interface VmOptions {
  random: Random;
  /** Takes what `print` and `io.write` put out. */
  write(bytes: Uint8Array): void;
  onError(error: ScriptError): void;
  /**
   * The file at a path such as "lib/json.lua" or "lib/json/init.lua" under one of the host's folders. The path is
   * relative, with "/" and no "..". One file must always get one name. What this throws is the error of the `require`.
   */
  findModule?(path: string): Source | undefined;
  maxInstructions?: number;
  /** Makes reading a global that was never assigned an error. */
  strict?: boolean;
  /** Polled while Lua runs. A message is reported, and stops the VM. */
  checkMemory?(): string | undefined;
  /** Polled while Lua runs. True stops the VM in silence. */
  interrupted?(): boolean;
}

export interface Profiler {
  enter(fn: Value, label: string | undefined): void;
  leave(): void;
}

const GLOBALS_IN_REGISTRY = 2;
const UNCHECKED_BYTES = 2 ** 21;
const CACHED_TEXTS = 4096;
const LONGEST_CACHED_TEXT = 128;

/** One sandboxed Lua state. It knows nothing of entities. */
export class Vm {
  /** The main thread. Nothing runs on it: each entry into Lua gets a thread of its own. */
  readonly state: lua_State = lua_newstate();
  readonly globals: Table = luaH_getint(this.state.l_G.l_registry.value, GLOBALS_IN_REGISTRY).value;
  readonly handleMetatable: Table = this.newTable();
  readonly sources: Sources = new Sources(this.state);
  readonly errors: Errors = new Errors(this);
  readonly runner: Runner = new Runner(this);
  readonly budget: Budget;
  readonly modules: Modules;
  profiler: Profiler | undefined = undefined;
  /** While it is set, no Lua runs. */
  stopped = false;
  outOfMemory = false;
  private compiling = false;
  private unchecked = 0;
  private shortageDeferred = false;
  private readonly texts = new Map<string, Value>();

  constructor(readonly options: VmOptions) {
    const g = this.state.l_G;
    this.budget = new Budget(g, options.maxInstructions ?? LIMITS.instructions);
    // Filling the stack is slow, so one run can afford it only a few times.
    g.overflowCost = Math.min(this.budget.limit, LIMITS.instructions) >> 4;
    g.poll = () => this.poll();
    g.checkLength = checkLength;
    g.errorValue = (thrown) => this.errors.toLua(thrown);
    g.isHalt = (thrown) => thrown instanceof Halt;
    g.handleMetatable = this.handleMetatable;
    fillHandleMetatable(this.handleMetatable);
    this.modules = new Modules(this);
    openLibraries(this);
  }

  /** The `scope` option of the task that is running. */
  get scope(): object | undefined {
    return this.runner.fiber?.options.scope;
  }

  /** Whether Lua is running. */
  get running(): boolean {
    return this.runner.fiber !== undefined;
  }

  /** In `Handle.index`: whether the key is being looked up for `handle:key(...)`. */
  get inMethodCall(): boolean {
    const frame = this.runner.thread?.ci;
    return frame !== undefined && protoOf(frame)?.code[frame.l_savedpc - 1].opcode === OpCodesI.OP_SELF;
  }

  newTable(): Table {
    return new Table(this.state);
  }

  /** `text(s)` through a cache. The value is shared, so never change it. */
  text(s: string): Value {
    let value = this.texts.get(s);
    if (value !== undefined) return value;
    value = text(s);
    if (this.texts.size >= CACHED_TEXTS) this.texts.clear();
    if (s.length <= LONGEST_CACHED_TEXT) this.texts.set(s, value);
    return value;
  }

  /** A Lua function. Whatever `body` throws becomes a Lua error at the caller's line. */
  native(name: string, body: NativeBody): Value {
    return native(name, body);
  }

  /** A function that calls `check`, which may throw, and then `fn` with the same arguments. `fn` may wait. */
  guarded(fn: Value, check: (args: Args) => void, name = "method"): Value {
    return guarded(name, fn, check);
  }

  setGlobal(name: string, value: Value): void {
    tableSet(this.globals, name, value);
  }

  /** Compiles a file into a function. A syntax error is thrown as a ScriptError. */
  load(source: Source): Value {
    this.compiling = true;
    try {
      return this.sources.load(source);
    } catch (thrown) {
      throw thrown instanceof Halt && !this.running ? this.errorFrom(thrown, source.name) : thrown;
    } finally {
      this.compiling = false;
    }
  }

  /** Calls a function that may not wait. Its error is thrown as a ScriptError, which keeps its value in Lua. */
  call(fn: Value, args: readonly Value[] = [], noWait?: string): Value[] {
    return this.runner.call(fn, args, noWait);
  }

  /** Runs a function at once as a task, with a budget of its own. Errors go to `onError`. */
  run(fn: Value, args: readonly Value[] = [], options?: RunOptions): Outcome {
    return this.runner.start(this.runner.prepare(fn, args, options));
  }

  createTask(fn: Value, args: readonly Value[] = [], options?: RunOptions): Task {
    const fiber = this.runner.prepare(fn, args, options);
    fiber.task = new Task(this.runner, fiber, false);
    return fiber.task;
  }

  /**
   * Return this from a native to park the running task. `setUp` arranges for it to be resumed, and returns a cleanup
   * that is called once when the wait ends, whether by `resume`, `fail` or `cancel`.
   */
  suspend(args: Args, setUp: (task: Task) => (() => void) | undefined): Results {
    return this.runner.suspend(args, setUp);
  }

  /** Counts a native's work against the budget. It throws a Halt when that is spent. */
  charge(instructions: number): void {
    this.state.l_G.spend(instructions);
  }

  /**
   * Counts memory that a native is taking, about, and now and then asks the host whether there is room. Unlike `charge`
   * it throws only when the whole VM stops, so it may be called half way through a change.
   */
  allocating(bytes: number): void {
    this.unchecked += bytes;
    if (this.unchecked < UNCHECKED_BYTES) return;
    this.unchecked = 0;
    if (this.running) this.checkMemory();
  }

  /** Stops the VM, with a report, if the host is short of memory. */
  checkMemory(): void {
    const shortage = this.stopped ? undefined : this.options.checkMemory?.();
    const inLua = this.running || this.compiling;
    // Found between ticks, it is first left to the next Lua instruction, which can name a line.
    this.shortageDeferred = shortage !== undefined && !inLua && !this.shortageDeferred;
    if (this.shortageDeferred) this.budget.interrupt();
    if (shortage === undefined || this.shortageDeferred) return;
    this.outOfMemory = true;
    this.stop();
    if (this.running || !this.compiling) this.report(new EcsError(shortage));
    if (inLua) throw new Halt(shortage);
  }

  /** Unwinds all running Lua as soon as control returns to it. */
  stop(): void {
    this.stopped = true;
    this.budget.interrupt();
  }

  /** "file:line" of the innermost Lua frame. */
  where(): string | undefined {
    return placeIn(this.runner.thread);
  }

  /** "file:line" where a function is defined. */
  placeOf(fn: Value): string {
    if (!fn.ttisLclosure()) return `[engine] ${fn.value?.luaName ?? typeName(fn)}`;
    return `${fileOf(fn.value.p)}:${Math.max(fn.value.p.linedefined, 1)}`;
  }

  /** `tostring`, but it never throws. */
  describe(value: Value): string {
    try {
      const method = metafield(this.state, value, "__tostring");
      const described = handleOf(value)?.describe();
      if (described !== undefined) return described;
      const result = method.ttisnil() ? undefined : this.call(method, [value])[0];
      if (result !== undefined && isTextual(result)) return textOf(result);
    } catch {
      // A broken __tostring leaves the plain form. A halt is thrown again by the next instruction.
    }
    return binaryToText(plainString(this.state, value));
  }

  /** Locates any error at `place`, or else where Lua is now. */
  errorFrom(thrown: unknown, place?: string): ScriptError {
    return this.errors.from(thrown, place);
  }

  /** Hands any error to `onError`, except a halt, which is reported by the run it ends. */
  report(thrown: unknown, place?: string): void {
    if (!(thrown instanceof Halt)) this.options.onError(this.errorFrom(thrown, place));
  }

  dispose(): void {
    this.stop();
    this.runner.dispose();
    this.sources.clear();
    this.texts.clear();
  }

  private poll(): void {
    if (this.running || (this.compiling && !this.stopped)) this.checkHost();
    try {
      this.budget.refill();
    } catch (overrun) {
      throw overrun instanceof Halt ? this.errors.pin(overrun) : overrun;
    }
  }

  private checkHost(): void {
    if (this.options.interrupted?.()) this.stop();
    this.checkMemory();
    if (this.stopped) throw new Halt("the script was stopped");
  }
}

function checkLength(length: number): void {
  if (length > LIMITS.stringBytes) throw new EcsError(`string too long: the limit is ${mebibytes(LIMITS.stringBytes)}`);
}
