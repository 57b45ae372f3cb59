// Checks the names that scripts write out in their calls. Everything has been registered by now.

import { didYouMean, messageOf, suggest } from "../../core/errors.js";
import { type Call, stringIn, type Written } from "../../lua/bytecode/literal-calls.js";
import { tableNames } from "../../lua/tables.js";
import { NIL, textOf } from "../../lua/values.js";
import { axisName, keyName } from "../../play/keys.js";
import { GLOBALS } from "../../scripting/api/api.js";
import { OBJECTS } from "../../scripting/api/api-objects.js";
import { Arity } from "../../scripting/api/bind.js";
import { readBlueprint } from "../../scripting/blueprints/blueprint-tables.js";
import { readQuerySpec } from "../../scripting/query.js";
import type { Checker } from "./checker.js";
import { lineOfKey } from "./literals.js";
import type { Script } from "./script.js";

/** Throws, or notes each fault that it can place better than at the call. */
export function checkUse(checker: Checker, script: Script, call: Call): void {
  const { name, args } = call;
  const first = stringIn(args[0]);
  const components = (written: Written | undefined): void => checkComponents(checker, script, written, call.line);
  checkArity(checker, script, call);
  if (name === "spawnEntity") checkSpawn(checker, script, call);
  else if (name === "query") {
    for (const arg of args) components(arg);
    const spec = args.length === 1 && checker.literals.exact(args[0]);
    if (spec) readQuerySpec("a query", spec);
  } else if (name === "world:component") components(args[0]);
  else if (name === "registerSystem") components(optionOf(args[1], "query"));
  else if (name === "registerComponent") components(optionOf(args[1], "requires"));
  else if (name === "require" && first !== undefined) checkModule(checker, script, first, call.line);
  else if (/^input:(isDown|wasPressed|press|release)$/.test(name) && first !== undefined) keyName(first);
  else if (/^input:(axis|setAxis)$/.test(name) && first !== undefined) axisName(first);
  else if (name === "playSound" && first !== undefined) checkSound(checker, first, script.placeOf(call.line));
  else if (/^\w+$/.test(name)) checkGlobal(checker, script, call);
}

export function optionOf(table: Written | undefined, name: string): Written | undefined {
  if (table?.kind !== "table") return undefined;
  return table.entries.find(({ key }) => typeof key === "string" && textOf(key) === name)?.value;
}

/** For the global functions, and the methods of `world` and its like. */
function checkArity({ runtime, faults }: Checker, script: Script, { name, args, line }: Call): void {
  const [global, method] = name.split(":");
  const member = method === undefined ? GLOBALS[global] : GLOBALS[global] && OBJECTS[global]?.members?.[method];
  // What is not written out may be nil, or a call with no results.
  const given =
    args.findLastIndex((arg) =>
      arg.kind === "constant" ? arg.value !== NIL : arg.line !== undefined && arg.kind !== "call",
    ) + 1;
  const fault = new Arity(member?.[0]).fault(method ?? global, given);
  if (fault) faults.add(script.placeOf(line), fault, runtime.edition === 1 ? "warning" : "error");
}

/** Every string in `written` names a component. */
function checkComponents(checker: Checker, script: Script, written: Written | undefined, line: number): void {
  const { stores } = checker.runtime.world;
  const name = stringIn(written);
  if (written?.kind === "table") {
    for (const entry of written.entries) checkComponents(checker, script, entry.value, written.line);
  } else if (name !== undefined && !stores.use(name) && !checker.tables.unsureComponents.has(name)) {
    // The last item of a list is compiled at the closing brace, so its line is looked up.
    const lines = script.source.text.split(/\r\n?|\n/).slice(line - 1, written?.line);
    const below = lines.findLastIndex((text) => text.includes(`"${name}"`) || text.includes(`'${name}'`));
    const message = `there is no component '${name}'${suggest(name, stores.names())}`;
    checker.faults.add(script.placeOf(line + Math.max(below, 0)), message);
  }
}

function checkSpawn({ runtime, tables, literals, faults }: Checker, script: Script, { args, line }: Call): void {
  const { blueprints, bridge } = runtime;
  const name = stringIn(args[0]);
  if (name !== undefined && !blueprints.has(name) && !tables.unsureBlueprints.has(name)) {
    faults.add(script.placeOf(line), messageOf(blueprints.registry.library.unknown(name, undefined)));
  }
  for (const table of args.slice(0, 2).filter((arg) => arg.kind === "table")) {
    tables.addSpawn(readBlueprint(bridge, literals.blueprint(table)), {
      locate: (path) => script.placeOf(lineOfKey(table, path, line)),
    });
  }
}

/** Only a warning for a missing file, since the game runs on in silence. */
function checkSound({ runtime, faults }: Checker, file: string, place: string): void {
  runtime.display.sounds.prepare(file, {});
  try {
    runtime.project.readAsset(file);
  } catch (error) {
    faults.add(place, messageOf(error), "warning");
  }
}

/** Only a warning, and only for a near miss: a host may expose any name. */
function checkGlobal({ runtime, faults, assigned }: Checker, script: Script, { name, line }: Call): void {
  const { globals } = runtime.vm;
  if (assigned.has(name) || globals.get(name) !== NIL || name === "test") return;
  const hint = didYouMean(name, [...tableNames(globals), ...assigned]);
  if (hint) faults.add(script.placeOf(line), `there is no function '${name}'${hint}`, "warning");
}

/** Only a warning, since libraries ask for modules in branches that never run. */
function checkModule(checker: Checker, script: Script, name: string, line: number): void {
  if (checker.runtime.vm.modules.loaded.get(name) !== NIL || checker.modules.find(name)) return;
  if (checker.modules.unsure || name === "expect") return;
  checker.faults.add(script.placeOf(line), `module '${name}' not found`, "warning");
}
