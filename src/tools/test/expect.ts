// The `expect` library of `ecs-run test`.

import { EcsError, suggest } from "../../core/errors.js";
import type { Args } from "../../lua/args.js";
import { catching, defineNatives } from "../../lua/native.js";
import { tableEntries, tableNames, tableSet } from "../../lua/tables.js";
import { Table, type Value } from "../../lua/values.js";
import type { Vm } from "../../lua/vm.js";
import { LIBRARIES } from "../../scripting/api/api.js";
import { bindFunction } from "../../scripting/api/bind.js";
import { EntityHandle } from "../../scripting/entity.js";
import { inspect, quoted } from "../../scripting/values/inspect.js";
import { firstDifference } from "./difference.js";

const DEFAULT_TOLERANCE = 1e-6;

/** `note` is the place of the script's own words about the expectation, if it gave any. */
function failure(args: Args, note: number, rows: Record<string, string>): EcsError {
  const title = args.isNil(note) ? `${args.name} failed` : args.text(note);
  const lines = Object.entries(rows).map(([label, text]) => `${label}:`.padEnd(10) + text.replaceAll("\n", "\n  "));
  return new EcsError([title, ...lines].join("\n  "));
}

export function expectLibrary(vm: Vm): Value {
  const show = (value: Value): string => (value instanceof EntityHandle ? vm.describe(value) : inspect(vm, value));

  const same = (args: Args, tolerance: number, note: number): undefined => {
    const [actual, expected] = [args.any(0), args.at(1)];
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
    if (typeof args.at(0) === "string") return args.binary(0).includes(args.binary(1));
    if (!(args.at(0) instanceof Table)) args.fail(0, "string or table");
    return tableEntries(args.table(0)).some(([, item]) => !firstDifference(vm, item, args.any(1), 0));
  };

  const fails = (args: Args, error: Value | undefined): Value => {
    const texts = Array.from({ length: args.count - 1 }, (_, index) => args.text(index + 1));
    const message = error === undefined ? undefined : vm.describe(error);
    if (error !== undefined && texts.every((text) => message?.includes(text))) return error;
    const expected = texts.length === 0 ? "an error" : `an error that says ${texts.map(quoted).join(" and ")}`;
    throw failure(args, args.count, { expected, actual: message ?? "no error" });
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
  for (const [name, body] of Object.entries(checks))
    tableSet(library, name, bindFunction(vm, `expect.${name}`, LIBRARIES.expect.members[name][0], body));
  tableSet(library, "fails", catching("expect.fails", fails));
  library.metatable = defineNatives(vm.newTable(), {
    __index(args) {
      throw new EcsError(`there is no expect.${args.text(1)}${suggest(args.text(1), tableNames(library))}`);
    },
    __call() {
      throw new EcsError("expect cannot be called; write expect.equal(actual, expected), or assert(condition)");
    },
  });
  return library;
}
