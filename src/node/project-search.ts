// Finds the Lua files under the paths that a tool is given, and the project that each belongs to.
import { homedir, tmpdir } from "node:os";
import { basename, dirname, join, relative, resolve } from "node:path";
import { nearestName } from "../core/errors.js";
import { isLeftover, isLua, PROJECT_FILE } from "../engine/file-names.js";
import type { Project } from "../engine/project.js";
import type { DiskProject } from "./disk-project.js";
import { FileError } from "./files/failure.js";
import { isFolder, isInside, namesIn, realPath, statOf } from "./files/paths.js";

const TEST_FOLDER = /^(tests?|specs?)$/i;

/** The real path of something that the user named. Throws if it is not there. */
export function existingPath(name: string): string {
  if (statOf(name)) return realPath(resolve(name));
  const near = nearestName(basename(name), namesIn(dirname(name)));
  const hint = near ? `; did you mean '${join(dirname(name), near)}'?` : "";
  throw new FileError(`cannot read ${name}: there is no such file or folder${hint}`);
}

/** The files at any depth whose names match, in order. Links that lead out of `top` are not followed. */
export function filesUnder(top: string, wanted: RegExp): string[] {
  const seen = new Set([top]);
  const walk = (folder: string): string[] =>
    namesIn(folder)
      .filter((name) => !isLeftover(name))
      .sort()
      .flatMap((name) => {
        const path = realPath(join(folder, name));
        if (seen.has(path) || !isInside(top, path)) return [];
        seen.add(path);
        return isFolder(path) ? walk(path) : wanted.test(name) ? [path] : [];
      });
  return walk(top);
}

/**
 * The nearest folder at or above `folder` with an ecs-run.json, a main.lua or a blueprints/. If there is none, it is
 * the one that holds the test/ folder, or else `fallback`.
 */
export function projectRoot(folder: string, fallback = folder): string {
  const shared = [homedir(), tmpdir()].map(realPath);
  const above = [folder];
  // Neither a repository's surroundings nor a folder that everything is in can be its project.
  for (let at = folder; dirname(at) !== at && !statOf(join(at, ".git")); at = dirname(at)) {
    if (shared.includes(dirname(at)) && dirname(at) !== realPath(process.cwd())) break;
    above.push(dirname(at));
  }
  const marked = above.find(
    (at) => [PROJECT_FILE, "main.lua"].some((name) => statOf(join(at, name))) || isFolder(join(at, "blueprints")),
  );
  const tests = above.find((at) => TEST_FOLDER.test(basename(at)) && (at === folder || isInside(fallback, at)));
  return marked ?? (tests === undefined ? fallback : dirname(tests));
}

/** The scripts that may register what a project's other files use: main.lua, or with `anyName` all that could be it. */
export function mainScripts(project: DiskProject, anyName: boolean): string[] {
  const names = statOf(join(project.root, "main.lua")) ? ["main.lua"] : anyName ? namesIn(project.root) : [];
  return names
    .filter((name) => isLua(name) && !isLeftover(name))
    .map((name) => project.nameOf(join(project.root, name)));
}

/** A project whose modules and assets may also lie beside `scripts`, as they could if one of those were run. */
export function reachingBeside(disk: DiskProject, scripts: readonly string[]): Project {
  const folders = [...new Set(["", ...scripts.map((name) => relative(disk.root, dirname(disk.pathOf(name))))])];
  const folderOf = (path: string): string =>
    folders.find((folder) => statOf(join(disk.root, folder, path))?.isFile()) ?? "";
  const placed = (path: string): string => (folderOf(path) === "" ? path : join(folderOf(path), path));
  return {
    settings: () => disk.settings(),
    definitionFiles: () => disk.definitionFiles(),
    read: (name) => disk.read(name),
    findModule: (path) => disk.findModule(path) ?? disk.findModule(placed(path)),
    readAsset: (path) => disk.readAsset(placed(path)),
  };
}
