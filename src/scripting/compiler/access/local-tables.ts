// A table made inside the function is never built: each of its fields is kept as a register is.
import { binaryToText } from "../../../lua/text/bytes.js";
import { CAUSES } from "../causes.js";
import { literal, TRUE } from "../emit/expressions.js";
import { type Choice, choose } from "../emit/join.js";
import { mayBe, NIL, type Operand, type Single, singlesOf, wholeLiteral } from "../emit/operand.js";
import type { Translation } from "../translation.js";
import { checkShort } from "./strings.js";
import { constantKey } from "./tables.js";

type Key = string | number;

/** Stands for the latest table that one constructor has made. */
class LocalTable {
  /** Where each field is in the state. */
  readonly fields = new Map<Key, string>();
}

const FIELD_PREFIX = "t";
const FIELD_COST = 8;

function tablesIn(value: Operand): LocalTable[] {
  return singlesOf(value).flatMap(({ of }) => (of instanceof LocalTable ? [of] : []));
}

function reachable(code: Translation, held: readonly Operand[]): Set<LocalTable> {
  const roots = [...code.state].flatMap(([key, value]) => (key.startsWith(FIELD_PREFIX) ? [] : [value]));
  const found = new Set([...roots, ...held].flatMap(tablesIn));
  for (const { fields } of found)
    for (const key of fields.values()) for (const inner of tablesIn(code.get(key))) found.add(inner);
  return found;
}

export function forgetUnreachable(code: Translation, held: readonly Operand[]): void {
  const fields = [...code.state.keys()].filter((key) => key.startsWith(FIELD_PREFIX));
  if (fields.length === 0) return;
  const kept = new Set([...reachable(code, held)].flatMap((table) => [...table.fields.values()]));
  for (const key of fields) if (!kept.has(key)) code.state.delete(key);
}

export function newLocalTable(code: Translation, held: readonly Operand[]): Single {
  const table = code.draft.at(`table ${code.site}`, () => new LocalTable());
  if (reachable(code, held).has(table)) code.leave(CAUSES.localTable);
  code.charge(FIELD_COST);
  return { kind: "local", parts: [], of: table };
}

/** The fields that may hold something. */
export function localFields(code: Translation, subject: Single): Map<Key, Operand> {
  const fields = [...(subject.of as LocalTable).fields].map(([key, at]): [Key, Operand] => [key, code.get(at)]);
  return new Map(fields.filter(([, value]) => value.kind !== "nil"));
}

export function readLocal(code: Translation, subject: Single, key: Single): Operand {
  const fields = localFields(code, subject);
  const fixed = constantKey(code, key);
  if (fixed !== undefined) return fields.get(fixed) ?? NIL;
  if (key.kind === "string") checkShort(code, key);
  else if (key.kind !== "number") code.leave(CAUSES.localTable);
  const spelt = (name: Key): string =>
    typeof name === "number" ? literal(name) : code.text(binaryToText(name)).parts[0];
  const choices = [...fields]
    .filter(([name]) => typeof name === key.kind)
    .map(([name, value]): Choice<Operand> => [`${key.parts[0]} === ${spelt(name)}`, () => value]);
  return choose(code, ...choices, [TRUE, () => NIL]);
}

export function writeLocal(code: Translation, subject: Single, key: Single, value: Operand): void {
  const { fields } = subject.of as LocalTable;
  const fixed = constantKey(code, key) ?? code.leave(CAUSES.localTable);
  if (!fields.has(fixed)) fields.set(fixed, `${FIELD_PREFIX}${code.facts.idOf(fields)}.${fields.size}`);
  code.charge(FIELD_COST);
  code.state.set(fields.get(fixed) as string, value);
}

export function lengthOfLocal(code: Translation, subject: Single): Operand {
  const items = [...localFields(code, subject)].filter(([key]) => typeof key === "number");
  const positions = new Set(items.flatMap(([key, value]) => (mayBe(value, "nil") ? [] : [key])));
  if (!items.every((_, i) => positions.has(i + 1))) code.leave(CAUSES.localTable);
  return wholeLiteral(items.length);
}
