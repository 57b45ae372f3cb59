import { EcsError } from "../../../core/errors.js";
import type { Args } from "../../args.js";
import { defineNatives } from "../../native.js";
import { binaryToBytes, bytesToBinary, isAscii } from "../../text/bytes.js";
import type { Table } from "../../values.js";
import type { Vm } from "../../vm.js";
import { formatter } from "./format.js";
import { pack, packsize, unpack } from "./pack.js";
import { position, searches } from "./search.js";

const MOST_RESULTS = 400_000;

/** Also makes it the `__index` of all strings. */
export function stringLibrary(vm: Vm): Table {
  const { find, gmatch, gsub, match } = searches(vm);
  const library = defineNatives(vm.newTable(), {
    byte,
    char,
    find,
    format: formatter(),
    gmatch,
    gsub,
    len: (args) => args.binary(0).length,
    lower: (args) => changeCase(args, false),
    match,
    rep,
    reverse: (args) => rewritten(args, (bytes) => bytes.reverse()),
    sub: (args) => substring(args.binary(0), args.integer(1), args.integer(2, -1)),
    upper: (args) => changeCase(args, true),
    pack,
    packsize,
    unpack,
  });
  vm.stringMetatable.set("__index", library);
  return library;
}

export function substring(subject: string, from: number, to: number): string {
  return subject.slice(Math.max(position(from, subject), 1) - 1, position(to, subject));
}

function byte(args: Args): number[] {
  const subject = args.binary(0);
  const from = position(args.integer(1, 1), subject);
  const to = Math.min(position(args.integer(2, from), subject), subject.length);
  if (to - from >= MOST_RESULTS) throw new EcsError("string slice too long");
  const codes: number[] = [];
  for (let i = Math.max(from, 1); i <= to; i++) codes.push(subject.charCodeAt(i - 1));
  args.vm.fuel -= codes.length >> 1;
  return codes;
}

function char(args: Args): string {
  let bytes = "";
  for (let i = 0; i < args.count; i++) {
    const code = args.integer(i);
    bytes += code >= 0 && code <= 255 ? String.fromCharCode(code) : args.reject(i, "value out of range");
  }
  return bytes;
}

function rep(args: Args): string {
  const [piece, count, separator] = [args.binary(0), args.integer(1), args.isNil(2) ? "" : args.binary(2)];
  if (count <= 0) return "";
  args.reserve(piece.length * count + separator.length * (count - 1));
  // `repeat` and `+` are lazy. `join` takes the memory now, while it is being counted.
  return [(piece + separator).repeat(count - 1), piece].join("");
}

function rewritten(args: Args, change: (bytes: Uint8Array) => Uint8Array): string {
  const subject = args.binary(0);
  args.charge(20 + subject.length);
  return bytesToBinary(change(binaryToBytes(subject)));
}

function changeCase(args: Args, upper: boolean): string {
  const subject = args.binary(0);
  args.charge(subject.length >> 2);
  if (isAscii(subject)) return upper ? subject.toUpperCase() : subject.toLowerCase();
  const first = upper ? 97 : 65;
  return rewritten(args, (bytes) => bytes.map((code) => (code >= first && code < first + 26 ? code ^ 32 : code)));
}
