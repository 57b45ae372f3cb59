import {
  type JsFunction,
  LUA_TLCF,
  LUA_TNIL,
  lua_callk,
  lua_gettop,
  lua_insert,
  type lua_State,
  lua_suspend,
  luaD_callnoyield,
  luaD_checkstack,
  pushobj2s,
  type Table,
  TValue,
} from "#fengari";
import { Args, type Results } from "./args.js";
import { tableSet } from "./tables.js";
import { copy, type Value } from "./values.js";

export const ALL_RESULTS = -1;

export type NativeBody = (args: Args) => Results;

/** What a native returns to wait. Its `value` is called when the wait ends, and may throw. */
export class Suspension extends TValue {
  constructor(onResume: () => void) {
    super(LUA_TNIL, onResume);
  }
}

function afterWait(L: lua_State, _status: number, [top, onResume]: [number, () => void]): number {
  onResume();
  return L.top - top;
}

/** A function that works on the stack itself, as those that yield or continue must. */
export function rawNative(name: string, body: JsFunction): Value {
  body.luaName = name;
  return new TValue(LUA_TLCF, body);
}

export function native(name: string, body: NativeBody): Value {
  return rawNative(name, (L) => {
    const results = body(new Args(L, name));
    if (results === undefined) return 0;
    if (Array.isArray(results)) return pushAll(L, results);
    if (results instanceof Suspension) return lua_suspend(L, 0, [L.top, results.value], afterWait);
    pushobj2s(L, results);
    return 1;
  });
}

const allResults = (L: lua_State): number => lua_gettop(L);

/** A function that calls `check`, which may throw, and then `fn` with the same arguments. `fn` may wait. */
export function guarded(name: string, fn: Value, check: (args: Args) => void): Value {
  const target = copy(fn);
  return rawNative(name, (L) => {
    check(new Args(L, name));
    pushobj2s(L, target);
    lua_insert(L, 1);
    lua_callk(L, lua_gettop(L) - 1, ALL_RESULTS, null, allResults);
    return allResults(L);
  });
}

export function defineNatives(table: Table, bodies: Record<string, NativeBody>): Table {
  for (const [name, body] of Object.entries(bodies)) tableSet(table, name, native(name, body));
  return table;
}

export function defineRawNatives(table: Table, bodies: Record<string, JsFunction>): Table {
  for (const [name, body] of Object.entries(bodies)) tableSet(table, name, rawNative(name, body));
  return table;
}

export function pushAll(L: lua_State, values: readonly Value[]): number {
  luaD_checkstack(L, values.length);
  for (let i = 0; i < values.length; i++) pushobj2s(L, values[i]);
  return values.length;
}

/** Takes the top `count` values off the stack. */
export function popAll(L: lua_State, count: number): Value[] {
  const values: Value[] = [];
  for (let slot = L.top - count; slot < L.top; slot++) values.push(copy(L.stack[slot]));
  L.top -= count;
  return values;
}

/** Calls back into Lua from a library function, on the same thread. */
export function callBack(L: lua_State, fn: Value, args: readonly Value[], results = 1): Value[] {
  const slot = L.top;
  pushAll(L, [fn, ...args]);
  luaD_callnoyield(L, slot, results);
  return popAll(L, results);
}
