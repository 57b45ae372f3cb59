import { EcsError } from "../../core/errors.js";
import type { ScriptError } from "../../lua/errors/script-error.js";
import type { LoadedModule } from "../../lua/modules.js";
import { refillTable } from "../../lua/reload/carry-over.js";
import { Table } from "../../lua/values.js";
import type { Scope } from "../../scripting/ownership.js";
import { Pass, type Plan } from "../definitions/pass.js";
import type { Reading } from "../definitions/reading.js";
import { type Committed, Transaction } from "../definitions/transaction.js";
import { isLua } from "../file-names.js";
import type { Runtime } from "../runtime.js";
import { Checkpoint } from "./checkpoint.js";
import { LooseValues } from "./loose-values.js";
import type { ProjectChanges } from "./project-changes.js";
import { differInCode } from "./summary.js";

export interface Success extends Committed {
  /** The systems that were registered again, changed or not. */
  readonly systems: readonly string[];
  /** What changed outside of blueprints, components and systems, in words. */
  readonly values: readonly string[];
  /** Whether a Lua file is new, or has changed in more than its comments. */
  readonly newCode: boolean;
}

interface Failure {
  readonly error: ScriptError;
  /** The files that may be to blame, the likeliest first. */
  readonly suspects: readonly string[];
}

/** One try at putting the new version of some files in force. It changes nothing unless it succeeds. */
export class Attempt {
  /** Those files, and the ones that must run again because of them. */
  private readonly stale: Set<string>;
  private readonly requirers: Map<string, string[]>;
  private readonly ended: Scope[] = [];
  private readonly oldModules = new Map<string, LoadedModule | undefined>();
  private running: string | undefined = undefined;

  constructor(
    private readonly runtime: Runtime,
    private readonly current: ProjectChanges,
    private readonly changed: ReadonlySet<string>,
    private readonly scriptFiles: ReadonlySet<string>,
  ) {
    this.requirers = runtime.definitions.graph.requirers();
    this.stale = new Set(changed);
    for (const file of this.stale) {
      for (const requirer of this.requirers.get(file) ?? []) if (!scriptFiles.has(requirer)) this.stale.add(requirer);
    }
    this.addAbandoned();
  }

  run(): Success | Failure {
    const { runtime, current } = this;
    const { ownership } = runtime.bridge;
    for (const file of this.changed) {
      const error = current.syntaxError(file);
      if (error) return { error: runtime.definitions.explain(error), suspects: [file] };
    }
    const before = new LooseValues(runtime, this.stale);
    const newCode = [...this.changed].some((file) => this.hasNewCode(file));
    const checkpoint = new Checkpoint(runtime);
    const transaction = new Transaction(runtime);
    const pass = new Pass(runtime, transaction, this.plan());
    ownership.trial = checkpoint;
    try {
      this.load(transaction, pass);
    } catch (thrown) {
      for (const scope of pass.scopes) scope.cancelAll();
      transaction.rollback();
      checkpoint.restore();
      const error = runtime.definitions.explain(thrown);
      return { error, suspects: [error.file, this.running].filter((file) => file !== undefined) };
    } finally {
      ownership.trial = undefined;
    }
    const committed = this.commit(transaction, checkpoint);
    const values = new LooseValues(runtime, this.stale).changesSince(before);
    runtime.systems.initialiseAll();
    return { ...committed, values, newCode };
  }

  private hasNewCode(file: string): boolean {
    const [old = "", now] = [this.runtime.definitions.graph.runs.get(file)?.text, this.textOf(file)];
    return isLua(file) && typeof old === "string" && typeof now === "string" && differInCode(old, now);
  }

  private load(transaction: Transaction, pass: Pass): void {
    const { definitions, vm } = this.runtime;
    this.unload(transaction, this.stale);
    pass.run((error, file) => {
      this.running = file;
      throw error;
    });
    if (vm.stopped) throw new EcsError("the run ended during the reload");
    this.unload(transaction, definitions.graph.unused());
    transaction.check();
  }

  private commit(transaction: Transaction, { postponed }: Checkpoint): Omit<Success, "values" | "newCode"> {
    const { world, definitions } = this.runtime;
    const arrivals = transaction.systems.arrivals().map(({ name }) => name);
    for (const file of this.changed) definitions.failed.delete(file);
    for (const scope of this.ended) scope.cancelAll();
    const committed = transaction.commit();
    for (const effect of postponed) {
      try {
        effect();
      } catch (error) {
        world.report(error);
      }
    }
    return { ...committed, systems: arrivals };
  }

  private unload(transaction: Transaction, files: ReadonlySet<string>): void {
    const { definitions, vm } = this.runtime;
    for (const file of files) {
      const scope = definitions.graph.runs.get(file)?.scope;
      if (scope) this.ended.push(scope);
      this.oldModules.set(file, vm.modules.forget(file));
      definitions.graph.runs.delete(file);
    }
    transaction.forget(files);
  }

  /** A file that only runs again for another's sake keeps its last good version. */
  private textOf(file: string): Reading | undefined {
    const inForce = this.runtime.definitions.graph.runs.get(file)?.text;
    return this.changed.has(file) ? this.current.texts.get(file) : inForce;
  }

  private plan(): Plan {
    const { runs } = this.runtime.definitions.graph;
    const layers = new Map(this.current.layers);
    const texts = new Map<string, Reading>();
    for (const file of this.stale) {
      const { definition, scope } = runs.get(file) ?? {};
      const text = this.textOf(file);
      if (definition && scope && !this.changed.has(file)) layers.set(file, scope.layer);
      if (text !== undefined) texts.set(file, text);
    }
    const files = [...layers.keys()].filter((file) => this.stale.has(file) && texts.has(file));
    return { layers, texts, files, ran: (file) => this.keepTable(file) };
  }

  /** The script does not run again, so a table that it got from a definition file must stay that file's table. */
  private keepTable(file: string): void {
    const { modules } = this.runtime.vm;
    const [old, now] = [this.oldModules.get(file), modules.all().get(file)];
    const held = this.requirers.get(file)?.some((requirer) => this.scriptFiles.has(requirer));
    if (!held || !(old?.value instanceof Table) || !(now?.value instanceof Table) || old.value === now.value) return;
    refillTable(old.value, now.value);
    modules.restore(file, { value: old.value, names: now.names });
  }

  /**
   * A module that its requirers no longer mention goes before they run, so that they can take over its names.
   * A wrong guess only runs it again, or leaves it to `graph.unused`.
   */
  private addAbandoned(): void {
    const { runs } = this.runtime.definitions.graph;
    const mentions = (requirer: string, stem: string): boolean => {
      const text = this.textOf(requirer);
      const code = typeof text === "string" ? text.replace(/--.*/g, "") : "";
      return ['"', "'", ".lua"].some((end) => code.includes(stem + end));
    };
    const gone = new Set<string>();
    for (const file of this.stale) {
      for (const module of runs.get(file)?.requires ?? []) {
        const { scope, definition } = runs.get(module) ?? {};
        if (!scope || definition || this.stale.has(module)) continue;
        const stem = module.replace(/(\/init)?\.lua$/i, "").replace(/.*[/\\]/, "");
        const lets = (requirer: string): boolean =>
          gone.has(requirer) || (this.stale.has(requirer) && !mentions(requirer, stem));
        if (!this.requirers.get(module)?.every(lets)) continue;
        gone.add(module);
        this.stale.add(module);
      }
    }
  }
}
