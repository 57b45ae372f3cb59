import { CodeGenerator } from "../core/code-generator.js";
import { DEFAULT_EDITION, type Edition } from "../core/edition.js";
import { EcsError } from "../core/errors.js";
import { LIMITS } from "../core/limits.js";
import { type Maths, mathsOf } from "../core/maths/index.js";
import type { Random } from "../core/random.js";
import { mebibytes } from "../core/words.js";
import { Addresses } from "./addresses.js";
import type { Args, Results } from "./args.js";
import type { Instruction } from "./bytecode/instruction.js";
import type { Entry, Proto } from "./bytecode/proto.js";
import type { Frame } from "./calls/frame.js";
import { type Call, findLuaCall, isLuaCall, placeOfCall } from "./calls/stack.js";
import { Role, Thread } from "./calls/thread.js";
import { Unwinding } from "./calls/unwinding.js";
import { type Clocks, realClocks } from "./clocks.js";
import type { AddedGlobals } from "./compat/added-globals.js";
import { Compiler } from "./compiler/compiler.js";
import { Errors } from "./errors/errors.js";
import type { ScriptError } from "./errors/script-error.js";
import { Closure, type LuaFunction, type Native } from "./functions.js";
import { Handle } from "./handle.js";
import { fillHandleMetatable } from "./handle-metatable.js";
import { DEEPEST, interpretCall } from "./interpreter/frames.js";
import { type Events, eventNames, metamethod } from "./interpreter/metamethods.js";
import { nextItemNative, nextNative, pcallNative, selectNative, tostringNative } from "./lib/base.js";
import { yieldNative } from "./lib/coroutine.js";
import { openLibraries } from "./lib/index.js";
import { Strictness } from "./lib/strict.js";
import { Modules } from "./modules.js";
import { guarded, type NativeBody, native } from "./native.js";
import { type Integers, integersOf } from "./numbers/integers.js";
import { type Source, Sources } from "./sources.js";
import { Shapes } from "./table/shape.js";
import { Budget, Halt, SLICE } from "./tasks/budget.js";
import { Runner } from "./tasks/runner.js";
import { type Outcome, type RunOptions, Task } from "./tasks/task.js";
import { binaryToText } from "./text/bytes.js";
import { LongStrings } from "./text/long-strings.js";
import { plainString } from "./text/tostring.js";
import { isFunction, isTextual, NIL, Table, text, textOf, type Value } from "./values.js";

export interface VmOptions {
  random: Random;
  edition?: Edition;
  /** What makes JavaScript for hot code. With false, all is interpreted. */
  compile?: CodeGenerator | false;
  /** Takes what `print` and `io.write` put out. */
  write(bytes: Uint8Array): void;
  /** Takes what is written to `io.stderr`. */
  writeError?(bytes: Uint8Array): void;
  onError(error: ScriptError): void;
  onWarning?(message: string): void;
  /** Hears of a bug in the JIT, with the "file:line" of the function that is interpreted from then on. */
  onJitFault?(place: string, thrown: unknown): void;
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
  enter(fn: LuaFunction, label: string | undefined): void;
  leave(): void;
  /** Told, after each slice of fuel, which function is running. */
  sample?(proto: Proto): void;
}

/** Sees the instructions whose `watch` is above 0. */
export interface Watcher {
  /** A function is about to run for the first time. */
  loaded(proto: Proto): void;
  watch(frame: Frame, instruction: Instruction): void;
  /** The instruction called something, or took its slow path, and got this. */
  delivered(instruction: Instruction, first: Value): void;
}

const UNCHECKED_BYTES = 2 ** 21;
const MOST_WARNINGS = 10_000;

/** One sandboxed Lua state. It knows nothing of entities. */
export class Vm {
  /** Instructions left before the next `poll`: see tasks/budget.ts. */
  fuel = 0;
  /** How many more the run may have after those, up to 2^29. */
  reserve = 0;
  /** The calls in progress are the first `depth` of `calls`: see calls/stack.ts. */
  readonly calls: Call[] = new Array(DEEPEST).fill(undefined);
  depth = 0;
  /** No compiled function starts at this depth or beyond: see interpreter/frames.ts. */
  deepest = DEEPEST;
  /** How deep natives and Lua are calling each other. */
  nesting = 0;
  /** The latest call's results: see calls/results.ts. */
  count = 0;
  readonly results: Value[] = [NIL, NIL, NIL, NIL, NIL, NIL, NIL, NIL];
  readonly unwinding = new Unwinding();

  // The library functions that the VM itself knows by value.
  readonly next: Native = nextNative();
  readonly nextItem: Native = nextItemNative();
  readonly pcall: Native = pcallNative(this);
  readonly select: Native = selectNative();
  readonly tostring: Native = tostringNative();
  readonly yield: Native = yieldNative();

  /** The one that is running. Nothing runs on the first: each entry into Lua gets a thread of its own. */
  thread: Thread = new Thread(this.next, Role.KnownTask);
  readonly integers: Integers;
  readonly maths: Maths;
  readonly shapes: Shapes;
  readonly events: Events;
  readonly globals: Table;
  readonly stringMetatable: Table;
  readonly handleMetatable: Table;
  readonly longStrings: LongStrings = new LongStrings(this);
  readonly sources: Sources = new Sources(this);
  readonly errors: Errors = new Errors(this);
  readonly runner: Runner = new Runner(this);
  readonly addresses = new Addresses();
  readonly budget: Budget;
  readonly modules: Modules;
  readonly strict: Strictness | undefined;
  readonly compiler: Compiler | undefined;
  /** The entry of every function that is not compiled. */
  readonly interpret: Entry = (fn, ...args) => interpretCall(this, fn, args);
  /** Only in edition 1. */
  addedGlobals: AddedGlobals | undefined = undefined;
  watcher: Watcher | undefined = undefined;
  profiler: Profiler | undefined = undefined;
  clocks: Clocks = realClocks();
  /** While it is set, no Lua runs. */
  stopped = false;
  outOfMemory = false;
  private parsing = false;
  private unchecked = 0;
  private sinceHostCheck = 0;
  private shortageDeferred = false;
  private readonly warned = new Set<string>();

  constructor(readonly options: VmOptions) {
    const { edition = DEFAULT_EDITION, compile = new CodeGenerator() } = options;
    this.integers = integersOf(edition);
    this.maths = mathsOf(edition);
    this.shapes = new Shapes(this.integers);
    this.events = eventNames(this.shapes);
    this.globals = this.newTable();
    this.stringMetatable = this.newTable();
    this.handleMetatable = fillHandleMetatable(this.newTable());
    this.budget = new Budget(this, options.maxInstructions ?? LIMITS.instructions);
    this.strict = options.strict ? new Strictness(this) : undefined;
    this.modules = new Modules(this);
    openLibraries(this);
    this.compiler = compile ? new Compiler(this, compile) : undefined;
    this.watcher = this.compiler?.feedback;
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
    const running = this.calls[this.depth - 1];
    return isLuaCall(running) && running.instruction.method;
  }

  newTable(): Table {
    return new Table(this.shapes.empty);
  }

  /** A Lua function. Whatever `body` throws becomes a Lua error at the caller's line. */
  native(name: string, body: NativeBody): Native {
    return native(name, body);
  }

  /** A function that calls `check`, which may throw, and then `fn` with the same arguments. `fn` may wait. */
  guarded(fn: LuaFunction, check: (args: Args) => void, name = "method"): Native {
    return guarded(name, fn, check);
  }

  setGlobal(name: string, value: Value): void {
    this.globals.set(text(name), value);
  }

  /** Compiles a file into a function. A syntax error is thrown as a ScriptError. */
  load(source: Source): Closure {
    this.parsing = true;
    try {
      return this.sources.load(source);
    } catch (thrown) {
      throw thrown instanceof Halt && !this.running ? this.errorFrom(thrown, source.name) : thrown;
    } finally {
      this.parsing = false;
    }
  }

  /** Calls a function that may not wait. Its error is thrown as a ScriptError, which keeps its value in Lua. */
  call(fn: LuaFunction, args: readonly Value[] = [], noWait?: string): Value[] {
    return this.runner.call(fn, args, noWait);
  }

  /** Runs a function at once as a task, with a budget of its own. Errors go to `onError`. */
  run(fn: LuaFunction, args: readonly Value[] = [], options?: RunOptions): Outcome {
    return this.runner.start(this.runner.prepare(fn, options), args);
  }

  createTask(fn: LuaFunction, args: readonly Value[] = [], options?: RunOptions): Task {
    const fiber = this.runner.prepare(fn, options);
    fiber.task = new Task(this.runner, fiber, args);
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
    this.fuel -= instructions;
    if (this.fuel < 0) this.poll();
  }

  /** Throws if no string may be this long. */
  checkLength(length: number): void {
    if (length > LIMITS.stringBytes)
      throw new EcsError(`string too long: the limit is ${mebibytes(LIMITS.stringBytes)}`);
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
    const inLua = this.running || this.parsing;
    // Found between ticks, it is first left to the next Lua instruction, which can name a line.
    this.shortageDeferred = shortage !== undefined && !inLua && !this.shortageDeferred;
    if (this.shortageDeferred) this.budget.interrupt();
    if (shortage === undefined || this.shortageDeferred) return;
    this.outOfMemory = true;
    this.stop();
    if (this.running || !this.parsing) this.report(new EcsError(shortage));
    if (inLua) throw new Halt(shortage);
  }

  /** Unwinds all running Lua as soon as control returns to it. */
  stop(): void {
    this.stopped = true;
    this.budget.interrupt();
  }

  /** "file:line" of the innermost Lua frame. */
  where(): string | undefined {
    const call = findLuaCall(this.calls, this.depth);
    return call && placeOfCall(call);
  }

  /** "file:line" where a function is defined. */
  placeOf(fn: LuaFunction): string {
    return fn instanceof Closure ? fn.proto.place : `[engine] ${fn.name}`;
  }

  /** A serial number, which `tostring` shows. */
  addressOf(object: object): number {
    return this.addresses.of(object);
  }

  /** Gives a warning once for each line, which by default is the one that is running. */
  warnOnce(message: string, place = this.where()): void {
    const warning = place === undefined ? message : `${place}: ${message}`;
    if (this.warned.has(warning) || this.warned.size >= MOST_WARNINGS) return;
    this.warned.add(warning);
    this.options.onWarning?.(warning);
  }

  /** `tostring`, but it never throws. */
  describe(value: Value): string {
    try {
      if (value instanceof Handle) return value.describe();
      const method = metamethod(this, value, this.events.tostring);
      const result = isFunction(method) ? this.call(method, [value])[0] : undefined;
      if (isTextual(result)) return textOf(result);
    } catch {
      // A broken __tostring leaves the plain form. A halt is thrown again by the next check.
    }
    return binaryToText(plainString(this, value));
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
  }

  /** After a native or a handle has run, which may have ended the run around it. */
  checkHalted(): void {
    if (this.stopped || this.budget.nestedSpent) this.poll();
  }

  /** Call it when the fuel is gone. It hands out more, or throws a halt. */
  poll(): void {
    const running = this.profiler?.sample && findLuaCall(this.calls, this.depth);
    if (running) this.profiler?.sample?.(running.proto);
    // A profiler's short slices must not make the host's checks any more frequent.
    this.sinceHostCheck += this.budget.slice;
    const due = this.sinceHostCheck >= SLICE || this.stopped || this.shortageDeferred;
    if (due && (this.running || (this.parsing && !this.stopped))) this.checkHost();
    try {
      this.budget.refill();
    } catch (overrun) {
      if (overrun instanceof Halt) {
        this.errors.pin(overrun);
        this.unwinding.onFail?.(overrun);
      }
      throw overrun;
    }
  }

  private checkHost(): void {
    this.sinceHostCheck = 0;
    if (this.options.interrupted?.()) this.stop();
    this.checkMemory();
    if (this.stopped) throw new Halt("the script was stopped");
  }
}
