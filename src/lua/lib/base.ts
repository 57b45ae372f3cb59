import { EcsError } from "../../core/errors.js";
import { Args, type Results } from "../args.js";
import { parse } from "../bytecode/parse.js";
import { answer, atOnce, callBack, callProtected } from "../calls/call.js";
import type { Sequel } from "../calls/frame.js";
import { afterFirst, type Returned, resultList, returnAfter, returnAll } from "../calls/results.js";
import { placed, runtimeError } from "../errors/raising.js";
import { type LuaFunction, Native } from "../functions.js";
import { findSmall, index, rawAssign } from "../interpreter/indexing.js";
import { metamethod, metatableOf } from "../interpreter/metamethods.js";
import { defineNatives, defineRawNatives, native } from "../native.js";
import { toNumber } from "../numbers/arithmetic.js";
import { integerOrFloat } from "../numbers/numerals.js";
import { prepareChunk } from "../sources.js";
import { advance, END, INVALID, keyAt, START, valueAt } from "../table/traversal.js";
import { LONG_STRING } from "../text/long-strings.js";
import { luaString } from "../text/tostring.js";
import {
  basicTypeName,
  binaryOf,
  float,
  isSame,
  isTextual,
  isTruthy,
  NIL,
  Table,
  text,
  type Value,
} from "../values.js";
import type { Vm } from "../vm.js";

const ERROR_COST = 100;
const MOST_HANDLER_FAILURES = 10;

export function openBase(vm: Vm): void {
  vm.setGlobal("_VERSION", "Lua 5.3");
  for (const known of [vm.next, vm.pcall, vm.select, vm.tostring]) vm.setGlobal(known.name, known);
  defineRawNatives(vm.globals, { xpcall });
  defineNatives(vm.globals, {
    assert: (args) =>
      isTruthy(args.any(0)) ? args.values : raise(vm, args.count > 1 ? args.at(1) : "assertion failed!", 1),
    collectgarbage,
    error: (args) => raise(vm, args.at(0), args.integer(1, 1)),
    getmetatable,
    ipairs: (args) => [vm.nextItem, args.at(0) ?? args.fail(0, "table"), 0],
    load,
    pairs: (args) => {
      const method = metamethod(vm, args.at(0), vm.events.pairs);
      if (method === NIL) return [vm.next, args.table(0), NIL];
      const [iterator = NIL, subject = NIL, control = NIL] = resultList(vm, callBack(vm, method, [args.at(0)]));
      return [iterator, subject, control];
    },
    rawequal: (args) => {
      const [a, b] = [args.any(0), args.any(1)];
      if (typeof a === "string" && typeof b === "string" && a.length >= LONG_STRING) vm.longStrings.compare(a, b);
      return isSame(a, b);
    },
    rawget: (args) => {
      const [table, key] = [args.table(0), args.any(1)];
      if (typeof key === "string" && key.length >= LONG_STRING) vm.longStrings.lookUp(table, key);
      return table.get(key);
    },
    rawlen: (args) => {
      const value = args.at(0);
      if (typeof value === "string") return value.length;
      return value instanceof Table ? value.length() : args.reject(0, "table or string expected");
    },
    rawset: (args) => rawAssign(vm, args.table(0), args.any(1), args.any(2)) ?? args.at(0),
    setmetatable: (args) => {
      const [table, metatable] = [args.table(0), args.at(1)];
      if (args.count < 2 || !(metatable === NIL || metatable instanceof Table))
        return args.reject(1, "nil or table expected");
      if (metamethod(vm, table, vm.events.metatable) !== NIL) throw new EcsError("cannot change a protected metatable");
      table.metatable = metatable ?? undefined;
      return table;
    },
    tonumber,
    type: (args) => basicTypeName(args.any(0)),
  });
}

/** Return this from a native to raise a Lua error. A string gets the place of the call `level` steps out. */
export function raise(vm: Vm, value: Value, level: number): Returned {
  vm.fuel -= ERROR_COST;
  return vm.unwinding.fail(placed(vm, value, level));
}

export function getmetatable(args: Args): Value {
  const { vm } = args;
  return metamethod(vm, args.any(0), vm.events.metatable) ?? metatableOf(vm, args.at(0)) ?? NIL;
}

export function tostringNative(): Native {
  return native("tostring", (args) => luaString(args.vm, args.any(0)));
}

export function nextNative(): Native {
  return native("next", (args) => {
    const table = args.table(0);
    const position = advance(table, args.at(1), START);
    if (position === INVALID) throw runtimeError(args.vm, "invalid key to 'next'");
    return position === END ? NIL : [keyAt(table, position), valueAt(table, position)];
  });
}

/** The iterator of `ipairs`. */
export function nextItemNative(): Native {
  return native("ipairs", (args) => {
    const { vm } = args;
    const [subject, key] = [args.at(0), vm.integers.add(args.exactInteger(1), 1)];
    const found =
      subject instanceof Table && key === ((Number(key) | 0) as Value) ? findSmall(subject, key as number) : undefined;
    const item = found === undefined ? atOnce(vm, () => index(vm, subject, key)) : found;
    return item === NIL ? NIL : [key, item];
  });
}

export function selectNative(): Native {
  return native("select", select);
}

function select(args: Args): Results {
  if (args.at(0) === "#") return args.count - 1;
  const given = args.integer(0);
  const first = given < 0 ? args.count + given : Math.min(given, args.count);
  if (first < 1) args.reject(0, "index out of range");
  args.vm.fuel -= (args.count - first) >> 3;
  return args.rest(first);
}

export function pcallNative(vm: Vm): Native {
  const sequel: Required<Sequel> = {
    name: "pcall",
    returned: (first) => returnAfter(vm, true, first),
    failed: (error) => returnAll(vm, [false, error]),
  };
  return new Native("pcall", (_, args) =>
    callProtected(vm, args.length > 0 ? args[0] : new Args(vm, "pcall", args).any(0), afterFirst(args), sequel),
  );
}

function xpcall(vm: Vm, args: readonly Value[]): Returned {
  const handler = new Args(vm, "xpcall", args).fn(1);
  return callProtected(vm, args[0], args.slice(2), {
    name: "xpcall",
    returned: (first) => returnAfter(vm, true, first),
    failed: (error) => returnAll(vm, [false, handled(vm, handler, error)]),
  });
}

/** What a message handler makes of an error, on top of the error's stack. It is given its own errors too. */
function handled(vm: Vm, handler: LuaFunction, error: Value): Value {
  let latest = error;
  for (let tries = 0; tries < MOST_HANDLER_FAILURES; tries++) {
    let failed = false;
    const fail = (another: Value): Value => {
      failed = true;
      return another;
    };
    const { depth, thread } = vm;
    thread.barriers++;
    latest = answer(
      vm,
      depth,
      callProtected(vm, handler, [latest], { name: "", returned: (first) => first, failed: fail }),
    );
    thread.barriers--;
    if (!failed) break;
  }
  return latest;
}

function tonumber(args: Args): Value {
  const { vm } = args;
  const value = args.any(0);
  if (args.isNil(1)) {
    if (typeof value === "string") args.charge(20);
    return toNumber(vm, value) ?? NIL;
  }
  const base = args.integer(1);
  if (typeof value !== "string") return args.fail(0, "string");
  if (base < 2 || base > 36) args.reject(1, "base out of range");
  args.charge(20 + value.length);
  const [, sign, digits] = /^[\t-\r ]*([-+]?)([0-9a-z]{1,1000})[\t-\r ]*$/i.exec(value) ?? [];
  if (digits === undefined) return NIL;
  let size = 0n;
  for (const digit of digits) {
    if (Number.parseInt(digit, 36) >= base) return NIL;
    size = size * BigInt(base) + BigInt(Number.parseInt(digit, 36));
  }
  const n = sign === "-" ? -size : size;
  // In edition 1, bits written in a power of two wrap as a hexadecimal literal does, so that "FF8800FF" can be taken apart.
  const isBits = (base & (base - 1)) === 0 && size < 2 ** 32;
  return vm.integers.bits === 64 || isBits ? vm.integers.wrap(n) : integerOrFloat(vm.integers, n);
}

/** JavaScript collects the garbage, and a run must not depend on when. */
function collectgarbage(args: Args): Value {
  const option = args.isNil(0) ? "collect" : args.text(0);
  if (option === "count") return float(0);
  if (option === "step" || option === "isrunning") return true;
  const known = ["collect", "stop", "restart", "setpause", "setstepmul"].includes(option);
  return known ? 0 : args.reject(0, `invalid option '${option}'`);
}

function load(args: Args): Results {
  const fromString = isTextual(args.at(0));
  const code = fromString ? args.binary(0) : readPieces(args);
  if (typeof code !== "string") return [NIL, code.error];
  const name = args.isNil(1) ? (fromString ? code : "=(load)") : args.binary(1);
  const mode = args.isNil(2) ? "t" : args.text(2);
  if (code.startsWith("\x1b")) return [NIL, "attempt to load a binary chunk (mode is 't')"];
  if (!mode.includes("t")) return [NIL, text(`attempt to load a text chunk (mode is '${mode}')`)];
  args.charge(500 + code.length);
  const parsed = parse(args.vm, code, name.slice(0, 1000));
  if (typeof parsed === "string") return [NIL, parsed];
  if (args.count > 3) parsed.main.cells[0].value = args.at(3);
  return prepareChunk(args.vm, parsed);
}

/** All that a reader function returns, or its error. */
function readPieces(args: Args): string | { error: Value } {
  const { vm } = args;
  const reader = args.fn(0);
  for (let code = ""; ; ) {
    const [ok, piece = NIL] = resultList(vm, callBack(vm, vm.pcall, [reader]));
    if (!ok) return { error: piece };
    if (piece === NIL || piece === "") return code;
    if (!isTextual(piece)) return { error: "reader function must return a string" };
    code += binaryOf(piece);
    vm.checkLength(code.length);
    args.charge(10);
  }
}
