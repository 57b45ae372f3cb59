// Tables from outside the function. Compiled code never adds or removes a key, and never changes a metatable.
import { LUA_TLNGSTR, LUA_TTABLE, Table, type TableEntry } from "#fengari";
import { interned } from "../../../core/values/interned.js";
import { tableLength } from "../../../lua/tables.js";
import { binaryToText, textToBinary } from "../../../lua/text/bytes.js";
import { NIL, type Value } from "../../../lua/values.js";
import { CAUSES } from "../causes.js";
import { and, literalValue, pick, TRUE } from "../emit/expressions.js";
import { split } from "../emit/join.js";
import { integer, isKind, mayBe, type Operand, type Single, singlesOf, table } from "../emit/operand.js";
import type { Translation } from "../translation.js";
import { readCell, readFoundCell, writeCell, writeFoundCell } from "./cells.js";
import { decode } from "./profile.js";
import { checkShort } from "./strings.js";

const LONGEST_CHAIN = 6;
const LOOKUP_COST = 2 * (LONGEST_CHAIN + 1);
const MOST_SAMPLES = 64;
const MOST_COMPARED_KEYS = 12;
const MOST_WALKED_ENTRIES = 6;
const LONGEST_LIST = 16_384;

/** The cell that a read finds, through `__index` tables too. `undefined` if only the interpreter can say. */
function lookUp(start: Table, key: unknown): Value | undefined {
  let holder = start;
  for (let hops = 0; hops < LONGEST_CHAIN; hops++) {
    const entry = holder.strong.get(key);
    if (entry !== undefined) return entry.value;
    const fallback = holder.metatable?.strong.get("__index")?.value;
    if (fallback === undefined) return NIL;
    if (fallback.type !== LUA_TTABLE) return undefined;
    holder = fallback.value;
  }
  return undefined;
}

function ownCell(holder: Table, key: unknown): Value | undefined {
  return holder.strong.get(key)?.value;
}

export function isTable({ kind, of }: Single): boolean {
  return kind === "table" || of instanceof Table;
}

export function tableCode(code: Translation, subject: Single): string {
  return subject.kind === "table" ? subject.parts[0] : code.constant(subject.of);
}

/** The key as `Table.strong` has it, if it is a constant. */
export function constantKey(code: Translation, key: Single): string | number | undefined {
  if (key.kind === "number") return literalValue(key.parts[0]);
  const text = code.constantText(key);
  return text === undefined ? undefined : textToBinary(text);
}

function keyCode(code: Translation, key: Single): string {
  const fixed = constantKey(code, key);
  if (typeof fixed === "string") return code.constant(interned(fixed));
  if (key.kind === "number" || key.kind === "boolean") return key.parts[0];
  if (key.kind === "known" || key.kind === "table") return tableCode(code, key);
  if (key.kind === "nil") return "undefined";
  // An entity that Lua has never seen is in no table.
  if (key.kind === "entity") return `${code.constant(code.world.roster)}.recordAt(${key.parts[0]})?.binding?.value`;
  if (key.kind !== "string") code.leave(CAUSES.wrongType);
  checkShort(code, key);
  return code.call(textToBinary, key.parts[0]);
}

/** The cell for a constant key of a known table, unless that key comes and goes. The prologue checks it. */
function namedCell(code: Translation, subject: Single, key: Single, find: typeof lookUp): { cell?: Value } | undefined {
  const holder = subject.of;
  const fixed = constantKey(code, key);
  if (!(holder instanceof Table) || fixed === undefined || code.facts.isRestless(holder, fixed)) return undefined;
  const cell = find(holder, fixed);
  const entry = holder.strong.get(fixed);
  const now = entry ? `${code.constant(entry)}.value` : code.call(find, code.constant(holder), keyCode(code, key));
  code.assume(`${now} === ${code.constant(cell)}`, () => code.facts.noteMove(holder, fixed));
  return { cell };
}

function entriesOf(holder: Table): TableEntry[] {
  const entries: TableEntry[] = [];
  for (let entry = holder.f; entry && entries.length < MOST_SAMPLES; entry = entry.n) entries.push(entry);
  return entries;
}

/** Finds the cell without hashing, among the entries that the table has now. One removed since has no value. */
function shortcut(code: Translation, holder: Table, { kind, parts: [key, isInteger] }: Single): string {
  if (kind === "number") {
    const list = code.draft.at(`list ${code.facts.idOf(holder)}`, () => {
      const entries: TableEntry[] = [];
      while (entries.length < LONGEST_LIST && holder.strong.has(entries.length + 1)) {
        entries.push(holder.strong.get(entries.length + 1) as TableEntry);
      }
      return entries;
    });
    const listed = and(
      isInteger === TRUE ? TRUE : `(${key} | 0) === ${key}`,
      `${key} >= 1`,
      `${key} <= ${list.length}`,
    );
    return pick(listed, `${code.constant(list)}[${key} - 1 | 0].value`, "undefined");
  }
  if (kind !== "string" || holder.strong.size > MOST_COMPARED_KEYS) return "undefined";
  return [...holder.strong].reduceRight((otherwise, [name, entry]) => {
    if (typeof name !== "string" || !entry.key.ttisstring()) return otherwise;
    return pick(`${key} === ${code.text(binaryToText(name)).parts[0]}`, `${code.constant(entry)}.value`, otherwise);
  }, "undefined");
}

/** Most tables with named fields are small, and a few comparisons are quicker than hashing. */
function amongFirst(code: Translation, holder: string, name: string): string {
  const entry = code.temp(`${holder}.f`);
  const misses = `${entry} !== undefined && (${entry}.key.type !== ${LUA_TLNGSTR} || ${entry}.key.value.hash !== ${name})`;
  for (let tried = 1; tried < MOST_WALKED_ENTRIES; tried++) code.emit(`if (${misses}) { ${entry} = ${entry}.n;`);
  code.emit(`if (${misses}) ${entry} = undefined;`, "}".repeat(MOST_WALKED_ENTRIES - 1));
  return `${entry}?.value`;
}

function foundCell(code: Translation, subject: Single, key: Single, find: typeof lookUp): string {
  const [holder, name] = [tableCode(code, subject), keyCode(code, key)];
  const search = code.call(find, holder, name);
  if (subject.of instanceof Table) return code.temp(`${shortcut(code, subject.of, key)} ?? ${search}`);
  const isName = typeof constantKey(code, key) === "string";
  return code.temp(isName ? `${amongFirst(code, holder, name)} ?? ${search}` : search);
}

function samples(subject: Single, choose: (entry: TableEntry) => Value): Value[] {
  return subject.of instanceof Table ? entriesOf(subject.of).map(choose) : [];
}

export function readTable(code: Translation, subject: Single, key: Single): Operand {
  code.charge(LOOKUP_COST);
  const named = namedCell(code, subject, key, lookUp);
  if (named) return named.cell ? readCell(code, named.cell, "table") : code.leave(CAUSES.metamethod);
  const cell = foundCell(code, subject, key, lookUp);
  code.leaveIf(`${cell} === undefined`, CAUSES.metamethod);
  const fixed = constantKey(code, key);
  const profile =
    fixed === undefined
      ? code.profile(`values ${code.site}`, subject, () => [...samples(subject, (entry) => entry.value), NIL])
      : code.profile(`field ${fixed}`, subject, () => []);
  return readFoundCell(code, cell, profile);
}

export function writeTable(code: Translation, subject: Single, key: Single, value: Operand): void {
  code.charge(LOOKUP_COST);
  const named = namedCell(code, subject, key, ownCell);
  if (named) writeCell(code, named.cell ?? code.leave(CAUSES.newKey), "table", value);
  else {
    const cell = foundCell(code, subject, key, ownCell);
    code.leaveIf(`${cell} === undefined`, CAUSES.newKey);
    writeFoundCell(code, cell, value);
  }
}

export function checkNoMetamethod(code: Translation, subject: Single, name: "__len" | "__pairs"): void {
  code.leaveIf(`${tableCode(code, subject)}.metatable?.strong.has(${code.constant(name)})`, CAUSES.metamethod);
}

export function lengthOfTable(code: Translation, subject: Single): Operand {
  checkNoMetamethod(code, subject, "__len");
  const length = `${code.call(tableLength, tableCode(code, subject))} | 0`;
  return integer(subject.kind === "known" ? code.input(length) : code.temp(length));
}

/** A round of `pairs`: the new control value, the key and the value. */
export function nextEntry(
  code: Translation,
  subject: Operand,
  control: Operand,
  endIf: (condition: string) => void,
): Operand[] {
  const asTable = (single: Single): Single =>
    isTable(single) ? table(code.temp(tableCode(code, single))) : code.leave(CAUSES.localTable);
  const holder = subject.kind === "known" && isTable(subject) ? subject : (split(code, subject, asTable) as Single);
  if (singlesOf(control).some(({ kind }) => kind !== "nil" && kind !== "entry")) code.leave(CAUSES.wrongType);
  const last = singlesOf(control).find(({ kind }) => kind === "entry")?.parts[0];
  const entry = code.temp(pick(isKind(control, "nil"), `${tableCode(code, holder)}.f`, `${last}.n`));
  endIf(`${entry} === undefined`);
  const keys = code.profile(`keys ${code.site}`, holder, () => samples(holder, ({ key }) => key));
  const values = code.profile(`values ${code.site}`, holder, () => samples(holder, ({ value }) => value));
  const key = decode(code, code.temp(`${entry}.key`), keys);
  if (mayBe(key, "opaque")) code.leave(CAUSES.longText);
  code.charge(LOOKUP_COST);
  return [{ kind: "entry", parts: [entry] }, key, readFoundCell(code, code.temp(`${entry}.value`), values)];
}
