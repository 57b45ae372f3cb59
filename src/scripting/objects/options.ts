// Reading the tables of options that API functions take.
import { EcsError, suggest } from "../../core/errors.js";
import { tableEntries } from "../../lua/tables.js";
import { type Table, textOf, typeWithArticle, type Value } from "../../lua/values.js";
import { memberName } from "./members.js";

export function wrongType(label: string, expected: string, value: Value): EcsError {
  const shown = value.ttisstring() ? ` (${JSON.stringify(textOf(value).slice(0, 40))})` : "";
  return new EcsError(`${label} must be ${expected}, got ${typeWithArticle(value)}${shown}`);
}

export function expectTable(label: string, value: Value): Table {
  if (!value.ttistable()) throw wrongType(label, "a table", value);
  return value.value;
}

export function expectBoolean(label: string, value: Value): boolean {
  if (!value.ttisboolean()) throw wrongType(label, "a boolean (true or false)", value);
  return !value.l_isfalse();
}

export function expectFunction(label: string, value: Value): Value {
  if (!value.ttisfunction()) throw wrongType(label, "a function", value);
  return value;
}

export function expectText(label: string, value: Value): string {
  if (!value.ttisstring()) throw wrongType(label, "a string", value);
  return textOf(value);
}

/** A table whose keys are all names. */
export function namedEntries(label: string, value: Value): [string, Value][] {
  return tableEntries(expectTable(label, value)).map(([key, item]) => {
    if (!key.ttisstring())
      throw new EcsError(`${label} must be written name = value, but has the key ${memberName(key)}`);
    return [textOf(key), item];
  });
}

/** A table that may hold only `known` names. */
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
export function nameList(label: string, value: Value | undefined): string[] {
  if (value === undefined) return [];
  if (value.ttisstring()) return [textOf(value)];
  if (!value.ttistable()) throw wrongType(label, 'a list of names, such as { "a", "b" }', value);
  return tableEntries(value.value).map(([key, item]) => {
    if (!key.ttisinteger())
      throw new EcsError(`${label} must be a list of names, but has the key '${memberName(key)}'`);
    return expectText(`each of ${label}`, item);
  });
}
