// A file is known by its real path, so links give it no second name and no way out of the project's folders.

import { readdirSync } from "node:fs";
import { basename, dirname, isAbsolute, join, resolve } from "node:path";
import type { OnFault } from "../blueprints/types.js";
import { didYouMean, messageOf } from "../core/errors.js";
import { LIMITS } from "../core/limits.js";
import { isDefinitionPath, isLeftover, PROJECT_FILE } from "../engine/file-names.js";
import type { DefinitionFile, Project } from "../engine/project.js";
import { type ProjectSettings, parseProjectFile } from "../engine/project-file.js";
import type { Source } from "../lua/sources.js";
import { hasAssetEnding } from "./files/asset-types.js";
import { cannot, FileError } from "./files/failure.js";
import { isFolder, isInside, namesIn, realPath, Spellings, shortName, statOf } from "./files/paths.js";
import { readBytes, readSource } from "./files/read.js";

export interface DiskProjectOptions {
  readonly script?: string;
  /** The folder that `require` and assets start from. The default is the script's, else the working directory. */
  readonly root?: string;
  /** Definition folders, in the place of those of ecs-run.json or the default one. */
  readonly blueprints?: readonly string[];
  readonly cwd?: string;
  /** Gets the faults of ecs-run.json, which are otherwise thrown. */
  readonly onFault?: OnFault;
}

const DEFINITIONS = "blueprints";
const OUTSIDE = "outside the script's folder and the definition folders";

/** A project's files on disk. Every path that it gives is absolute and has no links. */
export class DiskProject implements Project {
  readonly root: string;
  /** The main script's name. */
  readonly script: string | undefined;
  /** Looked for again by each `definitionFiles`, since the default one may have been made or removed. */
  definitionFolders: readonly string[];
  private readonly cwd: string;
  private readonly givenFolders: readonly string[] | undefined;
  private readonly onFault: OnFault | undefined;
  private readonly spellings = new Spellings();

  constructor({ script, root, blueprints, cwd = ".", onFault }: DiskProjectOptions = {}) {
    this.onFault = onFault;
    this.cwd = realPath(resolve(cwd));
    const typed = script === undefined ? undefined : resolve(this.cwd, script);
    const found = typed && (this.spellings.find(typed) ?? typed);
    const path = found && join(realPath(dirname(found)), basename(found));
    this.script = path && shortName(this.cwd, path);
    this.root = root === undefined ? (path ? dirname(path) : this.cwd) : this.folder(root, "the folder");
    this.givenFolders = blueprints && [
      ...new Set(blueprints.map((name) => this.folder(name, "the definition folder"))),
    ];
    this.definitionFolders = this.currentFolders();
  }

  settings(): ProjectSettings {
    const path = this.spellings.find(join(this.root, PROJECT_FILE));
    if (path === undefined) return {};
    const name = shortName(this.cwd, path);
    if (!isInside(this.root, realPath(path))) throw new FileError(`cannot read ${name}: it leads outside its folder`);
    const folderFault = (folder: string) => (this.givenFolders ? undefined : this.folderFault(folder));
    return parseProjectFile(readSource(path, name, LIMITS.stringBytes), { onFault: this.onFault, folderFault });
  }

  pathOf(name: string): string {
    return realPath(resolve(this.cwd, name));
  }

  /** The file need not exist. */
  nameOf(path: string): string {
    const real = this.pathOf(path);
    return this.script !== undefined && real === this.pathOf(this.script) ? this.script : shortName(this.cwd, real);
  }

  definitionFiles(): DefinitionFile[] {
    this.definitionFolders = this.currentFolders();
    const script = this.script && this.pathOf(this.script);
    const layers = new Map<string, number>();
    this.definitionFolders.forEach((folder, layer) => {
      for (const path of this.definitionsIn(folder, new Set())) {
        // A file in two of the folders belongs to the later one.
        layers.delete(path);
        if (path !== script) layers.set(path, layer);
      }
    });
    return Array.from(layers, ([path, layer]) => ({ name: shortName(this.cwd, path), layer }));
  }

  read(name: string): Source {
    const path = this.pathOf(name);
    if (name !== this.script && !this.contains(path)) throw new FileError(`cannot read ${name}: it leads ${OUTSIDE}`);
    return readSource(path, name, LIMITS.stringBytes);
  }

  findModule(path: string): Source | undefined {
    const found = this.find([this.root, ...this.definitionFolders].map((folder) => join(folder, path)));
    if (found === undefined) return undefined;
    const name = this.nameOf(found);
    if (this.contains(realPath(found))) return this.read(name);
    throw new FileError(`cannot read ${shortName(this.cwd, found)}: it is a link that leads ${OUTSIDE}`);
  }

  /** Where a mesh or a texture is. Throws an EcsError that names the path if it is missing or outside the project. */
  assetPath(path: string): string {
    const plain = path.replaceAll("\\", "/");
    const places = [this.root, ...this.definitionFolders].map((folder) => resolve(folder, plain));
    const inside = places.filter((place) => this.contains(place));
    const found = this.find(inside);
    if (!this.contains(found === undefined ? places[0] : realPath(found)))
      throw new FileError(`cannot read ${path}: it leads ${OUTSIDE}`);
    const real = found === undefined ? this.assetBesideDefinitions(plain) : realPath(found);
    if (real !== undefined) return real;
    const folders = inside.map((place) => realPath(dirname(place))).filter((folder) => this.contains(folder));
    const hint = didYouMean(basename(plain), folders.flatMap(namesIn));
    throw new FileError(`cannot read ${path}: there is no such file${hint}`);
  }

  readAsset(path: string): Uint8Array {
    return readBytes(this.assetPath(path), path, LIMITS.stringBytes);
  }

  private contains(path: string): boolean {
    return isInside(this.root, path) || this.definitionFolders.some((folder) => isInside(folder, path));
  }

  /** The first of the paths that is there and is no folder. An exact spelling beats any other. */
  private find(paths: readonly string[]): string | undefined {
    const usable = (path: string | undefined): boolean => path !== undefined && statOf(path)?.isDirectory() === false;
    return paths.find(usable) ?? paths.map((path) => this.spellings.find(path)).find(usable);
  }

  /** A game that keeps its script elsewhere still has meshes/ next to blueprints/. Only meshes and images are read there. */
  private assetBesideDefinitions(path: string): string | undefined {
    if (isAbsolute(path) || path.split("/").includes("..")) return undefined;
    for (const folder of this.definitionFolders.filter((folder) => basename(folder) === DEFINITIONS)) {
      const found = this.find([join(dirname(folder), path)]);
      const real = found && realPath(found);
      if (real && hasAssetEnding(real) && isInside(dirname(folder), real)) return real;
    }
    return undefined;
  }

  private folder(name: string, what: string, base = this.cwd): string {
    const path = resolve(base, name);
    const found = this.spellings.find(path);
    if (found !== undefined && isFolder(found)) return realPath(found);
    const hint = didYouMean(basename(path), namesIn(dirname(path)));
    const missing = `there is no such folder${hint}`;
    throw new FileError(`cannot read ${what} ${name}: ${found === undefined ? missing : "it is a file"}`);
  }

  private currentFolders(): readonly string[] {
    const named = this.settings().blueprints;
    if (this.givenFolders || !named) return this.givenFolders ?? this.defaultFolders();
    return [...new Set(named.map((name) => this.folder(name, "the definition folder", this.root)))];
  }

  /** The project file is the script's to write, so it may open no folder that the script could not reach. */
  private folderFault(name: string): string | undefined {
    const inside = (path: string): boolean => isInside(this.root, path);
    try {
      if (inside(resolve(this.root, name)) && inside(this.folder(name, "the definition folder", this.root)))
        return undefined;
    } catch (error) {
      return messageOf(error);
    }
    return `the definition folder ${name} is outside the project's folder; to use it, name it with --blueprints`;
  }

  private defaultFolders(): string[] {
    const path = [this.root, this.cwd].map((folder) => join(folder, DEFINITIONS)).find(isFolder);
    if (path === undefined) return [];
    const real = realPath(path);
    if (isInside(dirname(path), real)) return [real];
    // A mod could otherwise open any folder to itself.
    throw new FileError(
      `${shortName(this.cwd, path)} is a link that leads outside its folder; to use it, name it with --blueprints`,
    );
  }

  /** A link that leads out of the project is listed as it stands, so that reading it reports the fault. */
  private *definitionsIn(folder: string, visited: Set<string>): Generator<string> {
    if (visited.has(folder)) return;
    visited.add(folder);
    for (const entry of this.entriesOf(folder)) {
      const path = join(folder, entry.name);
      const real = entry.isSymbolicLink() ? realPath(path) : path;
      const nested = entry.isDirectory() || (entry.isSymbolicLink() && isFolder(real));
      if (nested ? isLeftover(entry.name) : !isDefinitionPath(entry.name)) continue;
      if (!this.contains(real)) yield path;
      else if (!nested) yield real;
      // A link to a folder above would make definitions of all the game's modules.
      else if (!isInside(real, folder)) yield* this.definitionsIn(real, visited);
    }
  }

  private entriesOf(folder: string) {
    try {
      const entries = readdirSync(folder, { withFileTypes: true });
      const keyed = entries.map((entry) => ({
        entry,
        key: entry.name.normalize("NFC") + (entry.isDirectory() ? "/" : ""),
      }));
      return keyed.sort((a, b) => (a.key < b.key ? -1 : 1)).map(({ entry }) => entry);
    } catch (error) {
      if (!statOf(folder)) return [];
      throw cannot(`read the folder ${shortName(this.cwd, folder)}`, error);
    }
  }
}
