// Tables as the engine uses them. No metamethod runs.
import { EcsError } from "../core/errors.js";
import { END, keyAt, positionAfter, START, valueAt } from "./table/traversal.js";
import { NIL, type Table, textOf, type Value } from "./values.js";

/** A string key is a Lua string: pass a name that may not be ASCII through `text`. */
export function tableSet(table: Table, key: Value, value: Value): void {
  if (key === NIL || Number.isNaN(key)) throw new EcsError(`table index is ${key === NIL ? "nil" : "NaN"}`);
  table.set(key, value, true);
}

/** The keys and values, in the order that `pairs` gives them. */
export function tableEntries(table: Table, limit = Infinity): [Value, Value][] {
  const entries: [Value, Value][] = [];
  for (let at = positionAfter(table, START); at !== END && entries.length < limit; at = positionAfter(table, at)) {
    entries.push([keyAt(table, at), valueAt(table, at)]);
  }
  return entries;
}

/** The keys that are strings, among the first `limit`. */
export function tableNames(table: Table, limit = Infinity): string[] {
  return tableEntries(table, limit).flatMap(([key]) => (typeof key === "string" ? [textOf(key)] : []));
}

export function clearTable(table: Table): void {
  for (const [key] of tableEntries(table)) table.set(key, NIL);
}
