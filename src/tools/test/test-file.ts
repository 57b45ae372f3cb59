// Runs the tests of one *_test.lua. Each gets a world of its own, in which the whole file is run again.

import { EcsError } from "../../core/errors.js";
import { type Platform, Runtime } from "../../engine/runtime.js";
import type { EngineOptions } from "../../engine/types.js";
import { splitPlace } from "../../lua/errors/places.js";
import type { ScriptError } from "../../lua/errors/script-error.js";
import type { LuaFunction } from "../../lua/functions.js";
import type { Source } from "../../lua/sources.js";
import { tableSet } from "../../lua/tables.js";
import type { Task } from "../../lua/tasks/task.js";
import { TEST_GLOBALS } from "../../scripting/api/api.js";
import { bindFunction } from "../../scripting/api/bind.js";
import { expectLibrary } from "./expect.js";

export interface TestOptions extends EngineOptions {
  /** The game time that one test may take. */
  readonly seconds: number;
  selects(name: string): boolean;
}

export interface TestResult {
  /** None when the file failed before its tests could be told apart. */
  readonly name: string | undefined;
  readonly line: number | undefined;
  /** Empty if it passed. */
  readonly errors: readonly ScriptError[];
  /** What it printed, and the engine's warnings. */
  readonly output: readonly string[];
  readonly skipped: boolean;
}

interface Declared {
  readonly name: string;
  readonly fn: LuaFunction;
  readonly line: number | undefined;
}

/** The first error fails a test, but a broken system may bring thousands more in the same tick. */
const MOST_ERRORS = 5;
const MOST_OUTPUT_LINES = 10_000;

export function* runTestFile(source: Source, platform: Platform, options: TestOptions): Generator<TestResult> {
  let unused: TestWorld | undefined = new TestWorld(source, platform, options);
  const { declared, errors } = unused;
  if (errors.length > 0) {
    yield unused.finish(undefined);
    return;
  }
  for (const [index, test] of declared.entries()) {
    if (!options.selects(test.name)) {
      yield { name: test.name, line: test.line, errors: [], output: [], skipped: true };
      continue;
    }
    const world = unused ?? new TestWorld(source, platform, options);
    // What loading prints was shown with the first test.
    if (!unused) world.output.length = 0;
    unused = undefined;
    world.play(index, test.name);
    yield world.finish(test);
  }
  unused?.finish(undefined);
}

class TestWorld {
  readonly declared: Declared[] = [];
  readonly errors: ScriptError[] = [];
  readonly output: string[] = [];
  private readonly runtime: Runtime;
  private playing = false;

  constructor(
    private readonly source: Source,
    platform: Platform,
    private readonly options: TestOptions,
  ) {
    const onPrint = (line: string): void => {
      if (this.output.length < MOST_OUTPUT_LINES) this.output.push(line);
      else this.output[MOST_OUTPUT_LINES] = `(more than ${MOST_OUTPUT_LINES} lines; the rest is left out)`;
    };
    const onError = (error: ScriptError): void => {
      const isNew = this.errors.every(({ file, line }) => file !== error.file || line !== error.line);
      if (isNew && this.errors.length < MOST_ERRORS) this.errors.push(error);
    };
    this.runtime = new Runtime({ ...options, file: source.name, onPrint, onWarning: onPrint, onError }, platform);
    this.addGlobals();
    this.runtime.definitions.loadAll();
    if (this.errors.length > 0) return;
    this.runtime.start(undefined);
    try {
      this.complete(this.runtime.vm.load(source));
    } catch (error) {
      this.runtime.vm.report(error);
    }
  }

  play(index: number, name: string): void {
    const { vm } = this.runtime;
    if (this.errors.length > 0) return;
    if (this.declared[index]?.name !== name) {
      vm.report(
        new EcsError("the file declared other tests this time; do not let them depend on the clock"),
        this.source.name,
      );
      return;
    }
    this.playing = true;
    this.complete(this.declared[index].fn);
  }

  finish(test: Declared | undefined): TestResult {
    this.runtime.dispose();
    return { name: test?.name, line: test?.line, errors: this.errors, output: this.output, skipped: false };
  }

  /** Steps the world until `fn` has returned, or reports why it never will. */
  private complete(fn: LuaFunction): void {
    const { runtime, errors } = this;
    const { vm, world } = runtime;
    const deadline = world.tick + Math.ceil(this.options.seconds * world.tickRate);
    let place = vm.placeOf(fn);
    let returned = false;
    const task = vm.createTask(fn, [], {
      label: "test",
      onWait: (waiting) => {
        place = waiting.where() ?? place;
      },
      onEnd: (outcome) => {
        returned = outcome === "done";
      },
    });
    task.start();
    while (!task.finished && errors.length === 0 && !runtime.idle && world.tick < deadline) runtime.step();
    if (!returned && errors.length === 0) vm.report(new EcsError(this.whyUnfinished(task)), place);
  }

  private whyUnfinished(task: Task): string {
    if (this.runtime.stopped) return "the test was interrupted here";
    if (task.finished) return "the test can never go on: what it waited for here was destroyed";
    const isGameLoop = /(^|[/\\])main\.lua:\d+$/i.test(task.where() ?? "");
    const mend = isGameLoop ? '; start a script that never ends with startTask(require, "main")' : "";
    if (this.runtime.world.paused) return "timed out: it waits here for ever, since world.paused is true";
    if (this.runtime.idle)
      return `timed out: it waits here for ever, since nothing more can happen in the world${mend}`;
    return `timed out: still waiting here after ${this.options.seconds} s of game time (--seconds)${mend}`;
  }

  private addGlobals(): void {
    const { vm, project } = this.runtime;
    const expect = expectLibrary(vm);
    vm.setGlobal("expect", expect);
    if (!["expect.lua", "expect/init.lua"].some((path) => project.findModule(path))) {
      tableSet(vm.modules.loaded, "expect", expect);
    }
    vm.setGlobal(
      "test",
      bindFunction(vm, "test", TEST_GLOBALS.test[0], (args) => {
        if (this.playing) throw new EcsError("a test cannot be declared inside another; move it to the top level");
        const { line } = splitPlace(vm.where() ?? "");
        this.declared.push({ name: args.text(0), fn: args.fn(1), line });
        return undefined;
      }),
    );
    // Passing would hide every check after it.
    const refuseQuit = (): void =>
      vm.report(
        new EcsError("quit was called before the test ended; to test that, set quit = function() ... end first"),
      );
    vm.setGlobal("quit", vm.guarded(vm.globals.get("quit") as LuaFunction, refuseQuit, "quit"));
  }
}
