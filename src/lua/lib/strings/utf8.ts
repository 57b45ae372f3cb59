import { EcsError } from "../../../core/errors.js";
import type { Args, Results } from "../../args.js";
import { defineNatives, native } from "../../native.js";
import { NIL, type Table, type Value } from "../../values.js";
import type { Vm } from "../../vm.js";
import { position } from "./search.js";

const LAST_CODE = 0x10ffff;
const MOST_RESULTS = 400_000;

export function utf8Library(vm: Vm): Table {
  const iterator = native("codes", nextCode);
  const library = defineNatives(vm.newTable(), {
    char: (args) => args.values.map((_, i) => encoded(args, i)).join(""),
    codepoint,
    codes: (args) => [iterator, args.binary(0), 0],
    len,
    offset,
  });
  library.set("charpattern", "[\0-\x7f\xc2-\xf4][\x80-\xbf]*");
  return library;
}

function continues(bytes: string, at: number): boolean {
  return (bytes.charCodeAt(at) & 0xc0) === 0x80;
}

function sizeOf(code: number): number {
  return code < 0x80 ? 1 : code < 0x800 ? 2 : code < 0x10000 ? 3 : 4;
}

/** The code point that starts at `at`, or -1. As in Lua 5.3, a surrogate counts as one. */
function decoded(bytes: string, at: number): number {
  const first = bytes.charCodeAt(at);
  if (first < 0x80) return first;
  const size = Math.clz32(~(first << 24));
  let code = first & (0x7f >> size);
  for (let i = 1; i < size && i < 4; i++) {
    if (!continues(bytes, at + i)) return -1;
    code = (code << 6) | (bytes.charCodeAt(at + i) & 0x3f);
  }
  return size >= 2 && sizeOf(code) === size && code <= LAST_CODE ? code : -1;
}

function encoded(args: Args, i: number): string {
  const code = args.integer(i);
  args.charge(2);
  if (code < 0 || code > LAST_CODE) args.reject(i, "value out of range");
  const following = sizeOf(code) - 1;
  let bytes = String.fromCharCode(following === 0 ? code : ((0xff80 >> following) & 0xff) | (code >> (6 * following)));
  for (let shift = 6 * (following - 1); shift >= 0; shift -= 6)
    bytes += String.fromCharCode(0x80 | ((code >> shift) & 0x3f));
  return bytes;
}

function len(args: Args): Results {
  const bytes = args.binary(0);
  const [from, to] = [position(args.integer(1, 1), bytes), position(args.integer(2, -1), bytes)];
  if (from < 1 || from > bytes.length + 1) args.reject(1, "initial position out of string");
  if (to > bytes.length) args.reject(2, "final position out of string");
  args.charge(Math.max(to - from, 0) >> 1);
  let count = 0;
  for (let at = from - 1; at < to; count++) {
    const code = decoded(bytes, at);
    if (code < 0) return [NIL, at + 1];
    at += sizeOf(code);
  }
  return count;
}

function codepoint(args: Args): Value[] {
  const bytes = args.binary(0);
  const from = position(args.integer(1, 1), bytes);
  const to = position(args.integer(2, from), bytes);
  if (from < 1) args.reject(1, "out of range");
  if (to > bytes.length) args.reject(2, "out of range");
  if (to - from >= MOST_RESULTS) throw new EcsError("string slice too long");
  args.charge(Math.max(to - from, 0));
  const codes: number[] = [];
  for (let at = from - 1; at < to; ) {
    const code = decoded(bytes, at);
    if (code < 0) throw new EcsError("invalid UTF-8 code");
    codes.push(code);
    at += sizeOf(code);
  }
  return codes;
}

function offset(args: Args): Value {
  const bytes = args.binary(0);
  const count = args.integer(1);
  const from = position(args.integer(2, count >= 0 ? 1 : bytes.length + 1), bytes) - 1;
  if (from < 0 || from > bytes.length) args.reject(2, "position out of range");
  if (count !== 0 && continues(bytes, from)) throw new EcsError("initial position is a continuation byte");
  let at = from;
  let left = count > 0 ? count - 1 : -count;
  if (count === 0) while (at > 0 && continues(bytes, at)) at--;
  for (; count < 0 && left > 0 && at > 0; left--) for (at--; at > 0 && continues(bytes, at); ) at--;
  for (; count > 0 && left > 0 && at < bytes.length; left--) for (at++; continues(bytes, at); ) at++;
  args.charge(Math.abs(at - from) >> 2);
  return left === 0 ? at + 1 : NIL;
}

function nextCode(args: Args): Results {
  const bytes = args.binary(0);
  const last = args.integer(1);
  let at = Math.max(last, 0);
  while (last > 0 && continues(bytes, at)) at++;
  args.vm.fuel -= (at - Math.max(last, 0)) >> 2;
  if (at >= bytes.length) return undefined;
  const code = decoded(bytes, at);
  if (code < 0 || continues(bytes, at + sizeOf(code))) throw new EcsError("invalid UTF-8 code");
  return [at + 1, code];
}
