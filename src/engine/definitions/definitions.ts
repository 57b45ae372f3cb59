import { BlueprintError } from "../../blueprints/index.js";
import { EcsError } from "../../core/errors.js";
import type { ScriptError } from "../../lua/errors/script-error.js";
import type { ModuleObserver } from "../../lua/modules.js";
import type { Source } from "../../lua/sources.js";
import type { DecodedSource } from "../../lua/text/decode.js";
import type { Runtime } from "../runtime.js";
import { FileGraph } from "./graph.js";
import { LastRead } from "./last-read.js";
import { Pass } from "./pass.js";
import { readDefinitions, textIn } from "./reading.js";
import { Transaction } from "./transaction.js";

interface Failure {
  /** The error that was last reported. */
  message: string;
}

/** Loads a project's definition files, and keeps track of every file that runs. */
export class Definitions implements ModuleObserver {
  readonly graph = new FileGraph();
  readonly lastRead: LastRead;
  /** The files whose saved version does not run. Those that failed together share one failure. */
  readonly failed = new Map<string, Failure>();
  /** While definition files run. */
  pass: Pass | undefined = undefined;
  loaded = false;
  /** The files that have had their warning. */
  private readonly warned = new Set<string>();

  constructor(private readonly runtime: Runtime) {
    this.lastRead = new LastRead(runtime.project);
    runtime.vm.modules.observer = this;
  }

  /**
   * For finding every fault. From now on a blueprint or a component is registered as far as it can be, and a file that
   * fails keeps what it registered. `onFault` gets the faults of components' fields, methods, signals and `requires`;
   * `blueprints.check()` lists those of blueprints.
   */
  collectFaults(onFault: (fault: EcsError) => void): void {
    this.runtime.blueprints.collectFaults();
    this.runtime.bridge.ownership.onFault = onFault;
  }

  /** A file that fails is reported and leaves nothing registered. The others still load. */
  loadAll(): void {
    const { project, vm } = this.runtime;
    this.heed(this.runtime.settings.source);
    const { layers, texts } = readDefinitions(project, (source) => this.heed(source));
    for (const [file, reading] of texts) this.lastRead.texts.set(file, textIn(reading));
    const transaction = new Transaction(this.runtime);
    // A file fails with the very error of the one that it requires.
    const reported = new Set<string>();
    new Pass(this.runtime, transaction, { layers, texts, files: [...layers.keys()] }).run((error, file) => {
      this.failed.set(file, { message: error.message });
      if (!reported.has(error.message) && !vm.stopped) vm.report(error);
      reported.add(error.message);
    });
    this.loaded = true;
    try {
      transaction.commit();
    } catch (error) {
      vm.report(this.explain(error));
    }
  }

  /** Passes on what was amiss in reading a file, once. */
  heed(source: DecodedSource | undefined): void {
    if (!source?.warning || this.warned.has(source.name)) return;
    this.warned.add(source.name);
    this.runtime.warn(`${source.warning.place}: ${source.warning.message}`);
  }

  /** Locates an error that arose with no Lua running. */
  explain(thrown: unknown): ScriptError {
    return this.runtime.vm.errorFrom(thrown, thrown instanceof BlueprintError ? thrown.place : undefined);
  }

  noteMain({ name, text }: Source): void {
    const run = this.graph.runOf(name);
    if (run.definition) return;
    Object.assign(run, { text, entry: true });
    this.lastRead.texts.set(name, text);
  }

  searched(requirer: string | undefined, paths: readonly string[], found: Source | undefined): void {
    const { graph, lastRead } = this;
    this.heed(found);
    if (found && !lastRead.texts.has(found.name)) lastRead.texts.set(found.name, found.text);
    if (found && !graph.runs.has(found.name)) graph.runOf(found.name).entry = false;
    const owner = found?.name ?? requirer;
    for (const path of paths) {
      const file = path === paths.at(-1) ? found?.name : undefined;
      if (!lastRead.searches.has(path)) lastRead.searches.set(path, file);
      if (owner !== undefined) graph.runOf(owner).searches.set(path, file);
    }
  }

  required(requirer: string, file: string): void {
    this.graph.runOf(requirer).requires.add(file);
  }

  starting(source: Source, name: string): void {
    if (this.pass) this.pass.require(source, name);
    else if (this.failed.has(source.name) && this.graph.runOf(source.name).text === undefined) {
      this.graph.runs.delete(source.name);
      throw new EcsError(`${source.name} did not load; mend its error first`);
    } else this.graph.runOf(source.name).text = source.text;
  }
}
