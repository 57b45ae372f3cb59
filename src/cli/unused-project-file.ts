import { PROJECT_FILE } from "../engine/file-names.js";
import type { DiskProject } from "../node/disk-project.js";
import { isInside, statOf } from "../node/files/paths.js";
import type { Terminal } from "./printing/terminal.js";
import { printable } from "./printing/words.js";

/** The working directory lends its blueprints/ to a script in a folder below, so one may expect the same of this. */
export function noteUnusedProjectFile(project: DiskProject, terminal: Terminal): void {
  if (!statOf(PROJECT_FILE) || project.settings().source || !isInside(project.pathOf("."), project.root)) return;
  terminal.note(printable(`warning: ${PROJECT_FILE} is not used, since it is not beside ${project.script}`));
}
