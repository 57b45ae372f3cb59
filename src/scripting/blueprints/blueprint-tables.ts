// Lua tables as blueprints, and back. Only the shape is read here; src/blueprints checks the content.

import { type BlueprintData, BlueprintError, type KeyPath } from "../../blueprints/index.js";
import { EcsError } from "../../core/errors.js";
import { LIMITS } from "../../core/limits.js";
import { isPlainObject } from "../../core/values/data.js";
import { splitPlace } from "../../lua/errors/places.js";
import { tableEntries, tableSet } from "../../lua/tables.js";
import { float, isFunction, Table, text, textOf, type Value } from "../../lua/values.js";
import type { Bridge } from "../bridge.js";
import { memberName } from "../objects/members.js";
import { readable } from "../objects/options.js";
import { fieldInput, fromLua, listValue, toLua } from "../values/convert.js";
import { isSequence } from "../values/lua-value.js";
import { LuaHandler } from "./lua-handler.js";

/** How far below a call to look for the line of one of its keys. */
const LONGEST_BLUEPRINT = 2000;

/** `seen` keeps a table that is listed many times one object, so that its children are read once. */
export function readBlueprint(
  bridge: Bridge,
  table: Table,
  seen?: Map<Table, BlueprintData>,
  depth = 0,
): BlueprintData {
  const known = seen?.get(table);
  if (known) return known;
  if (depth > LIMITS.nesting) {
    throw new EcsError(`children hold themselves, or are past the nesting limit of ${LIMITS.nesting} levels`);
  }
  const data: Record<string, unknown> = {};
  for (const [key, given] of tableEntries(table)) {
    const value = readable(given);
    if (typeof key !== "string") {
      const example = typeof value === "string" ? `${textOf(value)} = {}` : "transform = {}";
      throw new EcsError(
        `a blueprint holds components by name, but this has the key ${memberName(key)}; write ${example}`,
      );
    }
    const name = textOf(key);
    if (value instanceof Table && (name === "children" || name === "extends")) {
      seen ??= new Map();
      put(data, name, readList(bridge, name, value, seen, depth));
    } else put(data, name, readMember(bridge, name, value));
  }
  seen?.set(table, data);
  return data;
}

function put(object: Record<string, unknown>, name: string, value: unknown): void {
  if (name === "__proto__") Object.defineProperty(object, name, { value, enumerable: true });
  else object[name] = value;
}

function readList(
  bridge: Bridge,
  name: string,
  list: Table,
  seen: Map<Table, BlueprintData>,
  depth: number,
): unknown[] {
  const entries = tableEntries(list).sort(([a], [b]) => (typeof a === "number" && typeof b === "number" ? a - b : 0));
  if (!isSequence(entries)) {
    const example = name === "children" ? '{ { extends = "Tail" } }' : '{ "Animal", "Swimmer" }';
    throw new EcsError(`${name} must be a list with no gaps and no named keys, such as ${example}`);
  }
  return entries.map(([, given]) => {
    const item = readable(given);
    return item instanceof Table ? readBlueprint(bridge, item, seen, depth + 1) : fromLua(bridge, item);
  });
}

function readMember(bridge: Bridge, name: string, value: Value): unknown {
  if (isFunction(value)) return new LuaHandler(bridge, value, name);
  if (!(value instanceof Table)) return fromLua(bridge, value);
  const fields = bridge.world.stores.find(name)?.type.fieldsByName;
  const members: Record<string, unknown> = {};
  for (const [key, given] of tableEntries(value)) {
    // Not by name, so it can only be a bare vector.
    if (typeof key !== "string") return fromLua(bridge, value);
    const member = textOf(key);
    const isHandler = isFunction(given) && !fields?.get(member)?.rules.hostObject;
    put(
      members,
      member,
      isHandler ? new LuaHandler(bridge, given, member) : fieldInput(bridge, fields?.get(member), given),
    );
  }
  return members;
}

/** A resolved blueprint as a Lua table. `component` names the component that `data` is the values of. */
export function blueprintValue(bridge: Bridge, data: unknown, component?: string): Value {
  if (data instanceof LuaHandler) return data.fn;
  if (Array.isArray(data))
    return listValue(
      bridge,
      data.map((item) => blueprintValue(bridge, item)),
    );
  if (!isPlainObject(data)) return toLua(bridge, data);
  const fields = component === undefined ? undefined : bridge.world.stores.find(component)?.type.fieldsByName;
  const table = bridge.vm.newTable();
  for (const [name, item] of Object.entries(data)) {
    const kind = fields?.get(name)?.kind;
    if (kind === "number") tableSet(table, text(name), float(item as number));
    else tableSet(table, text(name), kind ? toLua(bridge, item) : blueprintValue(bridge, item, name));
  }
  return table;
}

/** Finds the line of a key by reading on from the call, since Lua's tables do not know where they were written. */
export function keyLocator(bridge: Bridge, call: string): (path: KeyPath) => string {
  const { file, line: first = 1 } = splitPlace(call);
  return (path) => {
    let found = first;
    for (const key of path) {
      if (typeof key !== "string" || !/^\w+$/.test(key)) continue;
      const written = new RegExp(`(^|[^\\w.])${key}\\s*=[^=]?`);
      for (let line = found; line < first + LONGEST_BLUEPRINT; line++) {
        const code = bridge.vm.sources.lineAt({ file, line }, [])?.replace(/--.*/, "");
        if (code === undefined || (line > first && /^(register\w+|spawnEntity|local|function)\b/.test(code))) break;
        if (!written.test(code)) continue;
        found = line;
        break;
      }
    }
    return `${file}:${found}`;
  };
}

/** Lua reports an error at the line that is running, so a fault that is written elsewhere must also say where. */
export function withBlueprintPlace<Result>(bridge: Bridge, work: () => Result): Result {
  try {
    return work();
  } catch (error) {
    if (!(error instanceof BlueprintError) || error.place === undefined || error.place === bridge.vm.where())
      throw error;
    throw new EcsError(`${error.message} (at ${error.place})`);
  }
}
