import { didYouMean, EcsError } from "../../core/errors.js";
import type { ScriptError } from "../../lua/errors/script-error.js";
import type { Source } from "../../lua/sources.js";
import { Halt } from "../../lua/tasks/budget.js";
import { Scope } from "../../scripting/ownership.js";
import { isJson } from "../file-names.js";
import type { Runtime } from "../runtime.js";
import type { Reading } from "./reading.js";
import type { Transaction } from "./transaction.js";

const NO_SPAWNING =
  "a definition file may not spawn or change entities while it loads; do that in the script, or in a system's init";
const NO_WAITING = "a definition file may not wait while it loads; wait in a task: startTask(function() ... end)";
const REGISTERED = /register(Component|Relation)\s*\(?\s*(["'])(.*?)\2/g;

/** Each file that is brought forward runs inside the one that asked for it, on JavaScript's stack. */
const MOST_NESTED_FILES = 40;

export interface Plan {
  /** The layer of every definition file. */
  readonly layers: ReadonlyMap<string, number>;
  /** The definition files to run, in order. */
  readonly files: readonly string[];
  /** The version to run, of those files and of modules. */
  readonly texts: ReadonlyMap<string, Reading>;
  /** Called when a file has run to its end. */
  ran?(file: string): void;
}

/** One round of running definition files, at start-up or in a reload. Each file that runs gets a scope of its own. */
export class Pass {
  readonly scopes: Scope[] = [];
  private readonly failures = new Map<string, ScriptError>();
  /** By component, the files that seem to register it. */
  private readonly registrars = new Map<string, string[]>();
  private readonly relationRegistrars = new Map<string, string[]>();
  private depth = 0;

  constructor(
    private readonly runtime: Runtime,
    private readonly transaction: Transaction,
    private readonly plan: Plan,
  ) {
    for (const file of plan.files) {
      const text = plan.texts.get(file);
      for (const [, sort, , name] of typeof text === "string" ? text.matchAll(REGISTERED) : []) {
        const registrars = sort === "Component" ? this.registrars : this.relationRegistrars;
        registrars.set(name, [...(registrars.get(name) ?? []), file]);
      }
    }
  }

  /** `onFailure` gets each definition file that fails, and may throw to end the pass. */
  run(onFailure: (error: ScriptError, file: string) => void): void {
    const { bridge, definitions, vm } = this.runtime;
    const unlock = this.lockEntities();
    definitions.pass = this;
    bridge.ownership.provide = (component) => this.provide(component);
    bridge.ownership.provideRelation = (relation) => this.provideRelation(relation);
    try {
      for (const file of this.inOrder()) {
        const error = vm.stopped ? undefined : this.load(file);
        if (error) onFailure(error, file);
      }
    } finally {
      definitions.pass = undefined;
      bridge.ownership.provide = bridge.ownership.provideRelation = undefined;
      unlock();
    }
  }

  /** Runs a file that another requires. */
  require(source: Source, name: string): void {
    const error = this.load(source.name, source.text, name);
    if (error) throw error;
  }

  /** In a layer, a file that overrides a component goes first, since blueprints are checked against the schema at once. */
  private inOrder(): string[] {
    const { files, layers } = this.plan;
    const layerOf = (file: string): number => layers.get(file) ?? 0;
    const overriding = new Set(
      [...this.registrars.values()].flatMap((all) => all.filter((file) => layerOf(file) > layerOf(all[0]))),
    );
    return [...files].sort((a, b) => layerOf(a) - layerOf(b) || Number(overriding.has(b)) - Number(overriding.has(a)));
  }

  private provide(component: string): void {
    const { stores } = this.runtime.world;
    if (stores.find(component) && !stores.isOffered(component)) return;
    const file = this.registrars.get(component)?.[0];
    const error = file === undefined || this.depth >= MOST_NESTED_FILES ? undefined : this.load(file);
    if (error && (!stores.find(component) || stores.isOffered(component))) throw error;
    if (stores.use(component)) return;
    const near = didYouMean(component, [...stores.names(), ...this.registrars.keys()]);
    const mend = "; if a later file registers it, require that file first, or ask for it in a system's init";
    throw new EcsError(`there is no component '${component}'${near || mend}`);
  }

  private provideRelation(relation: string): void {
    const { relations } = this.runtime.world;
    const file = relations.find(relation) ? undefined : this.relationRegistrars.get(relation)?.[0];
    const error = file === undefined || this.depth >= MOST_NESTED_FILES ? undefined : this.load(file);
    if (error && !relations.find(relation)) throw error;
  }

  /** Runs the file, unless it has run or is running, and returns its error. */
  private load(file: string, found?: string, name?: string): ScriptError | undefined {
    const { bridge, definitions, vm } = this.runtime;
    const { ownership } = bridge;
    if (this.failures.has(file) || definitions.graph.runs.get(file)?.scope) return this.failures.get(file);
    const outer = ownership.defining;
    const scope = new Scope(file, this.plan.layers.get(file) ?? outer?.layer ?? 0);
    this.scopes.push(scope);
    ownership.defining = scope;
    scope.loading = true;
    this.depth++;
    try {
      this.execute(scope, this.plan.texts.get(file) ?? found ?? "", name);
    } catch (thrown) {
      this.fail(scope, definitions.explain(thrown));
      if (thrown instanceof Halt && vm.running) throw thrown;
    } finally {
      this.depth--;
      scope.loading = false;
      ownership.defining = outer;
    }
    return this.failures.get(file);
  }

  private execute(scope: Scope, text: Reading, name: string | undefined): void {
    const { blueprints, definitions, vm } = this.runtime;
    const { file, layer } = scope;
    if (text instanceof Error) throw text;
    definitions.graph.begin(text, scope, this.plan.layers.has(file));
    if (isJson(file)) blueprints.registerJson(text, { file, layer });
    else vm.call(vm.modules.once({ name: file, text }, name), [], NO_WAITING);
    this.plan.ran?.(file);
  }

  private fail(scope: Scope, error: ScriptError): void {
    const { bridge, definitions, vm } = this.runtime;
    const { file } = scope;
    this.failures.set(file, error);
    scope.cancelAll();
    vm.modules.forget(file);
    // What a module was is kept, so that the file which got past its error follows when it is mended.
    if (this.plan.layers.has(file)) definitions.graph.runs.delete(file);
    else definitions.graph.runOf(file).scope = undefined;
    // A search for every fault keeps what it can, or each use of that would be a fault too.
    if (!bridge.ownership.onFault) this.transaction.forget(new Set([file]));
  }

  /** Refuses every change to an entity, since none could be taken back. Returns what ends that. */
  private lockEntities(): () => void {
    const { lifecycle, stores } = this.runtime.world;
    lifecycle.lock = NO_SPAWNING;
    const checks = stores.all.map((store) => {
      const { validate } = store;
      store.validate = (values, slot) => (slot === undefined ? validate?.(values) : lifecycle.checkUnlocked());
      return { store, validate, locked: store.validate };
    });
    return () => {
      lifecycle.lock = undefined;
      // A store that changed hands meanwhile has its new owner's check.
      for (const { store, validate, locked } of checks) if (store.validate === locked) store.validate = validate;
    };
  }
}
