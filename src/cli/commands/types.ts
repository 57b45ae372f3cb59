// `ecs-run types`
import { dirname, join } from "node:path";
import { EcsError } from "../../core/errors.js";
import { LIMITS } from "../../core/limits.js";
import { DiskProject } from "../../node/disk-project.js";
import { isFolder, statOf } from "../../node/files/paths.js";
import { readText } from "../../node/files/read.js";
import { writeOutput } from "../../node/files/write.js";
import { nodePlatform } from "../../node/platform.js";
import { existingPath, mainScripts, projectRoot } from "../../node/project-search.js";
import { Checker } from "../../tools/check/checker.js";
import { faultText } from "../../tools/check/faults.js";
import { HEADER, luaDefinitions, TYPES_FILE } from "../../tools/types/luals.js";
import type { ProjectFlags } from "../options.js";
import type { Terminal } from "../printing/terminal.js";
import { counted, printable } from "../printing/words.js";

interface TypesFlags extends ProjectFlags {
  readonly out?: string;
}

export function types(target: string, { blueprints, edition, out }: TypesFlags, terminal: Terminal): number {
  const path = existingPath(target);
  const project = new DiskProject({ root: projectRoot(isFolder(path) ? path : dirname(path)), blueprints });
  const checker = new Checker(
    nodePlatform(project),
    isFolder(path) ? mainScripts(project, true) : [project.nameOf(path)],
    edition,
  );
  const text = luaDefinitions(checker);
  if (out === "-") terminal.write(text);
  else {
    const file = out ?? project.nameOf(join(project.root, TYPES_FILE));
    refuseToReplaceWork(file);
    writeOutput(file, text);
    const { world, blueprints: known } = checker.runtime;
    const contents = `${counted(world.stores.names().length, "component")} and ${counted(known.names().length, "blueprint")}`;
    terminal.write(printable(`wrote ${file}: the API, ${contents}\n`));
  }
  const errors = checker.faults.list().filter(({ severity }) => severity === "error");
  for (const fault of errors) terminal.error(printable(faultText(fault)));
  if (errors.length > 0) terminal.note("the project has errors, so its definitions may be incomplete");
  return errors.length > 0 ? 1 : 0;
}

function refuseToReplaceWork(file: string): void {
  const stats = statOf(file);
  if (!stats?.isFile() || stats.size === 0) return;
  if (readText(file, file, LIMITS.stringBytes).replaceAll("\r", "").startsWith(HEADER)) return;
  throw new EcsError(
    `${file} was not written by this command, so it is left alone; remove it, or name another with --out`,
  );
}
