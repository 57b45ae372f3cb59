import { LUA_OK, LUA_YIELD, lua_pcallk, type lua_State, pushobj2s } from "#fengari";
import { Args } from "./args.js";
import { popAll, pushAll, rawNative } from "./native.js";
import type { Value } from "./values.js";

/** A function that calls its first argument, which may wait, and returns what `then` makes of the error, if any. */
export function catching(name: string, then: (args: Args, error: Value | undefined) => Value): Value {
  const finish = (L: lua_State, status: number): number => {
    const [error] = status === LUA_OK || status === LUA_YIELD ? [] : popAll(L, 1);
    return pushAll(L, [then(new Args(L, name), error)]);
  };
  return rawNative(name, (L) => {
    pushobj2s(L, new Args(L, name).fn(0));
    return finish(L, lua_pcallk(L, 0, 0, 0, undefined, finish));
  });
}
