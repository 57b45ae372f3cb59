// Where on disk a change could matter to a running world.
import { readdirSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { orElse } from "../../core/errors.js";
import type { LastRead } from "../../engine/definitions/last-read.js";
import { isSave, readingOf } from "../../engine/definitions/reading.js";
import { isJson, isLeftover, PROJECT_FILE } from "../../engine/file-names.js";
import type { DiskProject } from "../disk-project.js";
import { isFolder, statOf } from "../files/paths.js";

export interface Places {
  /** What `stat` says of each file that matters, or would if it existed. */
  readonly files: ReadonlyMap<string, string>;
  /** The folders whose entries those are, each with what tells it from another of its name. */
  readonly folders: ReadonlyMap<string, string>;
}

function stampOf(path: string): string {
  const stats = statOf(path);
  return stats ? `${stats.ino} ${stats.size} ${stats.mtimeMs} ${stats.ctimeMs}` : "";
}

function withSubfolders(folder: string): string[] {
  const entries = orElse(() => readdirSync(folder, { withFileTypes: true }), []);
  const below = entries.filter((entry) => entry.isDirectory() && !isLeftover(entry.name));
  return [folder, ...below.flatMap(({ name }) => withSubfolders(join(folder, name)))];
}

function nearestFolder(path: string): string {
  return isFolder(path) || dirname(path) === path ? path : nearestFolder(dirname(path));
}

/** It does not walk the script's folder, which may be a huge one. */
export function placesOf(project: DiskProject, lastRead: LastRead): Places {
  // A fault of the folders is the reload's to report.
  const listed = orElse(() => project.definitionFiles(), []).map(({ name }) => name);
  const bases = [project.root, ...project.definitionFolders];
  const candidates = (path: string): string[] => bases.map((base) => resolve(base, path));
  const isOwnSave = (name: string): boolean =>
    !lastRead.texts.has(name) && isJson(name) && isSave(readingOf(project, name));
  const names = new Set([...listed.filter((name) => !isOwnSave(name)), ...lastRead.texts.keys()]);
  const paths = new Set([
    join(project.root, PROJECT_FILE),
    ...[...names].map((name) => project.pathOf(name)),
    ...[...lastRead.searches.keys()].flatMap(candidates),
    ...[...lastRead.assets.keys()].flatMap((path) => orElse(() => [project.assetPath(path)], candidates(path))),
  ]);
  const wanted = new Set([
    project.pathOf("."),
    project.root,
    ...project.definitionFolders.flatMap((folder) => [dirname(folder), ...withSubfolders(folder)]),
    ...[...paths].map((path) => dirname(path)),
  ]);
  const folders = [...wanted].map(nearestFolder).map((folder): [string, string] => {
    const stats = statOf(folder);
    return [folder, `${stats?.ino} ${stats?.birthtimeMs}`];
  });
  return { files: new Map([...paths].map((path) => [path, stampOf(path)])), folders: new Map(folders) };
}

export function sameStamps(a: ReadonlyMap<string, string>, b: ReadonlyMap<string, string>): boolean {
  return a.size === b.size && [...a].every(([path, stamp]) => b.get(path) === stamp);
}
