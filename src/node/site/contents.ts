// Chooses the files of a project that a built game gets. Each is read through `DiskProject`, which stays inside.
import { join, posix, relative, sep } from "node:path";
import { unescaped } from "../../components/shapes.js";
import type { Edition } from "../../core/edition.js";
import { EcsError, messageOf, orElse } from "../../core/errors.js";
import { readDefinitions } from "../../engine/definitions/reading.js";
import { isJson, isLeftover, isLua, PROJECT_FILE } from "../../engine/file-names.js";
import { packedPath } from "../../engine/packed-game.js";
import type { DefinitionFile } from "../../engine/project.js";
import { isCompressed, openGltf } from "../../physics/meshes/gltf-file.js";
import { Checker } from "../../tools/check/checker.js";
import type { Faults } from "../../tools/check/faults.js";
import type { DiskProject } from "../disk-project.js";
import { hasAssetEnding } from "../files/asset-types.js";
import { cannot } from "../files/failure.js";
import { isFolder, isInside, namesIn, realPath, statOf } from "../files/paths.js";
import { locateAsset } from "../locate-asset.js";
import { nodePlatform } from "../platform.js";
import { type Mentions, mentionsIn } from "./mentions.js";
import { builtBefore } from "./output.js";

const NOT_THE_GAMES = /^(tests?|specs?|saves)$/i;
const WITH_BODIES = ["collision", "character", "joint"];

/** Files are known here by the names that errors give them. */
export class Contents {
  readonly definitions: DefinitionFile[];
  readonly sources = new Map<string, string>();
  readonly assets = new Map<string, { readonly content: Uint8Array; readonly type: string }>();
  /** From `packedPath` to a name. */
  readonly paths = new Map<string, string>();
  private readonly mentions: Mentions[] = [];
  /** The path of each file in the project's folders, as a script would write it. */
  private readonly found: string[];

  constructor(
    readonly project: DiskProject,
    readonly script: string,
    private readonly faults: Faults,
  ) {
    const { layers } = readDefinitions(project, () => {});
    this.definitions = Array.from(layers, ([name, layer]) => ({ name, layer }));
    this.found = [project.root, ...project.definitionFolders].flatMap((folder) => pathsUnder(folder, folder, []));
    for (const name of [script, ...layers.keys()]) this.addSource(name);
    // A path may be put together as the game runs, so every asset goes in, and every module once one name is.
    const everyModule = this.mentions.some(({ anyModule }) => anyModule);
    for (const path of this.found) {
      if (hasAssetEnding(path)) orElse(() => this.addAsset(path), undefined);
      else if (isLua(path) && !/_test\.lua$/i.test(path)) orElse(() => this.addModule(path, everyModule), undefined);
    }
  }

  get hasBodies(): boolean {
    const own = this.mentions.flatMap(({ registers }) => registers);
    return this.mentions.some((mentions) => mentions.names(WITH_BODIES).some((name) => !own.includes(name)));
  }

  get hasCompressedMeshes(): boolean {
    const models = [...this.assets].filter(([name]) => /\.(gltf|glb)$/i.test(name));
    return models.some(([, { content }]) => orElse(() => isCompressed(openGltf(content).json), false));
  }

  /** Adds what `ecs-run check` finds in these files. */
  check(edition: Edition | undefined): void {
    const scripts = [...this.sources.keys()].filter((name) => !this.definitions.some((file) => file.name === name));
    const checker = new Checker(nodePlatform(this.project), scripts, edition);
    checker.runtime.dispose();
    const known = this.faults.list();
    for (const { file, line, message, severity } of checker.faults.list()) {
      // To `check` a missing image is only a warning.
      if (!known.some((fault) => fault.file === file && message.endsWith(fault.message)))
        this.faults.add(line === undefined ? file : `${file}:${line}`, message, severity);
    }
  }

  /** The name that a recording and the page give a file. */
  packedName(name: string): string {
    return relative(this.project.root, this.project.pathOf(name)).replaceAll(sep, "/");
  }

  private addSource(name: string): void {
    if (this.sources.has(name)) return;
    let text: string;
    try {
      text = this.project.read(name).text;
      if (name !== this.script && /(^|\/)\.[^./]/.test(this.packedName(name)))
        throw new EcsError("a hidden file is never built in");
    } catch (error) {
      this.faults.addError(error, name);
      return;
    }
    const mentions = mentionsIn(text, isJson(name));
    this.sources.set(name, text);
    this.mentions.push(mentions);
    for (const module of mentions.modules) {
      const stems = [module, module.replace(/\.lua$/i, "")].map((stem) => stem.replace(/[.\\]/g, "/"));
      for (const path of stems.flatMap((stem) => [`${stem}.lua`, `${stem}/init.lua`]).map(packedPath)) {
        try {
          this.addModule(path, true);
        } catch (error) {
          this.faults.addError(error, name);
        }
      }
    }
    for (const { path, line, certain } of mentions.assets) {
      try {
        this.addAsset(path);
      } catch (error) {
        const isPart = this.found.some((whole) => whole.endsWith(path));
        if (certain || !isPart) this.faults.add(`${name}:${line}`, messageOf(error), certain ? "error" : "warning");
      }
    }
  }

  private addModule(path: string, wanted: boolean): void {
    const name = this.project.findModule(path)?.name;
    if (name === undefined) return;
    if (wanted) this.addSource(name);
    if (this.sources.has(name)) this.paths.set(packedPath(path), name);
  }

  private addAsset(path: string): void {
    const { file, type } = locateAsset(this.project, path);
    const name = this.project.nameOf(file);
    const content = this.assets.get(name)?.content ?? this.project.readAsset(path);
    if (posix.isAbsolute(path) || /^[a-z]:/i.test(path))
      throw new EcsError(`${path} is a path on this computer; write it from the script's folder`);
    this.assets.set(name, { content, type });
    this.paths.set(packedPath(path), name);
    for (const part of /\.(gltf|glb)$/i.test(path) ? partsOfGltf(path, content) : []) {
      const partPath = /^\w+:/.test(part) ? part : posix.join(posix.dirname(packedPath(path)), part);
      try {
        if (!this.paths.has(packedPath(partPath))) this.addAsset(partPath);
      } catch (error) {
        throw new EcsError(`${path} needs another file: ${messageOf(error)}`);
      }
    }
  }
}

/** Leaves out what is hidden, tests, saves, other games, earlier builds, and where a link leads out of `top`. */
function pathsUnder(top: string, folder: string, above: readonly string[]): string[] {
  const real = realPath(folder);
  if (!isInside(top, real) || above.includes(real)) return [];
  return namesIn(folder)
    .filter((name) => !isLeftover(name))
    .sort()
    .flatMap((name) => {
      const path = join(folder, name);
      if (!isFolder(path)) return [relative(top, path).replaceAll(sep, "/")];
      const isApart = NOT_THE_GAMES.test(name) || statOf(join(path, PROJECT_FILE)) || builtBefore(path);
      return isApart ? [] : pathsUnder(top, path, [...above, real]);
    });
}

/** The files that a .gltf or .glb file names. */
function partsOfGltf(path: string, content: Uint8Array): string[] {
  let json: unknown;
  try {
    json = openGltf(content).json;
  } catch (error) {
    throw cannot(`read ${path}`, error);
  }
  const { buffers, images } = json as Record<string, { uri?: unknown }[] | undefined>;
  return [buffers, images]
    .flat()
    .flatMap((part) => (typeof part?.uri === "string" && !part.uri.startsWith("data:") ? [unescaped(part.uri)] : []));
}
