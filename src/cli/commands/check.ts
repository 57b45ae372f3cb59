// `ecs-run check`: which files make up which project, and how their faults are printed.
import { basename, dirname, join } from "node:path";
import type { Edition } from "../../core/edition.js";
import { EcsError } from "../../core/errors.js";
import { LIMITS } from "../../core/limits.js";
import { isJson, isLua, isProjectFile } from "../../engine/file-names.js";
import { DiskProject } from "../../node/disk-project.js";
import { isFolder, isInside, statOf } from "../../node/files/paths.js";
import { readText } from "../../node/files/read.js";
import { nodePlatform } from "../../node/platform.js";
import { existingPath, filesUnder, mainScripts, projectRoot, reachingBeside } from "../../node/project-search.js";
import { Checker } from "../../tools/check/checker.js";
import { type Fault, Faults, faultText } from "../../tools/check/faults.js";
import type { ProjectFlags } from "../options.js";
import type { Terminal } from "../printing/terminal.js";
import { counted, printable } from "../printing/words.js";

interface CheckFlags extends ProjectFlags {
  readonly json?: boolean;
}

const JSON_VERSION = 1;
/** Two projects that share a file may guess differently at what was meant. */
const HINT = /(; did you mean| \(there (is|are):).*/s;

export function check(paths: string[], { blueprints, edition, json }: CheckFlags, terminal: Terminal): number {
  const targets = (paths.length > 0 ? paths : ["."]).map(existingPath);
  const faults = new Map<string, Fault>();
  const checked = new Set<string>();
  const ofProjectFiles = new Faults();
  const projects = Array.from(byProject(targets), ([root, files]) => {
    const disk = new DiskProject({ root, blueprints, onFault: (fault) => ofProjectFiles.addError(fault, "") });
    const definitions = new Set(disk.definitionFiles().map(({ name }) => name));
    return {
      disk,
      definitions,
      others: files.map((file) => disk.nameOf(file)).filter((name) => !definitions.has(name) && !isProjectFile(name)),
    };
  });
  for (const { disk, definitions, others } of projects.sort((a, b) => b.others.length - a.others.length)) {
    // Without the scripts that use them, the same definitions would raise false alarms.
    if (others.length === 0 && [...definitions].every((name) => checked.has(name))) continue;
    const result = checkProject(disk, others, targets, edition);
    for (const fault of result.faults) faults.set(faultText(fault).replace(HINT, ""), fault);
    for (const name of result.checked) checked.add(name);
  }
  // The project file is always checked, and counted only when it is asked for.
  for (const target of targets.filter(isProjectFile)) checked.add(target);
  if (checked.size === 0)
    throw new EcsError(`there is no Lua file or definition to check in ${paths.join(", ") || "this folder"}`);
  return printFaults(checked.size, [...faults.values(), ...ofProjectFiles.list()], terminal, json);
}

/** `files` is how many were checked. Returns the exit status. */
export function printFaults(files: number, faults: readonly Fault[], terminal: Terminal, json = false): number {
  const sorted = faults.toSorted(inOrder);
  const errors = sorted.filter(({ severity }) => severity === "error").length;
  const counts = { files, errors, warnings: sorted.length - errors };
  if (json) {
    const listed = sorted.map((fault) => ({ ...fault, line: fault.line ?? null }));
    terminal.write(`${JSON.stringify({ version: JSON_VERSION, ...counts, faults: listed }, null, 2)}\n`);
  } else {
    for (const fault of sorted) terminal.write(`${printable(faultText(fault))}\n`);
    const found = [errors > 0 && counted(errors, "error"), counts.warnings > 0 && counted(counts.warnings, "warning")];
    terminal.write(`${counted(counts.files, "file")} checked: ${found.filter(Boolean).join(", ") || "all is well"}\n`);
  }
  return errors > 0 ? 1 : 0;
}

/** The files of each project's folder. A folder with definitions alone is a project too. */
function byProject(targets: readonly string[]): Map<string, string[]> {
  const projects = new Map<string, string[]>();
  const filesOf = (root: string): string[] => projects.get(root) ?? (projects.set(root, []).get(root) as string[]);
  for (const target of targets) {
    if (!isFolder(target)) {
      if (!/\.(lua|json)$/i.test(target))
        throw new EcsError(`cannot check ${basename(target)}: it is not .lua or .json`);
      filesOf(projectRoot(dirname(target))).push(target);
      continue;
    }
    const found = filesUnder(target, /\.(lua|json)$/i);
    if (found.length === 0) filesOf(projectRoot(target));
    for (const file of found) {
      const root = projectRoot(dirname(file), target);
      const files = filesOf(root);
      if (isLua(file) || (!isFolder(join(root, "blueprints")) && holdsBlueprints(file))) files.push(file);
    }
  }
  return projects;
}

/** Definitions in a folder of another name must not pass unseen, but most JSON is something else. */
function holdsBlueprints(path: string): boolean {
  if ((statOf(path)?.size ?? 0) > LIMITS.stringBytes) return false;
  const text = readText(path, path, LIMITS.stringBytes);
  return /"(transform|velocity|collision|render|health|lifetime)"\s*:\s*\{/.test(text) && !/"entities"\s*:/.test(text);
}

function checkProject(disk: DiskProject, others: readonly string[], targets: readonly string[], edition?: Edition) {
  const listed = disk.definitionFiles();
  const scripts = others.filter((name) => isLua(name));
  // A JSON file that was named is taken for a definition, wherever it is.
  const layer = disk.definitionFolders.length;
  const definitions = [...listed, ...others.filter((name) => isJson(name)).map((name) => ({ name, layer }))];
  const project = { ...reachingBeside(disk, scripts), definitionFiles: () => definitions };
  const context = mainScripts(disk, scripts.length === 0).filter((name) => !scripts.includes(name));
  const checker = new Checker(nodePlatform(project), [...scripts, ...context], edition);
  checker.runtime.dispose();
  // A script stands on all the definitions. A definition that is named alone is judged alone.
  const whole = scripts.length > 0 || targets.some((target) => isInside(target, disk.root));
  const asked = (name: string): boolean =>
    whole ? !context.includes(name) : targets.some((target) => isInside(target, disk.pathOf(name)));
  const checked = [...checker.files.keys()].filter(asked);
  const shared = (message: string): boolean =>
    / defined twice, /.test(message) && checked.some((name) => message.includes(`${name}:`));
  return { checked, faults: checker.faults.list().filter(({ file, message }) => asked(file) || shared(message)) };
}

function inOrder(a: Fault, b: Fault): number {
  return a.file === b.file ? (a.line ?? 0) - (b.line ?? 0) : a.file < b.file ? -1 : 1;
}
