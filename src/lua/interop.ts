// JavaScript objects as fengari-interop's userdata. Its own metamethods would let a script walk from any
// object to `Function`, so they are all replaced, and its `js` library is never given to scripts.
import { type lua_State, luaE_newthread, luaopen_js, pushjs, pushobj2s, testjs } from "#fengari";
import { defineNatives, type NativeBody, popAll } from "./native.js";
import { tableEntries, tableSet } from "./tables.js";
import { NIL, type Table, text, type Value } from "./values.js";
import type { Vm } from "./vm.js";

export class Interop {
  private readonly thread: lua_State;

  constructor(vm: Vm, metamethods: Record<string, NativeBody>) {
    this.thread = luaE_newthread(vm.state.l_G);
    luaopen_js(this.thread);
    popAll(this.thread, 1);
    const metatable: Table = this.userdata({}).value.metatable;
    for (const [key] of tableEntries(metatable)) tableSet(metatable, key, NIL);
    tableSet(metatable, "__name", text("host object"));
    tableSet(metatable, "__metatable", text("locked"));
    defineNatives(metatable, metamethods);
  }

  userdata(object: object): Value {
    pushjs(this.thread, object);
    return popAll(this.thread, 1)[0];
  }

  /** The object behind `value`, if it is such a userdata. */
  objectOf(value: Value): unknown {
    if (!value.ttisfulluserdata()) return undefined;
    pushobj2s(this.thread, value);
    const object = testjs(this.thread, -1);
    this.thread.top--;
    return object;
  }
}
