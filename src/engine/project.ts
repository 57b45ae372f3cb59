import { EcsError } from "../core/errors.js";
import type { Source } from "../lua/sources.js";
import { decodeSource } from "../lua/text/decode.js";
import { isDefinitionPath, PROJECT_FILE } from "./file-names.js";
import { type ProjectSettings, parseProjectFile } from "./project-file.js";

export interface DefinitionFile {
  /** The same name that `findModule` gives it. */
  readonly name: string;
  /** Its folder's place in the order of folders. */
  readonly layer: number;
}

/** The files that an engine may read. A file has one name, which is the one that errors show. */
export interface Project {
  /** What ecs-run.json says now. Throws an EcsError that names the line if it has a fault. */
  settings?(): ProjectSettings;
  /** In the order they load. */
  definitionFiles(): DefinitionFile[];
  /** Throws an EcsError that names the file if it cannot be read. */
  read(name: string): Source;
  /** `path` is relative, with "/" and no "..". */
  findModule(path: string): Source | undefined;
  /** Throws an EcsError that names the path if it is missing or outside the project. */
  readAsset(path: string): Uint8Array;
  /** Where an asset is, without reading it. It throws as `readAsset` does. */
  assetPath?(path: string): string;
}

const DEFINITIONS = "blueprints/";

/** A project that the host hands over as text and bytes. */
export class MemoryProject implements Project {
  readonly files: Map<string, string | Uint8Array>;

  constructor(
    files: Readonly<Record<string, string | Uint8Array>> = {},
    /** The script's folder with its "/", or "". */
    private readonly root = "",
  ) {
    this.files = new Map(Object.entries(files).map(([path, content]) => [plainPath(path), content]));
  }

  /** `null` deletes a file. */
  write(path: string, content: string | Uint8Array | null): void {
    if (content === null) this.files.delete(plainPath(path));
    else this.files.set(plainPath(path), content);
  }

  settings(): ProjectSettings {
    if (!this.files.has(this.root + PROJECT_FILE)) return {};
    const folderFault = (folder: string): string | undefined =>
      [...this.files.keys()].some((name) => name.startsWith(this.prefixOf(folder)))
        ? undefined
        : `the definition folder ${folder} holds none of the engine's files`;
    return parseProjectFile(this.read(this.root + PROJECT_FILE), { folderFault });
  }

  definitionFiles(): DefinitionFile[] {
    const under = (folder: string): string[] =>
      [...this.files.keys()].filter((name) => name.startsWith(folder) && isDefinitionPath(name.slice(folder.length)));
    const usual = under(this.root + DEFINITIONS).length > 0 ? this.root + DEFINITIONS : DEFINITIONS;
    const layers = new Map<string, number>();
    (this.namedFolders() ?? [usual]).forEach((folder, layer) => {
      for (const name of under(folder).sort()) {
        // A file in two of the folders belongs to the later one.
        layers.delete(name);
        layers.set(name, layer);
      }
    });
    return Array.from(layers, ([name, layer]) => ({ name, layer }));
  }

  read(name: string): Source {
    const content = this.files.get(plainPath(name));
    if (content === undefined) throw new EcsError(`cannot read ${name}: it is not among the engine's files`);
    return typeof content === "string"
      ? { name: plainPath(name), text: content }
      : decodeSource(plainPath(name), content);
  }

  findModule(path: string): Source | undefined {
    const name = this.find(path);
    return name === undefined ? undefined : this.read(name);
  }

  readAsset(path: string): Uint8Array {
    const content = this.files.get(this.find(plainPath(path)) ?? "");
    if (content === undefined) throw new EcsError(`cannot read ${path}: it is not among the engine's files`);
    return typeof content === "string" ? new TextEncoder().encode(content) : content;
  }

  private prefixOf(folder: string): string {
    return folder === "." ? this.root : `${this.root}${folder}/`;
  }

  private namedFolders(): string[] | undefined {
    return this.settings().blueprints?.map((folder) => this.prefixOf(folder));
  }

  private find(path: string): string | undefined {
    if (this.files.has(this.root + path)) return this.root + path;
    return (this.namedFolders() ?? [this.root + DEFINITIONS, DEFINITIONS])
      .map((folder) => folder + path)
      .find((name) => this.files.has(name));
  }
}

function plainPath(path: string): string {
  return path.replaceAll("\\", "/").replace(/^(\.\/)+/, "");
}
