// A value on one line. No metamethod runs, since a script's `__tostring` may do anything.
import { clipped } from "../../core/words.js";
import { callsOf, findLuaCall, placeOfCall } from "../../lua/calls/stack.js";
import { Status, Thread } from "../../lua/calls/thread.js";
import { Handle } from "../../lua/handle.js";
import { tableEntries } from "../../lua/tables.js";
import { Table, textOf, type Value } from "../../lua/values.js";
import type { Vm } from "../../lua/vm.js";
import { ComponentHandle } from "../../scripting/components/component.js";
import { inspect, isLuaName } from "../../scripting/values/inspect.js";

const MOST_ENTRIES = 8;
const LONGEST_ENTRY = 40;

export function preview(vm: Vm, value: Value): string {
  if (value instanceof Table) return braces(vm, tableEntries(value, MOST_ENTRIES + 1));
  if (!(value instanceof ComponentHandle) || value.record.death) return brief(vm, value);
  const { fieldsByName, name } = value.store.type;
  return `${name} ${braces(
    vm,
    value.entries().filter(([key]) => !fieldsByName.get(textOf(key as string))?.parts),
  )}`;
}

/** As it stands in a table's constructor. */
export function keyName(vm: Vm, key: Value): string {
  return typeof key === "string" && isLuaName(textOf(key)) ? textOf(key) : `[${brief(vm, key)}]`;
}

function brief(vm: Vm, value: Value): string {
  if (value instanceof Table) return value.count() > 0 ? "{...}" : "{}";
  if (value instanceof Handle) return value.describe();
  if (!(value instanceof Thread)) return inspect(vm, value);
  const call = value.status === Status.Dead ? undefined : findLuaCall(callsOf(vm, value));
  return `coroutine (${Status[value.status].toLowerCase()}${call ? ` at ${placeOfCall(call)}` : ""})`;
}

function braces(vm: Vm, entries: readonly [Value, Value][]): string {
  const items = entries.map(([key, value], index) => {
    if (index >= MOST_ENTRIES) return "...";
    return `${key === index + 1 ? "" : `${keyName(vm, key)} = `}${clipped(brief(vm, value), LONGEST_ENTRY)}`;
  });
  return items.length > 0 ? `{ ${items.slice(0, MOST_ENTRIES + 1).join(", ")} }` : "{}";
}
