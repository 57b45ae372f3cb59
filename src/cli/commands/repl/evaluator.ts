// Runs what is typed, and steps the world for it.

import { setImmediate } from "node:timers/promises";
import { EcsError } from "../../../core/errors.js";
import type { Runtime } from "../../../engine/runtime.js";
import type { LuaFunction } from "../../../lua/functions.js";
import { NIL, type Value } from "../../../lua/values.js";
import type { Session } from "../../../node/session.js";
import { inspect } from "../../../scripting/values/inspect.js";
import { PROMPT_FILE } from "../../../tools/prompt.js";

const SLICE_MS = 20;
/** How long a tick may take to finish after Ctrl-C. Cutting one short ends the tasks that were due in it. */
const GRACE_MS = 300;

export class Evaluator {
  private interruptedAt: number | undefined = undefined;
  private gameHasQuit = false;

  constructor(
    private readonly session: Session,
    /** The game time for which one entry may wait. */
    private readonly longestWait: number,
  ) {
    session.on("runtime", (runtime) => this.keepWorldAtQuit(runtime));
  }

  /** Asks whatever is running to stop. */
  interrupt(): void {
    this.interruptedAt ??= performance.now();
  }

  /** To be called often while Lua runs. */
  poll(): void {
    if (performance.now() - (this.interruptedAt ?? Infinity) > GRACE_MS) this.session.runtime.vm.stop();
  }

  /** Runs one piece of work that Ctrl-C can stop, and leaves the world usable. */
  async attempt(work: () => unknown): Promise<void> {
    this.interruptedAt = undefined;
    this.gameHasQuit = false;
    await work();
    const { runtime } = this.session;
    if (this.interruptedAt === undefined || runtime.exitCode !== undefined) return;
    this.interruptedAt = undefined;
    runtime.vm.stopped = false;
    this.session.notice(`interrupted at tick ${runtime.world.tick}`);
  }

  /** The values that `fn` returns, as text. */
  async evaluate(fn: LuaFunction): Promise<string[]> {
    const { runtime } = this.session;
    const { vm, world } = runtime;
    let values: Value[] = [];
    const task = vm.createTask(fn, [], {
      label: PROMPT_FILE,
      onEnd: (_, results) => {
        values = results;
      },
    });
    task.start();
    const deadline = this.session.ticks + this.longestWait * world.tickRate;
    await this.stepWhile(() => !task.finished && !this.session.idle && this.session.ticks < deadline);
    if (!task.finished && this.interruptedAt === undefined && !this.gameHasQuit) {
      const why = this.session.idle ? "nothing more can happen" : `it has lasted ${this.longestWait} s of game time`;
      this.session.notice(`gave up the wait: ${why}`);
    }
    task.cancel();
    if (values.length > 0 && values[0] !== NIL) vm.setGlobal("_", values[0]);
    return values.map((value) => inspect(vm, value));
  }

  async step(ticks: number): Promise<void> {
    const end = this.session.ticks + ticks;
    await this.stepWhile(() => this.session.ticks < end);
  }

  private async stepWhile(wanted: () => boolean): Promise<void> {
    const { session } = this;
    let turned = performance.now();
    while (wanted() && this.interruptedAt === undefined && !this.gameHasQuit && !session.runtime.stopped) {
      session.ticks++;
      session.runtime.step();
      session.emit("afterTick");
      if (performance.now() - turned < SLICE_MS) continue;
      await setImmediate();
      turned = performance.now();
    }
  }

  /** A game's own `quit` only stops the stepping and its caller, since the end of a game is worth a look. */
  private keepWorldAtQuit({ vm }: Runtime): void {
    const quit = vm.globals.get("quit") as LuaFunction;
    const replacement = vm.native("quit", (args) => {
      if (vm.where()?.startsWith(`${PROMPT_FILE}:`)) return vm.call(quit, args.rest(0));
      this.gameHasQuit = true;
      this.session.notice(`the game called quit at ${vm.where()}; its world is still here`);
      try {
        return vm.suspend(args, () => undefined);
      } catch (error) {
        // A system cannot wait, so it runs to its end.
        if (error instanceof EcsError) return undefined;
        throw error;
      }
    });
    vm.setGlobal("quit", replacement);
  }
}
