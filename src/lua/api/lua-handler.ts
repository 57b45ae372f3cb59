import { ScriptHandler } from "../../blueprints/index.js";
import type { Entity } from "../../core/entities/entity-table.js";
import type { Signal } from "../../core/signals/signal.js";
import { sameFunction } from "../vm/same-function.js";
import type { RunOptions } from "../vm/task.js";
import { copy, type Value } from "../vm/values.js";
import type { Bridge } from "./bridge.js";
import { MOST_OVERRUNS, reportGivingUp } from "./overruns.js";
import { luaArguments } from "./signal.js";
import { entityOrNil } from "./values/convert.js";

/** A Lua function in a blueprint: a signal's handler, or `onSpawn`. */
export class LuaHandler extends ScriptHandler {
  readonly fn: Value;
  private readonly options: RunOptions;
  private overruns = 0;

  constructor(
    private readonly bridge: Bridge,
    fn: Value,
    label: string,
  ) {
    super();
    this.fn = copy(fn);
    this.options = { label };
  }

  invoke(entity: Entity, args: readonly unknown[], signal: Signal | undefined): void {
    const { bridge } = this;
    if (this.overruns >= MOST_OVERRUNS) return;
    const values = [entityOrNil(bridge, entity)];
    if (signal) luaArguments(bridge, signal, args, values);
    if (bridge.vm.run(this.fn, values, this.options) === "overrun" && ++this.overruns === MOST_OVERRUNS) {
      reportGivingUp(bridge, this.fn, `this ${this.options.label} no longer runs`);
    }
  }

  sameAs(other: ScriptHandler): boolean {
    return other instanceof LuaHandler && sameFunction(this.fn, other.fn);
  }
}
