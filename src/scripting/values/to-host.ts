import { NULL_ENTITY } from "../../core/entities/entity-table.js";
import { LIMITS } from "../../core/limits.js";
import { linkView } from "../../core/relations/link-view.js";
import { EntityRef } from "../../core/values/data.js";
import type { LuaFunction } from "../../lua/functions.js";
import { tableEntries } from "../../lua/tables.js";
import { isFunction, isNumber, NIL, numberOf, Table, textOf, type Value } from "../../lua/values.js";
import type { Bridge } from "../bridge.js";
import { ComponentHandle } from "../components/component.js";
import { EntityHandle } from "../entity.js";
import { LinkHandle } from "../link.js";
import { signalOf } from "../signal.js";
import { Vec3Handle } from "../vec3.js";
import { toLua } from "./convert.js";
import { isSequence, nestingError } from "./lua-value.js";

/**
 * A Lua value as TypeScript code would like it. A table becomes a frozen array, object or Map, so that
 * a write to the copy cannot be lost in silence. An entity is its number, or inside a table an EntityRef.
 */
export function toHost(bridge: Bridge, value: Value, copies?: Map<Table, object>, depth = 0): unknown {
  if (isNumber(value)) return typeof value === "bigint" ? value : numberOf(value);
  if (typeof value === "string") return textOf(value);
  if (typeof value === "boolean") return value;
  if (value === NIL) return undefined;
  if (value instanceof Table) return tableToHost(bridge, value, copies ?? new Map(), depth);
  const original = bridge.hostObjects.unwrap(value);
  if (original !== undefined) return original;
  if (isFunction(value)) return callback(bridge, value);
  if (value instanceof Vec3Handle) return value.vector;
  if (value instanceof EntityHandle) {
    const entity = value.record.death ? NULL_ENTITY : value.record.entity;
    return depth === 0 ? entity : new EntityRef(entity);
  }
  if (value instanceof ComponentHandle && !value.record.death) return value.store.view(value.slot);
  if (value instanceof LinkHandle) return linkView(bridge.world.relations, value.link);
  return signalOf(value) ?? bridge.vm.describe(value);
}

function tableToHost(bridge: Bridge, table: Table, copies: Map<Table, object>, depth: number): object {
  const known = copies.get(table);
  if (known) return known;
  if (depth >= LIMITS.nesting) throw nestingError("a table");
  const entries = tableEntries(table);
  const result = isSequence(entries) ? [] : entries.every(([key]) => typeof key === "string") ? {} : new Map();
  copies.set(table, result);
  for (const [key, item] of entries) {
    const value = toHost(bridge, item, copies, depth + 1);
    if (result instanceof Map) result.set(toHost(bridge, key, copies, depth + 1), value);
    else if (Array.isArray(result)) result.push(value);
    // Defined rather than assigned, so that "__proto__" is a key like any other.
    else Object.defineProperty(result, textOf(key as string), { value, enumerable: true });
  }
  return Object.freeze(result);
}

/** Runs as a task: it may wait, and then returns nothing. Its errors are reported like a handler's. */
function callback(bridge: Bridge, fn: LuaFunction): (...args: unknown[]) => unknown {
  return bridge.hostObjects.remember(fn, (...args: unknown[]) => {
    let result: Value = NIL;
    const onEnd = (_: unknown, results: Value[]): void => {
      result = results[0] ?? NIL;
    };
    bridge.vm.run(
      fn,
      args.map((arg) => toLua(bridge, arg)),
      { label: "callback", onEnd },
    );
    return toHost(bridge, result);
  });
}
