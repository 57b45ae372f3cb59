import type { Proto } from "#fengari";
import { ScriptHandler } from "../../blueprints/index.js";
import type { Entity } from "../../core/entities/entity-table.js";
import type { Signal } from "../../core/signals/signal.js";
import type { RunOptions } from "../vm/task.js";
import { binaryOf, copy, type Value } from "../vm/values.js";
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

  /** The same code with the same plain values around it, wherever in its file it now stands. */
  sameAs(other: ScriptHandler): boolean {
    if (!(other instanceof LuaHandler)) return false;
    const [mine, theirs] = [this.fn, other.fn];
    if (!mine.ttisLclosure() || !theirs.ttisLclosure()) return mine.value === theirs.value;
    return (
      sameCode(mine.value.p, theirs.value.p) && sameList<Value>(mine.value.upvals, theirs.value.upvals, sameConstant)
    );
  }
}

function sameList<Item>(a: readonly Item[], b: readonly Item[], same: (a: Item, b: Item) => boolean): boolean {
  return a.length === b.length && a.every((item, index) => same(item, b[index]));
}

/** Tables and functions are made anew by every load, so for them only the type can tell. */
function sameConstant(a: Value, b: Value): boolean {
  if (a.type !== b.type) return false;
  if (a.ttisstring()) return binaryOf(a) === binaryOf(b);
  return a.ttisnumber() || a.ttisboolean() ? Object.is(a.value, b.value) : true;
}

function sameCode(a: Proto, b: Proto): boolean {
  return (
    sameList(a.code, b.code, (x, y) => x.opcode === y.opcode && x.Ax === y.Ax) &&
    sameList(a.k, b.k, sameConstant) &&
    sameList(a.p, b.p, sameCode)
  );
}
