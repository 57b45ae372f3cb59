// Reading the tables of options that API functions take.

import { EcsError, suggest } from "../../core/errors.js";
import type { Args } from "../../lua/args.js";
import type { LuaFunction } from "../../lua/functions.js";
import { Userdata } from "../../lua/handle.js";
import { tableEntries } from "../../lua/tables.js";
import { isFunction, isInteger, Table, textOf, typeWithArticle, type Value } from "../../lua/values.js";
import { memberName } from "./members.js";

export function wrongType(label: string, expected: string, value: Value): EcsError {
  const shown = typeof value === "string" ? ` (${JSON.stringify(textOf(value).slice(0, 40))})` : "";
  return new EcsError(`${label} must be ${expected}, got ${typeWithArticle(value)}${shown}`);
}

/** Where the engine only reads a table, plain data of the host's does as well. Anything else comes back as it is. */
export function readable(value: Value): Value {
  return value instanceof Userdata && value.toTable ? value.toTable() : value;
}

/** `args.table`, for a table that is only read. */
export function tableArgument(args: Args, index: number): Table {
  const value = readable(args.at(index));
  return value instanceof Table ? value : args.fail(index, "table");
}

export function expectTable(label: string, given: Value): Table {
  const value = readable(given);
  if (!(value instanceof Table)) throw wrongType(label, "a table", value);
  return value;
}

export function expectBoolean(label: string, value: Value): boolean {
  if (typeof value !== "boolean") throw wrongType(label, "a boolean (true or false)", value);
  return value;
}

export function expectFunction(label: string, value: Value): LuaFunction {
  if (!isFunction(value)) throw wrongType(label, "a function", value);
  return value;
}

export function expectText(label: string, value: Value): string {
  if (typeof value !== "string") throw wrongType(label, "a string", value);
  return textOf(value);
}

/** A table whose keys are all names. */
export function namedEntries(label: string, value: Value): [string, Value][] {
  return tableEntries(expectTable(label, value)).map(([key, item]) => {
    if (typeof key !== "string")
      throw new EcsError(`${label} must be written name = value, but has the key ${memberName(key)}`);
    return [textOf(key), item];
  });
}

/** A table that may hold only `known` names. An option that is left out is `undefined`, and 0, "" and false are not. */
export function readOptions<Name extends string>(
  label: string,
  value: Value,
  known: readonly Name[],
): Partial<Record<Name, Value>> {
  const entries = namedEntries(label, value);
  for (const [name] of entries) {
    if (!known.includes(name as Name)) throw new EcsError(`${label} has no option '${name}'${suggest(name, known)}`);
  }
  return Object.fromEntries(entries) as Partial<Record<Name, Value>>;
}

/** A list of names, or one name alone. */
export function nameList(label: string, given: Value | undefined): string[] {
  if (given === undefined) return [];
  const value = readable(given);
  if (typeof value === "string") return [textOf(value)];
  if (!(value instanceof Table)) throw wrongType(label, 'a list of names, such as { "a", "b" }', value);
  return tableEntries(value).map(([key, item]) => {
    if (!isInteger(key)) throw new EcsError(`${label} must be a list of names, but has the key '${memberName(key)}'`);
    return expectText(`each of ${label}`, item);
  });
}
