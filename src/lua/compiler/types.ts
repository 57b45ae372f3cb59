// Sets of types, one bit each: what an operand may be, and what an instruction has met.
import { Float } from "../numbers/floats.js";
import { LONG_STRING } from "../text/long-strings.js";
import { isFunction, Table, type Value } from "../values.js";

export const NIL = 1;
export const BOOLEAN = 2;
/** Integers of up to 32 bits, of up to 53, and bigints. */
export const SMALL = 4;
export const WIDE = 8;
export const BIG = 16;
export const FLOAT = 32;
export const SHORT = 64;
export const LONG = 128;
export const TABLE = 256;
export const FUNCTION = 512;
/** Handles and threads, and the cells and lists that registers may hold. */
export const OTHER = 1024;

/** The integers that a JavaScript number holds. */
export const SAFE = SMALL | WIDE;
export const INTEGER = SAFE | BIG;
/** The numbers that a JavaScript number holds. */
export const DOUBLE = SAFE | FLOAT;
export const STRING = SHORT | LONG;
export const ANY = 2047;
export const NOT_NIL = ANY & ~NIL;

export function typeOf(value: Value): number {
  if (typeof value === "number") return (value | 0) === value ? SMALL : Math.floor(value) === value ? WIDE : FLOAT;
  if (value instanceof Table) return TABLE;
  if (typeof value === "string") return value.length < LONG_STRING ? SHORT : LONG;
  if (value === null) return NIL;
  if (typeof value === "boolean") return BOOLEAN;
  if (value instanceof Float) return FLOAT;
  return isFunction(value) ? FUNCTION : typeof value === "bigint" ? BIG : OTHER;
}

/** Whether `types` has some of `allowed`, and nothing else. */
export function within(types: number, allowed: number): boolean {
  return types !== 0 && (types & ~allowed) === 0;
}
