// `ecs-run check` for one project: it loads the definition files, and reads the scripts without running them.
import type { Edition } from "../../core/edition.js";
import { messageOf } from "../../core/errors.js";
import { isJson } from "../../engine/file-names.js";
import { type Platform, Runtime } from "../../engine/runtime.js";
import type { Call } from "../../lua/bytecode/literal-calls.js";
import type { Source } from "../../lua/sources.js";
import { Halt } from "../../lua/tasks/budget.js";
import { Faults } from "./faults.js";
import { Literals, lineOfMention } from "./literals.js";
import { ModuleSearch } from "./module-search.js";
import { Registrations } from "./registrations.js";
import { RelationChecks } from "./relations.js";
import { Script } from "./script.js";
import { Tables } from "./tables.js";
import { checkUse } from "./uses.js";

const REGISTERING = /\bregister(Component|EntityBlue[Pp]rint)\s*\(?\s*["']([^"'\n]*)["']/g;

export class Checker {
  readonly faults = new Faults();
  /** It ends up knowing every component and blueprint that could be found. Dispose of it. */
  readonly runtime: Runtime;
  readonly tables: Tables;
  readonly literals: Literals;
  readonly relations: RelationChecks = new RelationChecks(this);
  readonly modules: ModuleSearch;
  /** The globals that any script assigns. */
  readonly assigned = new Set<string>();
  /** Every file that was read, by name. One that is not Lua that compiles has no script. */
  readonly files = new Map<string, Script | undefined>();
  private readonly registrations = new Registrations(this);
  private readonly callsByPlace = new Map<string, { script: Script; call: Call }[]>();
  private caught: unknown[] | undefined = undefined;

  constructor(platform: Platform, scripts: readonly string[], edition?: Edition) {
    const onError = (error: unknown): void => void (this.caught?.push(error) ?? this.faults.addError(error, ""));
    this.runtime = new Runtime(
      { edition, onError, onPrint: () => {}, onWarning: (text) => this.noteWarning(text) },
      platform,
    );
    this.tables = new Tables(this.runtime, this.faults);
    this.literals = new Literals(this.runtime);
    this.modules = new ModuleSearch(this.runtime);
    const { registrations, runtime } = this;
    for (const name of [...platform.project.definitionFiles().map((file) => file.name), ...scripts]) this.read(name);
    runtime.definitions.collectFaults(onError);
    registrations.intercept();
    runtime.definitions.loadAll();
    // By now the definition files have run, and the other scripts have been read: any may have added to the path.
    for (const script of this.files.values()) if (script) this.readModules(script);
    this.eachCall((script, call) => registrations.addComponent(script, call));
    this.eachCall((script, call) => this.relations.register(script, call));
    this.eachCall((script, call) => script.isProtected(call) || this.relations.checkUse(script, call));
    this.eachCall((script, call) => registrations.addBlueprint(script, call));
    this.eachCall((script, call) => script.isProtected(call) || registrations.checkSystem(script, call));
    this.eachCall((script, call) => script.isProtected(call) || checkUse(this, script, call));
    registrations.checkComputedNames();
    this.tables.check();
  }

  /** The file's own text, and that of the modules it requires. */
  textAround(script: Script): string {
    const modules = script.required().flatMap((name) => this.modules.find(name) ?? []);
    return [script.source, ...modules].map(({ text }) => text).join("\n");
  }

  /** The call at "file:line" to one of `names`, if there is just one. */
  callAt(place: string, names: readonly string[]): { script: Script; call: Call } | undefined {
    const found = this.callsByPlace.get(place)?.filter(({ call }) => names.includes(call.name));
    return found?.length === 1 ? found[0] : undefined;
  }

  /** What `step` throws, and what the engine reports meanwhile. */
  errorsOf(step: () => unknown): unknown[] {
    const [outer, caught] = [this.caught, [] as unknown[]];
    this.caught = caught;
    try {
      step();
    } catch (error) {
      if (error instanceof Halt) throw error;
      caught.push(error);
    } finally {
      this.caught = outer;
    }
    return caught;
  }

  noteAtCall(script: Script, call: Call, error: unknown): void {
    const message = messageOf(error).replace(`${script.placeOf(call.line)}: `, "");
    this.faults.add(script.placeOf(lineOfMention(call.args, message) ?? call.line), message);
  }

  private eachCall(visit: (script: Script, call: Call) => unknown): void {
    for (const script of this.files.values()) {
      for (const call of script?.calls ?? []) {
        // A project may have a function of its own under one of the engine's names.
        if (!script || this.assigned.has(call.name.split(/[.:]/)[0])) continue;
        for (const error of this.errorsOf(() => visit(script, call))) this.noteAtCall(script, call, error);
      }
    }
  }

  private read(name: string): void {
    if (this.files.has(name)) return;
    this.files.set(name, undefined);
    let source: Source | undefined;
    try {
      source = this.runtime.project.read(name);
      this.runtime.definitions.heed(source);
      if (isJson(name)) this.noteNamesInCaseBroken(source);
      // Editor definitions assign every global, but never run.
      else if (source.text.startsWith("---@meta")) this.files.delete(name);
      else this.add(new Script(source, this.runtime.vm.load(source)));
    } catch (error) {
      if (!isJson(name)) this.faults.addError(error, name);
      // What a broken file would register is not missing: its one fault is enough.
      for (const [, sort, registered] of source?.text.matchAll(REGISTERING) ?? []) {
        this.tables[sort === "Component" ? "unsureComponents" : "unsureBlueprints"].add(registered);
      }
    }
  }

  /** One that names a line is about the text, such as an integer that wraps. The others are about a run. */
  private noteWarning(text: string): void {
    const [, place, message] = /^([^\n]*?\.(?:lua|json):\d+): (.*)/is.exec(text) ?? [];
    if (place !== undefined) this.faults.add(place, message, "warning");
  }

  /** Of a file that loads, these names are known anyway. */
  private noteNamesInCaseBroken({ text }: Source): void {
    let depth = 0;
    for (const [token, key] of text.matchAll(/["']([^"'\n]*)["']\s*:|"(?:[^"\\\n]|\\.)*"|[{}]/g)) {
      if (token === "{" || token === "}") depth += token === "{" ? 1 : -1;
      else if (key !== undefined && (depth <= 1 || /^\p{Lu}/u.test(key))) this.tables.unsureBlueprints.add(key);
    }
  }

  private add(script: Script): void {
    this.files.set(script.source.name, script);
    for (const name of script.assigned.keys()) this.assigned.add(name);
    for (const call of script.calls) {
      const place = script.placeOf(call.line);
      if (call.name.startsWith("register"))
        this.callsByPlace.set(place, [...(this.callsByPlace.get(place) ?? []), { script, call }]);
    }
    this.modules.follow(script);
    this.readModules(script);
  }

  /** One at a time, since a module may set the path for the next. */
  private readModules(script: Script): void {
    for (const required of script.required()) {
      const module = this.modules.find(required);
      if (module) this.read(module.name);
    }
  }
}
