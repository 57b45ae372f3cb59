// Lua values are plain JavaScript values, and none is ever changed in place.
//
//   nil       null; `undefined` is never a Lua value, so it can say that there is none
//   string    a string of bytes, one to a character: make it with `text`, and read it with `textOf`
//   integer   a whole number, or a bigint (numbers/integers.ts)
//   float     a number with a fraction, or a Float (numbers/floats.ts): make it with `float`
//
// Mind that 0, "" and NaN are true in Lua: test with `isTruthy`, and compare with NIL or `undefined`.
import { Thread } from "./calls/thread.js";
import { Closure, type LuaFunction, Native } from "./functions.js";
import { Handle, type Userdata } from "./handle.js";
import { Float, float } from "./numbers/floats.js";
import type { Integer } from "./numbers/integers.js";
import { Table } from "./table/table.js";
import { binaryToText, textToBinary } from "./text/bytes.js";
import { floatText } from "./text/number-text.js";

export type LuaNumber = number | bigint | Float;
export type Value = null | boolean | string | LuaNumber | Table | LuaFunction | Thread | Handle | Userdata;
export { float, Table };

export const NIL = null;

/** The Lua string with this text, in UTF-8. */
export const text: (text: string) => string = textToBinary;

export function isTruthy(value: Value): boolean {
  return value !== NIL && value !== false;
}

export function isNumber(value: Value | undefined): value is LuaNumber {
  return typeof value === "number" || value instanceof Float || typeof value === "bigint";
}

/** The mark keeps the type checker from concluding that what fails the test is no number. */
export function isInteger(value: Value | undefined): value is Integer & { readonly whole: true } {
  return typeof value === "number" ? Math.floor(value) === value : typeof value === "bigint";
}

export function isFloat(value: Value | undefined): boolean {
  return typeof value === "number" ? Math.floor(value) !== value : value instanceof Float;
}

export function isFunction(value: Value | undefined): value is LuaFunction {
  return value instanceof Closure || value instanceof Native;
}

/** Whether Lua takes it where a string is wanted. */
export function isTextual(value: Value | undefined): value is string | LuaNumber {
  return typeof value === "string" || isNumber(value);
}

/** Rounded, for an integer past 2^53. */
export function numberOf(value: LuaNumber): number {
  return typeof value === "number" ? value : value instanceof Float ? value.n : Number(value);
}

/** The bytes of a string or a number, one to a character. */
export function binaryOf(value: string | LuaNumber): string {
  if (typeof value === "string") return value;
  return isFloat(value) ? floatText(numberOf(value)) : `${value}`;
}

/** The text of a string or a number. */
export function textOf(value: string | LuaNumber): string {
  return typeof value === "string" ? binaryToText(value) : binaryOf(value);
}

/** `rawequal` */
export function isSame(a: Value, b: Value): boolean {
  if (a instanceof Float) return isNumber(b) && sameNumber(a.n, b);
  return b instanceof Float ? isNumber(a) && sameNumber(b.n, a) : a === b;
}

function sameNumber(n: number, other: LuaNumber): boolean {
  return typeof other === "bigint" ? n >= other && n <= other : n === numberOf(other);
}

/** What Lua's `type` gives. */
export function basicTypeName(value: Value): string {
  if (typeof value === "string") return "string";
  if (value instanceof Table) return "table";
  if (isNumber(value)) return "number";
  if (value === NIL) return "nil";
  if (typeof value === "boolean") return "boolean";
  if (isFunction(value)) return "function";
  return value instanceof Thread ? "thread" : "userdata";
}

/** The type as errors name it: a handle gives its own. */
export function typeName(value: Value): string {
  return value instanceof Handle ? value.typeName : basicTypeName(value);
}

/** As in "got an entity". */
export function typeWithArticle(value: Value): string {
  const name = typeName(value);
  return value === NIL ? name : `${/^[aeio]/.test(name) ? "an" : "a"} ${name}`;
}
