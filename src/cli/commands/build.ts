// `ecs-run build`: checks a game, and says what was written.
import { basename, join } from "node:path";
import type { Edition } from "../../core/edition.js";
import { EcsError } from "../../core/errors.js";
import { counted, grouped } from "../../core/words.js";
import { isLua } from "../../engine/file-names.js";
import { DiskProject } from "../../node/disk-project.js";
import { isFolder } from "../../node/files/paths.js";
import { existingPath } from "../../node/project-search.js";
import { Contents } from "../../node/site/contents.js";
import { checkFolder, PAGE, writeSite } from "../../node/site/output.js";
import { siteOf, zipName } from "../../node/site/site.js";
import { Faults } from "../../tools/check/faults.js";
import type { Terminal } from "../printing/terminal.js";
import { printable } from "../printing/words.js";
import { printFaults } from "./check.js";

interface BuildFlags {
  readonly out: string;
  readonly zip?: boolean;
  readonly singleFile?: boolean;
  readonly blueprints?: string[];
  readonly edition?: Edition;
}

const kibibytes = (bytes: number): string => `${grouped(Math.ceil(bytes / 1024))} KiB`;

export function build(given: string, flags: BuildFlags, terminal: Terminal): number {
  const { out, zip = false, singleFile = false, blueprints } = flags;
  const script = isFolder(given) ? join(given, "main.lua") : given;
  existingPath(script);
  if (!isLua(script)) throw new EcsError(`cannot build ${script}: name the main script, as in: ecs-run build main.lua`);
  const faults = new Faults();
  const project = new DiskProject({ script, blueprints, onFault: (fault) => faults.addError(fault, "") });
  checkFolder(out);
  const { edition = project.settings().edition } = flags;
  const contents = new Contents(project, project.script as string, faults);
  contents.check(edition);
  if (printFaults(contents.sources.size, faults.list(), terminal) !== 0) {
    terminal.note("nothing was built; mend the errors first");
    return 1;
  }

  const name = basename(script).replace(/\.lua$/i, "");
  const { title = name === "main" ? basename(project.root) : name, tickRate, strict } = project.settings();
  const files = siteOf(contents, { title, settings: { edition, tickRate, strict }, singleFile, zip });
  writeSite(out, files);

  const zipped = zip ? (files.get(zipName(title))?.length ?? 0) : 0;
  const size = [...files.values()].reduce((sum, { length }) => sum + length, -zipped);
  const holds = `${counted(contents.sources.size, "script")}, ${counted(contents.assets.size, "asset")}`;
  const lines = [
    `Wrote ${join(out, PAGE)}: ${kibibytes(size)} with ${holds} and ${contents.hasBodies ? "" : "no "}physics.`,
    singleFile ? "It plays by a double click." : `Put the folder ${out} on any web host.`,
    ...(zip ? [`Wrote ${join(out, zipName(title))}: ${kibibytes(zipped)}.`] : []),
  ];
  terminal.write(`${lines.map(printable).join("\n")}\n`);
  return 0;
}
