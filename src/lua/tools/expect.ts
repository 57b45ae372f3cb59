// The `expect` library of `ecs-run test`.
import { LUA_OK, LUA_YIELD, lua_pcallk, type lua_State, lua_settop, pushobj2s } from "#fengari";
import { EcsError, suggest } from "../../core/errors.js";
import { EntityHandle } from "../api/entity.js";
import { Args } from "../vm/args.js";
import { defineNatives, rawNative } from "../vm/native.js";
import { tableEntries, tableNames, tableSet } from "../vm/tables.js";
import { copy, tableValue, type Value } from "../vm/values.js";
import type { Vm } from "../vm/vm.js";
import { firstDifference } from "./difference.js";
import { inspect } from "./inspect.js";

const DEFAULT_TOLERANCE = 1e-6;

/** `note` is the place of the script's own words about the expectation, if it gave any. */
function failure(args: Args, note: number, rows: Record<string, string>): EcsError {
  const title = args.isNil(note) ? `${args.name} failed` : args.text(note);
  const lines = Object.entries(rows).map(([label, text]) => `${label}:`.padEnd(10) + text.replaceAll("\n", "\n  "));
  return new EcsError([title, ...lines].join("\n  "));
}

export function expectLibrary(vm: Vm): Value {
  const show = (value: Value): string =>
    value.value instanceof EntityHandle ? vm.describe(value) : inspect(vm, value);

  const same = (args: Args, tolerance: number, note: number): undefined => {
    const [actual, expected] = [args.any(0), args.at(1)].map(copy);
    const difference = firstDifference(vm, actual, expected, tolerance);
    if (!difference) return;
    const { path } = difference;
    throw failure(args, note, {
      expected: show(expected) + (tolerance > 0 ? ` (within ${tolerance})` : ""),
      actual: show(actual),
      ...(path && { differs: `at ${path}: expected ${show(difference.expected)}, got ${show(difference.actual)}` }),
    });
  };

  const bound = (args: Args, word: string, holds: boolean): undefined => {
    if (!holds) throw failure(args, 2, { expected: `${word} ${show(args.at(1))}`, actual: show(args.at(0)) });
  };

  const contains = (args: Args): boolean => {
    if (args.at(0).ttisstring()) return args.binary(0).includes(args.binary(1));
    if (!args.at(0).ttistable()) args.fail(0, "string or table");
    return tableEntries(args.table(0)).some(([, item]) => !firstDifference(vm, item, args.any(1), 0));
  };

  /** The stack holds the wanted text, the note and then the error, if there was one. */
  const afterCall = (L: lua_State, status: number): number => {
    const args = new Args(L, "expect.fails");
    const expected = args.isNil(1) ? "an error" : `an error that says ${show(args.at(1))}`;
    if (status === LUA_OK || status === LUA_YIELD) throw failure(args, 2, { expected, actual: "no error" });
    const message = vm.describe(args.at(3));
    if (!args.isNil(1) && !message.includes(args.text(1))) throw failure(args, 2, { expected, actual: message });
    return 1;
  };

  const library = vm.newTable();
  const checks: Record<string, (args: Args) => undefined> = {
    equal: (args) => same(args, 0, 2),
    near: (args) => same(args, args.isNil(2) ? DEFAULT_TOLERANCE : args.number(2), 3),
    notEqual: (args) => bound(args, "not", firstDifference(vm, args.any(0), args.at(1), 0) !== undefined),
    above: (args) => bound(args, "above", args.number(0) > args.number(1)),
    below: (args) => bound(args, "below", args.number(0) < args.number(1)),
    contains: (args) => bound(args, "something that contains", contains(args)),
  };
  for (const [name, body] of Object.entries(checks)) tableSet(library, name, vm.native(`expect.${name}`, body));
  tableSet(
    library,
    "fails",
    rawNative("expect.fails", (L) => {
      const fn = new Args(L, "expect.fails").fn(0);
      lua_settop(L, 3);
      pushobj2s(L, fn);
      return afterCall(L, lua_pcallk(L, 0, 0, 0, undefined, afterCall));
    }),
  );
  library.metatable = defineNatives(vm.newTable(), {
    __index(args) {
      throw new EcsError(`there is no expect.${args.text(1)}${suggest(args.text(1), tableNames(library))}`);
    },
    __call() {
      throw new EcsError("expect cannot be called; write expect.equal(actual, expected), or assert(condition)");
    },
  });
  return tableValue(library);
}
