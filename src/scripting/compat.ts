// Keeps scripts that were written for the first release working: see docs/upgrading.md.

import { foreignKey } from "../core/compat.js";
import type { Args } from "../lua/args.js";
import { AddedGlobals } from "../lua/compat/added-globals.js";
import { tableEntries } from "../lua/tables.js";
import { NIL, Table, type Value } from "../lua/values.js";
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
 * The table of options at `index`, where the first release ignored any argument. In edition 1, a value that is not
 * meant as options gives nil and a warning.
 */
export function addedOptions(
  { vm, world }: Bridge,
  args: Args,
  index: number,
  label: string,
  options: readonly string[],
): Value {
  const given = args.at(index);
  if (given === NIL || world.edition > 1) return given;
  const table = readable(given);
  const keys = table instanceof Table ? tableEntries(table, options.length + 1).map(([key]) => memberName(key)) : [];
  const foreign = foreignKey(keys, options);
  if (table instanceof Table && foreign === undefined) return given;
  // With more arguments after it, `Arity` has already warned of this call.
  if (args.rest(index + 1).some((value) => value !== NIL)) return NIL;
  const fault = foreign === undefined ? "it must be a table" : `it has the key '${foreign}', and must be a table`;
  vm.warnOnce(`${label} is ignored: ${fault} with any of ${options.join(", ")}; remove it, or write such a table`);
  return NIL;
}

/** A game that calls a global of the second release was written to start from a save with its systems as they were. */
export function expectLoadInNewerGames({ vm, loadChanges }: Bridge, isStarting: () => boolean): void {
  if (loadChanges) loadChanges.isExpected = () => isStarting() && vm.addedGlobals?.called === true;
}
