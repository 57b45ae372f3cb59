// A Value is a mutable slot. One that came from a stack or a table changes under you: copy it before keeping it.
import {
  LUA_TBOOLEAN,
  LUA_TLNGSTR,
  LUA_TNIL,
  LUA_TNUMFLT,
  LUA_TNUMINT,
  LUA_TTABLE,
  LUA_TUSERDATA,
  luaS_binary,
  luaS_hashlongstr,
  type Table,
  type TString,
  TValue,
} from "#fengari";
import { Handle } from "./handle.js";
import { binaryToText, textToBinary } from "./text/bytes.js";
import { floatText } from "./text/number-text.js";

export type Value = TValue;
export type { Table, TString };

export const NIL: Value = new TValue(LUA_TNIL, null);
export const TRUE: Value = new TValue(LUA_TBOOLEAN, true);
export const FALSE: Value = new TValue(LUA_TBOOLEAN, false);

const TYPE_NAMES = ["nil", "boolean", "userdata", "number", "string", "table", "function", "userdata", "thread"];

/** `n` must fit in 32 bits. */
export function integer(n: number): Value {
  return new TValue(LUA_TNUMINT, n | 0);
}

export function float(n: number): Value {
  return new TValue(LUA_TNUMFLT, n);
}

export function boolean(b: boolean): Value {
  return b ? TRUE : FALSE;
}

export function stringOf(s: string): TString {
  const binary = textToBinary(s);
  const string = luaS_binary(binary);
  if (binary === s) string.text = s;
  return string;
}

export function text(s: string): Value {
  return new TValue(LUA_TLNGSTR, stringOf(s));
}

/** The string with these bytes, one to a character. */
export function binary(bytes: string): Value {
  return new TValue(LUA_TLNGSTR, luaS_binary(bytes));
}

export function tableValue(table: Table): Value {
  return new TValue(LUA_TTABLE, table);
}

export function handleValue(handle: Handle): Value {
  return new TValue(LUA_TUSERDATA, handle);
}

export function copy(value: Value): Value {
  return new TValue(value.type, value.value);
}

/** The bytes of a string or a number, one to a character. */
export function binaryOf(value: Value): string {
  if (value.type === LUA_TLNGSTR) return luaS_hashlongstr(value.value);
  return value.type === LUA_TNUMFLT ? floatText(value.value) : String(value.value);
}

/** The text of a string or a number. */
export function textOf(value: Value): string {
  if (value.type !== LUA_TLNGSTR) return binaryOf(value);
  const string: TString = value.value;
  string.text ??= binaryToText(luaS_hashlongstr(string));
  return string.text;
}

export function handleOf(value: Value): Handle | undefined {
  return value.type === LUA_TUSERDATA && value.value instanceof Handle ? value.value : undefined;
}

/** Whether Lua takes it where a string is wanted. */
export function isTextual(value: Value): boolean {
  return value.type === LUA_TLNGSTR || value.ttisnumber();
}

/** What Lua's `type` gives. */
export function basicTypeName(value: Value): string {
  return TYPE_NAMES[value.type & 15];
}

/** As in "got an entity". */
export function typeWithArticle(value: Value): string {
  const name = typeName(value);
  return value.ttisnil() ? name : `${/^[aeio]/.test(name) ? "an" : "a"} ${name}`;
}

/** The type as errors name it: a handle gives its own. */
export function typeName(value: Value): string {
  return handleOf(value)?.typeName ?? basicTypeName(value);
}
