// The walk of `next`. A position names a place in one of a table's three parts. It stays good while keys are changed
// or removed; after an insertion it must be checked against its key.
import { Float } from "../numbers/floats.js";
import type { Value } from "../values.js";
import { ABSENT, type Dictionary } from "./dictionary.js";
import { MOST_FIELDS, NO_SLOT } from "./shape.js";
import type { Table } from "./table.js";

export const START = -1;
export const END = -2;
export const INVALID = -3;
const ITEMS = MOST_FIELDS;
const DICTIONARY = 2 ** 26;

function slotAt({ order }: Table, rank: number): number {
  return order !== undefined && rank < order.length ? order[rank] : rank;
}

/** The next position that has a value, or END. */
export function positionAfter(table: Table, position: number): number {
  if (position < ITEMS) {
    const { count } = table.shape;
    for (let rank = position + 1; rank < count; rank++) if (table.slot(slotAt(table, rank)) !== null) return rank;
  }
  if (position < DICTIONARY) {
    const key = itemAfter(table, Math.max(position - ITEMS, -1));
    if (key < table.items.length) return ITEMS + key;
  }
  const entry = table.dictionary === undefined ? ABSENT : table.dictionary.after(Math.max(position - DICTIONARY, 0));
  return entry === ABSENT ? END : DICTIONARY + entry;
}

function itemAfter({ items, gaps }: Table, last: number): number {
  if (last < 0 && items[0] !== null) return 0;
  if (gaps === undefined) return Math.max(last + 1, 1);
  let key = Math.max(last + 1, gaps.firstItem);
  while (key < items.length && items[key] === null) key++;
  if (last < gaps.firstItem) gaps.firstItem = key;
  return key;
}

export function keyAt(table: Table, position: number): Value {
  if (position < ITEMS) return table.shape.keys[slotAt(table, position)];
  return position < DICTIONARY ? position - ITEMS : (table.dictionary as Dictionary).keys[position - DICTIONARY];
}

export function valueAt(table: Table, position: number): Value {
  if (position < ITEMS) return table.slot(slotAt(table, position));
  if (position < DICTIONARY) return table.items[position - ITEMS];
  return (table.dictionary as Dictionary).values[position - DICTIONARY];
}

/** Where a key is, or was until it was removed. INVALID for one that the table never had. */
export function positionOf(table: Table, given: Value): number {
  if (given === null) return START;
  const key = given instanceof Float ? (table.shape.shapes.integers.ofFloat(given.n) ?? given) : given;
  const { dictionary, items, order } = table;
  const entry = dictionary?.find(key) ?? 0;
  if (entry !== 0) return DICTIONARY + entry;
  if (typeof key === "string") {
    const slot = table.shape.slotOf(key);
    if (slot === NO_SLOT) return INVALID;
    return order !== undefined && slot < order.length ? order.indexOf(slot) : slot;
  }
  if (typeof key !== "number" || (key | 0) !== key || key < 0) return INVALID;
  const isItem = key === 0 ? items[0] !== null : key < items.length;
  return isItem || key <= table.highestRemoved ? ITEMS + Math.min(key, items.length) : INVALID;
}

/** The position after `key`, END or INVALID. `last` is where the key was found, which usually spares the search. */
export function advance(table: Table, key: Value, last: number): number {
  const position = key !== null && stillAt(table, key, last) ? last : positionOf(table, key);
  return position === INVALID ? INVALID : positionAfter(table, position);
}

function stillAt(table: Table, key: Value, position: number): boolean {
  if (position < 0) return false;
  const { dictionary, order } = table;
  if (position < DICTIONARY) return dictionary === undefined && (order === undefined || keyAt(table, position) === key);
  const entry = position - DICTIONARY;
  return dictionary !== undefined && dictionary.keys[entry] === key && dictionary.values[entry] !== null;
}
