// The components, blueprints and systems of a project: those that definition files register as they load, and those
// that scripts would if they ran. A fault is noted, and the file goes on.

import { EcsError, messageOf } from "../../core/errors.js";
import type { Args, Results } from "../../lua/args.js";
import { type Call, stringIn } from "../../lua/bytecode/literal-calls.js";
import { text } from "../../lua/values.js";
import { keyLocator, readBlueprint } from "../../scripting/blueprints/blueprint-tables.js";
import { hiddenEntityMember } from "../../scripting/components/compat.js";
import { ScriptSystem } from "../../scripting/systems/script-system.js";
import type { Checker } from "./checker.js";
import { lineOfKey } from "./literals.js";
import type { Script } from "./script.js";
import { optionOf } from "./uses.js";

const BLUEPRINT_CALLS = ["registerEntityBluePrint", "registerEntityBlueprint"];
const HOOKS = ["init", "update", "each", "dispose"];

export class Registrations {
  /** The places of the calls that really ran. */
  private readonly ran = new Set<string>();

  constructor(private readonly checker: Checker) {}

  /** Before the definition files load. */
  intercept(): void {
    const { runtime, tables } = this.checker;
    for (const name of BLUEPRINT_CALLS) {
      this.replace(
        name,
        (args) => this.blueprintCalled(args),
        (failed) => tables.unsureBlueprints.add(failed),
      );
    }
    this.replace(
      "registerComponent",
      (args) => runtime.components.register(args),
      (failed) => this.noteUnsureComponent(failed),
    );
    // Said first, since the blueprint may be one that only the script would make whole.
    const refuse = (): never => {
      throw new EcsError(runtime.world.lifecycle.lock);
    };
    runtime.vm.setGlobal("spawnEntity", runtime.vm.native("spawnEntity", refuse));
    this.replace(
      "registerSystem",
      (args) => runtime.systems.register(args),
      () => {},
    );
  }

  addComponent(script: Script, call: Call): void {
    const { runtime, tables, literals } = this.checker;
    const [first, spec] = call.args;
    if (call.name !== "registerComponent" || this.ran.has(script.placeOf(call.line))) return;
    tables.unsureComponents.addWritten(first, () => this.checker.textAround(script));
    const name = stringIn(first);
    if (name === undefined) return;
    const hiding = hiddenEntityMember(name);
    if (hiding) this.checker.faults.add(script.placeOf(call.line), hiding, "warning");
    const known = runtime.world.stores.find(name);
    // Which of two registrations is in force depends on what runs.
    if (known?.type.place !== undefined) tables.vague.add(name);
    if (script.isProtected(call) || (spec && spec.kind !== "table")) return;
    const [fields, signals] = ["fields", "signals"].map((part) => optionOf(spec, part));
    const fieldsKnown = !fields || (fields.kind === "table" && !fields.open);
    if (spec?.open || !fieldsKnown || (signals && !literals.exact(signals))) tables.vague.add(name);
    const args = [text(name), ...(spec ? [literals.component(spec)] : [])];
    const register = runtime.vm.native("registerComponent", (given) => runtime.components.register(given));
    for (const error of this.checker.errorsOf(() => runtime.vm.call(register, args))) {
      this.checker.noteAtCall(script, call, error);
      this.noteUnsureComponent(name);
    }
  }

  addBlueprint(script: Script, call: Call): void {
    const { runtime, tables, literals } = this.checker;
    const [first, table] = call.args;
    const name = stringIn(first);
    // A script that asks for a blueprint expects that it may be missing.
    if (/^getEntityBlue[Pp]rint$/.test(call.name) && name !== undefined) tables.unsureBlueprints.add(name);
    if (!BLUEPRINT_CALLS.includes(call.name) || this.ran.has(script.placeOf(call.line))) return;
    tables.unsureBlueprints.addWritten(first, () => this.checker.textAround(script));
    if (script.isProtected(call) || table?.kind !== "table") return;
    const data = readBlueprint(runtime.bridge, literals.blueprint(table));
    const source = {
      locate: (path: readonly (string | number)[]) => script.placeOf(lineOfKey(table, path, call.line)),
    };
    if (name === undefined) tables.addSpawn(data, source);
    else tables.register(name, data, source);
  }

  checkSystem(script: Script, call: Call): void {
    const { runtime, literals } = this.checker;
    const place = script.placeOf(call.line);
    const [first, table] = call.args;
    if (call.name !== "registerSystem" || this.ran.has(place) || table?.kind !== "table" || table.open) return;
    const query = optionOf(table, "query");
    if (query && !literals.exact(query)) return;
    new ScriptSystem(runtime.bridge, stringIn(first) ?? "?", literals.options(table, HOOKS), {
      scope: undefined,
      place,
    });
  }

  /** The queries and `requires` that definition files computed, which no reading of their text shows. */
  checkComputedNames(): void {
    const { runtime, tables, faults } = this.checker;
    const note = (error: unknown, place = ""): void => {
      const [, sort = "component", name = ""] =
        /(?:no (component|relation)|requires) '([^']*)'/.exec(messageOf(error)) ?? [];
      const said = faults.list().some(({ message }) => message.startsWith(`there is no ${sort} '${name}'`));
      const unsure = sort === "relation" ? this.checker.relations.unsure : tables.unsureComponents;
      if (this.ran.has(place) && !said && !unsure.has(name)) faults.addError(error, place);
    };
    const { stores } = runtime.world;
    for (const store of stores.all) {
      for (const error of this.checker.errorsOf(() => stores.requiredBy(store))) note(error, store.type.place);
    }
    for (const system of runtime.systems.byName.values()) {
      for (const error of this.checker.errorsOf(() => system.resolve())) note(error, system.registrant.place);
    }
  }

  private noteUnsureComponent(name: string): void {
    const { runtime, tables } = this.checker;
    tables.unsureComponents.add(name);
    if (runtime.world.stores.find(name)?.type.place !== undefined) tables.vague.add(name);
  }

  private blueprintCalled(args: Args): undefined {
    const { runtime, tables } = this.checker;
    const name = args.nameOf(0, "blueprint");
    const place = runtime.vm.where() ?? "";
    const { script, call } = this.checker.callAt(place, BLUEPRINT_CALLS) ?? {};
    const scope = runtime.bridge.ownership.defining;
    tables.register(name, readBlueprint(runtime.bridge, args.table(1)), {
      file: scope?.file,
      layer: scope?.layer,
      locate:
        script && call?.args[1]?.kind === "table"
          ? (path) => script.placeOf(lineOfKey(call.args[1], path, call.line))
          : keyLocator(runtime.bridge, place),
    });
  }

  private replace(global: string, register: (args: Args) => Results, onFailure: (name: string) => void): void {
    const { vm } = this.checker.runtime;
    const body = (args: Args): Results => {
      const place = vm.where() ?? "";
      this.ran.add(place);
      let results: Results;
      const errors = this.checker.errorsOf(() => {
        results = register(args);
      });
      const found = this.checker.callAt(place, [global]);
      for (const error of errors) {
        if (found?.script.isProtected(found.call)) throw error;
        if (found) this.checker.noteAtCall(found.script, found.call, error);
        else this.checker.faults.addError(error, place);
      }
      if (errors.length > 0 && typeof args.at(0) === "string") onFailure(args.text(0));
      return results;
    };
    vm.setGlobal(global, vm.native(global, body));
  }
}
