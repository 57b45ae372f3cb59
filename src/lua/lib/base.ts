import {
  LUA_YIELD,
  lua_error,
  lua_gettop,
  lua_insert,
  lua_pcallk,
  type lua_State,
  lua_settop,
  luaH_next,
  luaS_tonumber,
  luaV_equalobj,
  luaV_gettable,
  pushobj2s,
} from "#fengari";
import { EcsError } from "../../core/errors.js";
import { Args, type Results } from "../args.js";
import { fitsInteger } from "../arithmetic.js";
import { ALL_RESULTS, callBack, defineNatives, defineRawNatives, pushAll, rawNative } from "../native.js";
import { compile } from "../sources.js";
import { tableGet, tableLength, tableSet } from "../tables.js";
import { textToBinary } from "../text/bytes.js";
import { luaString, metafield, metatableOf } from "../text/tostring.js";
import { frameAt, placeOfFrame, protoOf } from "../threads.js";
import {
  basicTypeName,
  binary,
  binaryOf,
  boolean,
  copy,
  FALSE,
  float,
  integer,
  isTextual,
  NIL,
  TRUE,
  tableValue,
  text,
  type Value,
} from "../values.js";
import type { Vm } from "../vm.js";

export function openBase(vm: Vm): void {
  const next = rawNative("next", nextEntry);
  const nextIndex = rawNative("ipairs", nextItem);
  vm.state.l_G.next = next.value;
  vm.state.l_G.nextIndex = nextIndex.value;
  vm.setGlobal("_VERSION", text("Lua 5.3"));
  vm.setGlobal("next", next);
  defineRawNatives(vm.globals, { assert, pcall, select, xpcall });
  defineNatives(vm.globals, {
    collectgarbage,
    error: (args) => raise(args.thread, args.at(0), args.integer(1, 1)),
    getmetatable: (args) => {
      const metatable = metatableOf(args.thread, args.any(0));
      const guard = metafield(args.thread, args.at(0), "__metatable");
      return metatable && guard.ttisnil() ? tableValue(metatable) : guard;
    },
    ipairs: (args) => [nextIndex, args.isNil(0) ? args.fail(0, "table") : args.at(0), integer(0)],
    load,
    pairs: (args) => {
      const method = metafield(args.thread, args.at(0), "__pairs");
      if (!method.ttisnil()) return callBack(args.thread, method, [args.at(0)], 3);
      return [next, tableValue(args.table(0)), NIL];
    },
    rawequal: (args) => {
      if (args.any(0).ttisstring()) args.charge(args.at(0).value.tsslen() >> 6);
      return boolean(luaV_equalobj(null, args.at(0), args.any(1)) === 1);
    },
    rawget: (args) => tableGet(args.table(0), paidKey(args)),
    rawlen: (args) => {
      if (args.at(0).ttisstring()) return integer(args.at(0).value.tsslen());
      return args.at(0).ttistable() ? integer(tableLength(args.table(0))) : args.reject(0, "table or string expected");
    },
    rawset: (args) => {
      tableSet(args.table(0), paidKey(args), args.any(2));
      return args.at(0);
    },
    setmetatable: (args) => {
      const table = args.table(0);
      if (args.count < 2 || !(args.isNil(1) || args.at(1).ttistable())) args.reject(1, "nil or table expected");
      if (!metafield(args.thread, args.at(0), "__metatable").ttisnil())
        throw new EcsError("cannot change a protected metatable");
      table.metatable = args.at(1).value;
      return args.at(0);
    },
    tonumber,
    tostring: (args) => binary(luaString(args.thread, args.any(0))),
    type: (args) => vm.text(basicTypeName(args.any(0))),
  });
}

function paidKey(args: Args): Value {
  if (args.any(1).ttisstring()) args.charge(args.at(1).value.tsslen() >> 6);
  return args.at(1);
}

/** Raises a Lua error. A string gets the place of the frame `level` calls out. */
export function raise(L: lua_State, value: Value, level: number): never {
  const frame = level > 0 && value.ttisstring() ? frameAt(L, level) : undefined;
  const place = frame && protoOf(frame) && textToBinary(placeOfFrame(frame));
  if (place) L.l_G.checkLength(place.length + value.value.tsslen());
  pushobj2s(L, place ? binary(`${place}: ${binaryOf(value)}`) : value);
  return lua_error(L);
}

function assert(L: lua_State): number {
  const args = new Args(L, "assert");
  if (!args.any(0).l_isfalse()) return args.count;
  return raise(L, args.count > 1 ? args.at(1) : text("assertion failed!"), 1);
}

function nextEntry(L: lua_State): number {
  const table = new Args(L, "next").table(0);
  lua_settop(L, 3);
  return luaH_next(L, table, L.top - 2) ? 2 : pushAll(L, [NIL]);
}

function nextItem(L: lua_State): number {
  const args = new Args(L, "ipairs");
  const index = integer(args.integer(1) + 1);
  pushobj2s(L, index);
  pushobj2s(L, NIL);
  luaV_gettable(L, args.at(0), index, L.top - 1);
  return L.stack[L.top - 1].ttisnil() ? 1 : 2;
}

function select(L: lua_State): number {
  const args = new Args(L, "select");
  if (args.at(0).ttisstring() && args.binary(0) === "#") return pushAll(L, [integer(args.count - 1)]);
  const given = args.integer(0);
  const first = given < 0 ? args.count + given : Math.min(given, args.count);
  return first >= 1 ? args.count - first : args.reject(0, "index out of range");
}

/** The stack holds `skipped` values, then `true`, then the results or the error. */
function afterProtectedCall(L: lua_State, status: number, skipped: number): number {
  return status > LUA_YIELD ? pushAll(L, [FALSE, L.stack[L.top - 1]]) : lua_gettop(L) - skipped;
}

function pcall(L: lua_State): number {
  new Args(L, "pcall").any(0);
  pushobj2s(L, TRUE);
  lua_insert(L, 1);
  return afterProtectedCall(L, lua_pcallk(L, lua_gettop(L) - 2, ALL_RESULTS, 0, 0, afterProtectedCall), 0);
}

function xpcall(L: lua_State): number {
  const args = new Args(L, "xpcall");
  args.fn(1);
  for (const value of [copy(args.at(0)), TRUE]) {
    pushobj2s(L, value);
    lua_insert(L, 3);
  }
  return afterProtectedCall(L, lua_pcallk(L, args.count - 2, ALL_RESULTS, 2, 2, afterProtectedCall), 2);
}

function tonumber(args: Args): Value {
  const value = args.any(0);
  if (args.isNil(1)) {
    if (!value.ttisstring()) return value.ttisnumber() ? value : NIL;
    const number = copy(NIL);
    args.charge(20);
    luaS_tonumber(value.value, number);
    return number;
  }
  const base = args.integer(1);
  if (!value.ttisstring()) args.fail(0, "string");
  if (base < 2 || base > 36) args.reject(1, "base out of range");
  args.charge(20 + value.value.tsslen());
  const [, sign, digits] = /^[\t-\r ]*([-+]?)([0-9a-z]{1,1000})[\t-\r ]*$/i.exec(binaryOf(value)) ?? [];
  if (digits === undefined || [...digits].some((digit) => Number.parseInt(digit, 36) >= base)) return NIL;
  const n = Number.parseInt(sign + digits, base);
  // Up to 32 bits wrap as a hexadecimal literal does, so that "FF8800FF" can be taken apart with bit operators.
  return fitsInteger(n) || Math.abs(n) < 2 ** 32 ? integer(n) : float(n);
}

/** JavaScript collects the garbage, and a run must not depend on when. */
function collectgarbage(args: Args): Value {
  const option = args.isNil(0) ? "collect" : args.text(0);
  if (option === "count") return float(0);
  if (option === "step" || option === "isrunning") return TRUE;
  const known = ["collect", "stop", "restart", "setpause", "setstepmul"].includes(option);
  return known ? integer(0) : args.reject(0, `invalid option '${option}'`);
}

function load(args: Args): Results {
  const fromString = isTextual(args.at(0));
  const code = fromString ? args.binary(0) : readPieces(args);
  if (typeof code !== "string") return [NIL, code];
  const name = args.isNil(1) ? (fromString ? code : "=(load)") : args.binary(1);
  const mode = args.isNil(2) ? "t" : args.text(2);
  if (code.startsWith("\x1b")) return [NIL, text("attempt to load a binary chunk (mode is 't')")];
  if (!mode.includes("t")) return [NIL, text(`attempt to load a text chunk (mode is '${mode}')`)];
  args.charge(500 + code.length);
  const result = compile(args.thread, code, name.slice(0, 1000));
  if (!result.ttisfunction()) return [NIL, result];
  if (args.count > 3) result.value.upvals[0].setfrom(args.at(3));
  return result;
}

/** All that a reader function returns, or its error. */
function readPieces(args: Args): string | Value {
  const reader = args.fn(0);
  const protectedCall = rawNative("load", (L) => pcall(L));
  for (let code = ""; ; ) {
    const [ok, piece] = callBack(args.thread, protectedCall, [reader], 2);
    if (ok.l_isfalse()) return piece;
    if (!piece.ttisnil() && !isTextual(piece)) return text("reader function must return a string");
    if (piece.ttisnil() || binaryOf(piece) === "") return code;
    code += binaryOf(piece);
    args.thread.l_G.checkLength(code.length);
  }
}
