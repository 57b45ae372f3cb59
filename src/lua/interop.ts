// JavaScript objects as fengari-interop's userdata. Its own metamethods would let a script walk from any
// object to `Function`, so scripts get others in their place, and never its `js` library.
import { lua_newstate, luaopen_js, pushjs, pushobj2s, type TValue, testjs } from "#fengari";
import { Userdata } from "./handle.js";
import { defineNatives, type NativeBody } from "./native.js";
import type { Table, Value } from "./values.js";
import type { Vm } from "./vm.js";

export class Interop {
  private readonly state = lua_newstate();
  private readonly metatable: Table;

  constructor(vm: Vm, metamethods: Record<string, NativeBody>) {
    luaopen_js(this.state);
    this.metatable = defineNatives(vm.newTable(), metamethods);
    this.metatable.set("__name", "host object");
    this.metatable.set("__metatable", "locked");
  }

  userdata(object: object, toTable?: () => Table): Userdata {
    const { state } = this;
    pushjs(state, object);
    const { type, value } = state.stack[--state.top];
    return new Userdata(this.metatable, { type, value }, toTable);
  }

  /** The object behind `value`, if it is such a userdata. */
  objectOf(value: Value): unknown {
    if (!(value instanceof Userdata)) return undefined;
    pushobj2s(this.state, value.content as TValue);
    const object = testjs(this.state, -1);
    this.state.top--;
    return object;
  }
}
