// Keeps scripts that were written for the first release working: see docs/upgrading.md.

import { foreignKeyWarning } from "../core/compat.js";
import { nearestName } from "../core/errors.js";
import type { Args } from "../lua/args.js";
import { AddedGlobals } from "../lua/compat/added-globals.js";
import { tableEntries } from "../lua/tables.js";
import { NIL, Table, type Value } from "../lua/values.js";
import type { Vm } from "../lua/vm.js";
import type { Bridge } from "./bridge.js";
import { memberName } from "./objects/members.js";
import { readable } from "./objects/options.js";

/** The globals that the second release added. No later release adds any. */
const ADDED_GLOBALS = "registerClass registerRelation pprint shapecast overlap playSound tween param".split(" ");

/** In edition 1, lets a script use those names for its own variables. Call it once the engine's globals are set. */
export function shareAddedGlobals({ vm, world }: Bridge): void {
  if (world.edition === 1) vm.addedGlobals = new AddedGlobals(vm, ADDED_GLOBALS);
}

/**
 * The table of options at `index`, where the first release ignored any argument. In edition 1, whatever is not an
 * option is left out with a warning, and the result is nil if that leaves nothing.
 */
export function optionsAt(
  { vm, world }: Bridge,
  args: Args,
  index: number,
  label: string,
  options: readonly string[],
): Value {
  const given = args.at(index);
  if (given === NIL || world.edition > 1) return given;
  const table = readable(given);
  const foreign = keysOf(table, options).find((key) => !options.includes(key));
  if (table instanceof Table && foreign === undefined) return given;
  const kept = table instanceof Table ? onlyOptions(vm, table, options) : NIL;
  const fault =
    foreign === undefined
      ? `${label} is ignored: it must be a table with any of ${options.join(", ")}; remove it, or write such a table`
      : foreignKeyWarning(label, foreign, options, kept !== NIL);
  // With more arguments after a stray one, `Arity` has already warned of this call.
  if (kept !== NIL || args.rest(index + 1).every((value) => value === NIL)) vm.warnOnce(fault);
  return kept;
}

/** Whether `value` is a table whose keys are all misspelt options. */
export function isMisspelt(value: Value, options: readonly string[]): boolean {
  const keys = keysOf(readable(value), options);
  return keys.length > 0 && keys.every((key) => !options.includes(key) && nearestName(key, options) !== undefined);
}

/** Enough of a table's keys to include one that is no option, if it has any. */
function keysOf(value: Value, options: readonly string[]): string[] {
  return value instanceof Table ? tableEntries(value, options.length + 1).map(([key]) => memberName(key)) : [];
}

function onlyOptions(vm: Vm, table: Table, options: readonly string[]): Value {
  const present = options.filter((name) => table.get(name) !== NIL);
  if (present.length === 0) return NIL;
  const kept = vm.newTable();
  for (const name of present) kept.set(name, table.get(name));
  return kept;
}

/** The `activity` of the system that the running code works for, which a timer, task or handler passes on. */
export function startingSystem({ vm, world }: Bridge): string | undefined {
  return vm.runner.fiber?.options.system ?? world.activity;
}

/** A game that calls a global of the second release was written to start from a save with its systems as they were. */
export function expectLoadInNewerGames({ vm, loadChanges }: Bridge, isStarting: () => boolean): void {
  if (loadChanges) loadChanges.isExpected = () => isStarting() && vm.addedGlobals?.called === true;
}
