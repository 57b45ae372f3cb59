// `ecs-run init DIR`: copies lua/template, all or nothing.
import { closeSync, lstatSync, mkdirSync, openSync, readFileSync, rmdirSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join, relative, resolve, sep } from "node:path";
import { EcsError } from "../../core/errors.js";
import { MemoryProject } from "../../engine/project.js";
import { cannot } from "../../node/files/failure.js";
import { isFolder, realPath } from "../../node/files/paths.js";
import { shippedPath } from "../../node/files/shipped.js";
import { nodePlatform } from "../../node/platform.js";
import { filesUnder } from "../../node/project-search.js";
import { Checker } from "../../tools/check/checker.js";
import { luaDefinitions, TYPES_FILE } from "../../tools/types/luals.js";
import type { Terminal } from "../printing/terminal.js";
import { printable } from "../printing/words.js";

/** npm leaves some dotfiles out of a package, so the template has none. */
const RENAMED: Readonly<Record<string, string>> = {
  "luarc.json": ".luarc.json",
  "vscode/launch.json": ".vscode/launch.json",
};

const NEXT_STEPS = `  ecs-run main.lua --view --watch   play with the arrow keys; edit blueprints/ while it runs
  ecs-run test                      run its tests
  ecs-run check                     look for mistakes without running it
  ecs-run types                     teach the editor your new components and blueprints
  ecs-run debug --vsix              write the extension with which VS Code debugs it
`;

export function init(folder: string, terminal: Terminal): number {
  const files = gameFiles();
  const names = Object.keys(files);
  const taken = names.filter((name) => isTaken(join(folder, name)));
  if (taken.length > 0) {
    const found = `${taken.join(", ")} already ${taken.length > 1 ? "exist" : "exists"} in ${folder}`;
    throw new EcsError(`nothing was written: ${found}; name a new folder`);
  }
  writeAll(folder, files);
  const shown = /^[\w./][\w./-]*$/.test(folder) ? folder : `"${folder}"`;
  const enter = resolve(folder) === resolve() ? "" : `  cd ${shown}\n`;
  const listing = names.map((name) => `  ${name}\n`).join("");
  terminal.write(printable(`Wrote a small game in ${shown}:\n${listing}\nNext:\n${enter}${NEXT_STEPS}`));
  return 0;
}

function gameFiles(): Record<string, string> {
  const template = realPath(shippedPath("lua", "template"));
  const files: Record<string, string> = {};
  for (const path of filesUnder(template, /\.(lua|json)$/)) {
    const name = relative(template, path).replaceAll(sep, "/");
    files[RENAMED[name] ?? name] = readFileSync(path, "utf8");
  }
  files[TYPES_FILE] = luaDefinitions(new Checker(nodePlatform(new MemoryProject(files)), ["main.lua"]));
  return files;
}

/** A link that leads nowhere takes the name too. */
function isTaken(path: string): boolean {
  try {
    return lstatSync(path, { throwIfNoEntry: false }) !== undefined;
  } catch {
    // Writing it will say what is wrong.
    return false;
  }
}

function writeAll(folder: string, files: Record<string, string>): void {
  const undo: (() => void)[] = [];
  const makeFolder = (path: string): void => {
    if (isFolder(path)) return;
    if (dirname(path) !== path) makeFolder(dirname(path));
    mkdirSync(path);
    undo.push(() => rmdirSync(path));
  };
  for (const [name, text] of Object.entries(files)) {
    const path = resolve(folder, name);
    try {
      makeFolder(dirname(path));
      const file = openSync(path, "wx");
      undo.push(() => rmSync(path));
      try {
        writeFileSync(file, text);
      } finally {
        closeSync(file);
      }
    } catch (error) {
      for (const step of undo.reverse()) step();
      throw new EcsError(`nothing was written: ${cannot(`write ${join(folder, name)}`, error).message}`);
    }
  }
}
