import { ScriptHandler } from "../../blueprints/index.js";
import type { Entity } from "../../core/entities/entity-table.js";
import type { Signal } from "../../core/signals/signal.js";
import type { ScriptError } from "../../lua/errors/script-error.js";
import type { LuaFunction } from "../../lua/functions.js";
import { sameFunction } from "../../lua/reload/same-function.js";
import type { RunOptions } from "../../lua/tasks/task.js";
import type { Value } from "../../lua/values.js";
import type { Bridge } from "../bridge.js";
import { MOST_OVERRUNS, reportGivingUp } from "../overruns.js";
import { luaArguments } from "../signal.js";
import { entityOrNil } from "../values/convert.js";

/** A Lua function in a blueprint: a signal's handler, or `onSpawn`. */
export class LuaHandler extends ScriptHandler {
  private readonly options: RunOptions;
  private overruns = 0;

  constructor(
    private readonly bridge: Bridge,
    readonly fn: LuaFunction,
    label: string,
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
    this.run([entityOrNil(this.bridge, entity)], { label: this.options.label, onError });
    spawning = false;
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
