// Raw access: no metamethod runs.
import { luaH_get, luaH_getn, luaH_setfrom, type Table } from "#fengari";
import { EcsError } from "../core/errors.js";
import { textToBinary } from "./text/bytes.js";
import { copy, float, NIL, text, textOf, type Value } from "./values.js";

type Key = string | number | Value;

/** The table's own slot, not a copy. */
export function tableGet(table: Table, key: Key): Value {
  if (typeof key === "object") return luaH_get(null, table, key);
  return table.strong.get(typeof key === "string" ? textToBinary(key) : key)?.value ?? NIL;
}

/** Stores a copy of `value`. */
export function tableSet(table: Table, key: Key, value: Value): void {
  const slot = typeof key === "object" ? key : typeof key === "string" ? text(key) : float(key);
  if (slot.ttisnil() || Number.isNaN(slot.value))
    throw new EcsError(`table index is ${slot.ttisnil() ? "nil" : "NaN"}`);
  luaH_setfrom(null, table, slot, value);
  table.flags = 0;
}

/** Copies of the keys and values, in the order that `pairs` gives them. */
export function tableEntries(table: Table): [Value, Value][] {
  const entries: [Value, Value][] = [];
  for (let entry = table.f; entry; entry = entry.n) entries.push([copy(entry.key), copy(entry.value)]);
  return entries;
}

/** The keys that are strings, but at most `limit`. */
export function tableNames(table: Table, limit = Infinity): string[] {
  const names: string[] = [];
  for (let entry = table.f, seen = 0; entry && seen < limit; entry = entry.n, seen++)
    if (entry.key.ttisstring()) names.push(textOf(entry.key));
  return names;
}

export function tableLength(table: Table): number {
  return luaH_getn(table);
}
