import { EcsError } from "../../core/errors.js";
import { describeValue, isPlainObject } from "../../core/values/data.js";
import { listed } from "../../core/words.js";
import { PROJECT_FILE } from "../file-names.js";
import { MemoryProject } from "../project.js";
import type { Runtime } from "../runtime.js";
import type { FileChanges, ReloadResult } from "../types.js";
import { Attempt, type Success } from "./attempt.js";
import { ProjectChanges } from "./project-changes.js";
import { describeSuccess } from "./summary.js";

const NOTHING: ReloadResult = Object.freeze({
  files: [],
  failed: [],
  message: "",
  changes: [],
  took: 0,
  kept: 0,
  restartNeeded: false,
});

/** Decides what a change to the project's files calls for: a reload, a restart, or neither. */
export class Reloader {
  /** The script's files that are not fit to restart with. */
  private brokenScripts: string[] = [];
  private restartNeeded = false;
  private mainFailed = false;
  private busy = false;

  constructor(private readonly runtime: Runtime) {}

  /** A script that fails at once, or beside a broken definition, may only need the definitions mended. */
  noteMainFailed(): void {
    const atOnce = this.runtime.main === undefined;
    this.mainFailed = atOnce || this.runtime.definitions.failed.size > 0;
  }

  reload(changes?: FileChanges): ReloadResult {
    const { vm, world, definitions } = this.runtime;
    if (this.busy || vm.running || world.activity !== undefined || world.lifecycle.lock !== undefined) {
      throw new EcsError("reload was called from inside a script, a system or a reload; call it between steps");
    }
    if (changes !== undefined) this.write(changes);
    if (!definitions.loaded) return NOTHING;
    try {
      this.runtime.project.settings?.();
    } catch (error) {
      vm.report(error);
      return { ...NOTHING, failed: [PROJECT_FILE], message: notReloaded([PROJECT_FILE]) };
    }
    return this.follow(new ProjectChanges(this.runtime));
  }

  follow(current: ProjectChanges): ReloadResult {
    let result: Partial<ReloadResult> = {};
    this.busy = true;
    try {
      if (current.anyFresh) result = this.followFresh(current);
    } finally {
      this.busy = false;
    }
    const failed = [...this.runtime.definitions.failed.keys(), ...this.brokenScripts];
    const restartNeeded = this.restartNeeded || (current.newSettings && this.brokenScripts.length === 0);
    return { ...NOTHING, ...result, failed, restartNeeded };
  }

  private write(changes: FileChanges): void {
    const { project } = this.runtime;
    if (!(project instanceof MemoryProject)) {
      throw new EcsError("this engine reads its files from disk; write them there, and call reload() with nothing");
    }
    if (!isPlainObject(changes)) throw new EcsError(`reload takes { path: text }, got ${describeValue(changes)}`);
    for (const [path, content] of Object.entries(changes)) {
      if (content === null || typeof content === "string" || content instanceof Uint8Array) continue;
      throw new EcsError(`reload: ${path} must be text, bytes, or null to delete it, got ${describeValue(content)}`);
    }
    for (const [path, content] of Object.entries(changes)) project.write(path, content);
  }

  private followFresh(current: ProjectChanges): Partial<ReloadResult> {
    const { definitions, vm } = this.runtime;
    const scriptFiles = definitions.graph.scriptFiles();
    for (const file of current.layers.keys()) scriptFiles.delete(file);
    const outdated = current.outdated();
    const ofDefinitions = [...outdated].filter((file) => !scriptFiles.has(file));
    const ofScript = [...outdated].filter((file) => scriptFiles.has(file));
    const reverted = [...definitions.failed.keys(), ...this.brokenScripts].filter((file) => !outdated.has(file));
    for (const file of reverted) definitions.failed.delete(file);
    current.markRead();
    const meshes = this.followAssets(current);
    const script = this.followScript(current, ofScript);
    // No Lua runs in an engine that has stopped.
    const result = vm.stopped ? {} : this.followDefinitions(current, ofDefinitions, scriptFiles);
    const lines = [meshes, result.message, script];
    if (reverted.length > 0) lines.push(`${listed(reverted)}: back to the version that is running`);
    if (current.newSettings) lines.push(`${PROJECT_FILE} changed, which takes a restart`);
    const mended = Boolean(result.files?.length || meshes);
    if (this.brokenScripts.length === 0 && !this.restartNeeded && (vm.stopped || (this.mainFailed && mended))) {
      this.restartNeeded = true;
      lines.push(`the script had ${vm.stopped ? "ended" : "failed"}, so this takes a restart`);
    }
    return { ...result, message: lines.filter(Boolean).join("; ") };
  }

  private followAssets({ fresh }: ProjectChanges): string | undefined {
    if (fresh.assets.size === 0) return undefined;
    this.runtime.physics.forgetMeshes();
    return `reloaded ${listed([...fresh.assets])}`;
  }

  /** A restart throws the world away, so it waits for files that at least parse. */
  private followScript(current: ProjectChanges, outdated: string[]): string | undefined {
    const { definitions, vm } = this.runtime;
    const fresh = outdated.filter((file) => current.isFresh(file));
    if (outdated.length === 0) this.restartNeeded = false;
    this.brokenScripts = this.brokenScripts.filter((file) => outdated.includes(file));
    if (fresh.length === 0) return undefined;
    const entries = outdated.filter((file) => definitions.graph.runs.get(file)?.entry);
    // A module may be gone or broken for good reason when the script that required it has changed too.
    const needed = entries.some((file) => fresh.includes(file)) ? [...entries, ...fresh] : outdated;
    const moved = entries.length > 0 || current.foundElsewhere;
    const faults = [...new Set(needed)].flatMap((file) => {
      const missing = !current.exists(file) && current.texts.has(file) && (entries.includes(file) || !moved);
      const error = missing ? current.texts.get(file) : current.syntaxError(file);
      return error ? [{ file, error }] : [];
    });
    for (const { file, error } of faults) if (fresh.includes(file)) vm.report(definitions.explain(error));
    this.brokenScripts = faults.map(({ file }) => file);
    this.restartNeeded = faults.length === 0;
    if (faults.length > 0) return notReloaded(this.brokenScripts);
    return `${listed(fresh)} changed, which takes a restart`;
  }

  /** Files that failed before are tried along with the new ones, but never hold those back. */
  private followDefinitions(
    current: ProjectChanges,
    outdated: string[],
    scriptFiles: Set<string>,
  ): Partial<ReloadResult> {
    const { definitions, vm } = this.runtime;
    const { failed } = definitions;
    const fresh = new Set(outdated.filter((file) => current.isFresh(file) || !failed.has(file)));
    let message = "";
    for (let files = outdated; files.length > 0; ) {
      const outcome = new Attempt(this.runtime, current, new Set(files), scriptFiles).run();
      if (!("error" in outcome)) return accepted(files, current, outcome);
      const { error, suspects } = outcome;
      if (vm.stopped) break;
      if (files.length === fresh.size) {
        const fault = { message: error.message };
        for (const file of files) failed.set(file, fault);
        vm.report(error);
        return { message: notReloaded(files) };
      }
      const earlier = new Set(files.filter((file) => !fresh.has(file)));
      const culprit = suspects.find((file) => earlier.has(file));
      const fault = culprit === undefined ? undefined : failed.get(culprit);
      const dropped = new Set([...earlier].filter((file) => !fault || failed.get(file) === fault));
      if (fault && fault.message !== error.message && !fresh.has(error.file ?? "")) {
        fault.message = error.message;
        vm.report(error);
        message = notReloaded([...dropped]);
      }
      files = files.filter((file) => !dropped.has(file));
    }
    return { message };
  }
}

function accepted(files: string[], current: ProjectChanges, success: Success): Partial<ReloadResult> {
  const { changes, took, kept } = success;
  const shown = files.map((file) => (current.exists(file) ? file : `${file} (deleted)`));
  return { files, changes, took, kept, message: `reloaded ${listed(shown)}: ${describeSuccess(success)}` };
}

function notReloaded(files: readonly string[]): string {
  return `could not reload ${listed(files)}; nothing has changed`;
}
