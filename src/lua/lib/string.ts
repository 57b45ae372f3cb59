import type { Table } from "#fengari";
import { EcsError } from "../../core/errors.js";
import type { Args } from "../args.js";
import { defineNatives } from "../native.js";
import { tableSet } from "../tables.js";
import { binaryToBytes, bytesToBinary, isAscii } from "../text/bytes.js";
import { binary, integer, tableValue, type Value } from "../values.js";
import type { Vm } from "../vm.js";
import { format } from "./format.js";
import { find, gmatch, gsub, match, position } from "./search.js";

const STRING_TYPE = 4;
const MOST_RESULTS = 400_000;

/** Also makes it the `__index` of all strings. */
export function stringLibrary(vm: Vm): Table {
  const library = defineNatives(vm.newTable(), {
    byte,
    char,
    find,
    format,
    gmatch,
    gsub,
    len: (args) => integer(args.at(0).ttisstring() ? args.at(0).value.tsslen() : args.binary(0).length),
    lower: (args) => changeCase(args, false),
    match,
    rep,
    reverse: (args) => rewritten(args, (bytes) => bytes.reverse()),
    sub: (args) => {
      const subject = args.binary(0);
      const from = Math.max(position(args.integer(1), subject), 1);
      return binary(subject.slice(from - 1, position(args.integer(2, -1), subject)));
    },
    upper: (args) => changeCase(args, true),
  });
  const metatable = vm.newTable();
  tableSet(metatable, "__index", tableValue(library));
  vm.state.l_G.mt[STRING_TYPE] = metatable;
  return library;
}

function byte(args: Args): Value[] {
  const subject = args.binary(0);
  const from = position(args.integer(1, 1), subject);
  const to = Math.min(position(args.integer(2, from), subject), subject.length);
  if (to - from >= MOST_RESULTS) throw new EcsError("string slice too long");
  const codes: Value[] = [];
  for (let i = Math.max(from, 1); i <= to; i++) codes.push(integer(subject.charCodeAt(i - 1)));
  return codes;
}

function char(args: Args): Value {
  let bytes = "";
  for (let i = 0; i < args.count; i++) {
    const code = args.integer(i);
    bytes += code >= 0 && code <= 255 ? String.fromCharCode(code) : args.reject(i, "value out of range");
  }
  return binary(bytes);
}

function rep(args: Args): Value {
  const [piece, count, separator] = [args.binary(0), args.integer(1), args.isNil(2) ? "" : args.binary(2)];
  if (count <= 0) return binary("");
  args.reserve(piece.length * count + separator.length * (count - 1));
  // `repeat` and `+` are lazy. `join` takes the memory now, while it is being counted.
  return binary([(piece + separator).repeat(count - 1), piece].join(""));
}

function rewritten(args: Args, change: (bytes: Uint8Array) => Uint8Array): Value {
  const subject = args.binary(0);
  args.charge(20 + subject.length);
  return binary(bytesToBinary(change(binaryToBytes(subject))));
}

function changeCase(args: Args, upper: boolean): Value {
  const subject = args.binary(0);
  args.charge(subject.length >> 2);
  if (isAscii(subject)) return binary(upper ? subject.toUpperCase() : subject.toLowerCase());
  const first = upper ? 97 : 65;
  return rewritten(args, (bytes) => bytes.map((code) => (code >= first && code < first + 26 ? code ^ 32 : code)));
}
