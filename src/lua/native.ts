import { Args, type Results } from "./args.js";
import { callThen } from "./calls/call.js";
import { type Returned, returnAll, returnOne } from "./calls/results.js";
import { type LuaFunction, Native } from "./functions.js";
import { NIL, type Table, type Value } from "./values.js";
import type { Vm } from "./vm.js";

export type NativeBody = (args: Args) => Results;

function returned(vm: Vm, results: Results): Returned {
  if (Array.isArray(results)) return returnAll(vm, results);
  vm.count = results === undefined ? 0 : 1;
  return (results as Returned | undefined) ?? NIL;
}

/** A Lua function. Whatever `body` throws becomes a Lua error at the caller's line. */
export function native(name: string, body: NativeBody, family?: object): Native {
  return new Native(name, (vm, values) => returned(vm, body(new Args(vm, name, values))), family);
}

export function defineNatives(table: Table, bodies: Record<string, NativeBody>): Table {
  for (const [name, body] of Object.entries(bodies)) table.set(name, native(name, body));
  return table;
}

/** For those that call Lua and may yield, or are too hot for `Args`. */
export function defineRawNatives(table: Table, bodies: Record<string, Native["run"]>): Table {
  for (const [name, run] of Object.entries(bodies)) table.set(name, new Native(name, run));
  return table;
}

/** A function that calls `check`, which may throw, and then `fn` with the same arguments. `fn` may wait. */
export function guarded(name: string, fn: LuaFunction, check: (args: Args) => void): Native {
  const sequel = { name, returned: (first: Value) => first };
  return new Native(name, (vm, values) => {
    check(new Args(vm, name, values));
    return callThen(vm, fn, values, sequel);
  });
}

/** A function that calls its first argument, which may wait, and returns what `then` makes of the error, if any. */
export function catching(name: string, then: (args: Args, error: Value | undefined) => Value): Native {
  return new Native(name, (vm, values) => {
    const args = new Args(vm, name, values);
    const finish = (succeeded: Value): Value => returnOne(vm, then(args, succeeded ? undefined : vm.results[1]));
    return callThen(vm, vm.pcall, [args.fn(0)], { name, returned: finish });
  });
}
