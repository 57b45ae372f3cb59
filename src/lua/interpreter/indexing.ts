// `a[b]` and `a[b] = c` in full. The forms that call nothing, at the end, give up where Lua code would have to run.
import { call } from "../calls/call.js";
import type { Returned } from "../calls/results.js";
import { runtimeError, typeError } from "../errors/raising.js";
import { Handle } from "../handle.js";
import type { Name } from "../table/shape.js";
import { LONG_STRING } from "../text/long-strings.js";
import { isFunction, NIL, Table, type Value } from "../values.js";
import type { Vm } from "../vm.js";
import { metamethod } from "./metamethods.js";

const LONGEST_CHAIN = 2000;
/** This many steps along `__index` tables are part of an instruction's cost. */
const FREE_STEPS = 8;

export function index(vm: Vm, subject: Value, key: Value): Returned {
  let holder = subject;
  for (let step = 0; step < LONGEST_CHAIN; step++) {
    if (step >= FREE_STEPS) vm.fuel -= 2;
    if (holder instanceof Handle) return holder.index(key);
    if (holder instanceof Table) {
      if (typeof key === "string" && key.length >= LONG_STRING) vm.longStrings.lookUp(holder, key);
      const value = holder.get(key);
      if (value !== NIL || holder.metatable === undefined) return value;
    }
    const handler = metamethod(vm, holder, vm.events.index);
    if (isFunction(handler)) return call(vm, handler, [holder, key]);
    if (handler === NIL && holder instanceof Table) return NIL;
    if (handler === NIL) throw typeError(vm, holder, "index", step === 0 ? "b" : undefined);
    holder = handler;
  }
  throw runtimeError(vm, "'__index' chain too long; possible loop");
}

export function assign(vm: Vm, subject: Value, key: Value, value: Value): Returned {
  let holder = subject;
  for (let step = 0; step < LONGEST_CHAIN; step++) {
    if (step >= FREE_STEPS) vm.fuel -= 2;
    if (holder instanceof Handle) {
      holder.assign(key, value);
      if (vm.fuel < 0) vm.checkHalted();
      return NIL;
    }
    const handler = metamethod(vm, holder, vm.events.newindex);
    if (holder instanceof Table && (handler === NIL || holder.get(key) !== NIL))
      return rawAssign(vm, holder, key, value);
    if (isFunction(handler)) return call(vm, handler, [holder, key, value]);
    if (handler === NIL) throw typeError(vm, holder, "index", step === 0 ? "a" : undefined);
    holder = handler;
  }
  throw runtimeError(vm, "'__newindex' chain too long; possible loop");
}

export function rawAssign(vm: Vm, table: Table, key: Value, value: Value): typeof NIL {
  if (key === NIL || Number.isNaN(key)) throw runtimeError(vm, `table index is ${key === NIL ? "nil" : "NaN"}`);
  table.set(key, value, true);
  if (typeof key === "string" && key.length >= LONG_STRING) vm.longStrings.store(table, key);
  return NIL;
}

/** `subject[name]` along `__index` tables, or `undefined`. */
export function findField(subject: Value, name: Name): Value | undefined {
  let holder = subject;
  for (let step = 0; step < FREE_STEPS && holder instanceof Table; step++) {
    const value = holder.getField(name);
    if (value !== NIL || holder.metatable === undefined) return value;
    holder = holder.metatable.getField(holder.shape.shapes.index);
    if (holder === NIL) return NIL;
  }
  return undefined;
}

/** `subject[key]` along `__index` tables, or `undefined`. */
export function find(subject: Value, key: Value): Value | undefined {
  if (typeof key === "string" && key.length >= LONG_STRING) return undefined;
  let holder = subject;
  for (let step = 0; step < FREE_STEPS && holder instanceof Table; step++) {
    const value = holder.get(key);
    if (value !== NIL || holder.metatable === undefined) return value;
    holder = holder.metatable.getField(holder.shape.shapes.index);
    if (holder === NIL) return NIL;
  }
  return undefined;
}

/** `find` for an integer of 32 bits. */
export function findSmall(table: Table, key: number): Value | undefined {
  return table.getSmall(key) ?? (table.metatable === undefined ? NIL : find(table, key));
}

/** Whether a new key can be added to a table with no metamethod or error. */
export function takesKeys(table: Table): boolean {
  return (
    (table.metatable === undefined || table.metatable.getField(table.shape.shapes.newIndex) === NIL) && table.hasRoom
  );
}

/** These three assign, and return false if they could not. */
export function putField(subject: Value, name: Name, value: Value): boolean {
  if (!(subject instanceof Table) || !(takesKeys(subject) || subject.getField(name) !== NIL)) return false;
  subject.setField(name, value);
  return true;
}

export function putSmall(table: Table, key: number, value: Value): boolean {
  if (!takesKeys(table) && table.getSmall(key) === NIL) return false;
  table.setSmall(key, value);
  return true;
}

export function put(subject: Value, key: Value, value: Value): boolean {
  if (typeof key === "string" ? key.length >= LONG_STRING : key === NIL || Number.isNaN(key)) return false;
  if (!(subject instanceof Table) || !(takesKeys(subject) || subject.get(key) !== NIL)) return false;
  subject.set(key, value, true);
  return true;
}
