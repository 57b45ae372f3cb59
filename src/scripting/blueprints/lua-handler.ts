import { ScriptHandler } from "../../blueprints/index.js";
import type { Entity } from "../../core/entities/entity-table.js";
import type { Signal } from "../../core/signals/signal.js";
import type { ScriptError } from "../../lua/errors/script-error.js";
import type { LuaFunction } from "../../lua/functions.js";
import { sameFunction } from "../../lua/reload/same-function.js";
import type { RunOptions, Task } from "../../lua/tasks/task.js";
import type { Value } from "../../lua/values.js";
import type { Bridge } from "../bridge.js";
import { entityValue } from "../entity.js";
import { MOST_OVERRUNS, reportGivingUp } from "../overruns.js";
import { luaArguments } from "../signal.js";
import { entityOrNil } from "../values/convert.js";
import { HookScope } from "./hook-scope.js";

/** A Lua function in a blueprint: a signal's handler, `onSpawn` or `onStart`. */
export class LuaHandler extends ScriptHandler {
  private readonly options: RunOptions;
  private overruns = 0;

  constructor(
    private readonly bridge: Bridge,
    readonly fn: LuaFunction,
    private readonly label: string,
  ) {
    super();
    this.options = { label };
  }

  invoke(entity: Entity, args: readonly unknown[], signal: Signal | undefined): void {
    const values = [entityOrNil(this.bridge, entity)];
    if (signal) luaArguments(this.bridge, signal, args, values);
    this.run(values, this.options);
  }

  override start(entity: Entity): void {
    let failure: ScriptError | undefined;
    let spawning = true;
    const onError = (error: ScriptError): void => {
      if (spawning) failure = error;
      else this.bridge.vm.report(error);
    };
    const { world } = this.bridge;
    const record = world.roster.record(world.slotOf(entity));
    const scope = new HookScope(this.label);
    const onWait = (task: Task): void => {
      scope.task = task;
    };
    this.run([entityValue(this.bridge, record.slot)], { label: this.label, scope, onWait, onError });
    spawning = false;
    scope.follow(world, record);
    if (failure) throw failure;
  }

  sameAs(other: ScriptHandler): boolean {
    return other instanceof LuaHandler && sameFunction(this.fn, other.fn);
  }

  private run(values: Value[], options: RunOptions): void {
    if (this.overruns >= MOST_OVERRUNS) return;
    if (this.bridge.vm.run(this.fn, values, options) === "overrun" && ++this.overruns === MOST_OVERRUNS) {
      reportGivingUp(this.bridge, this.fn, `this ${options.label} no longer runs`);
    }
  }
}
