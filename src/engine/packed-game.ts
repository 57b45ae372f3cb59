// A project as `ecs-run build` puts it into a page. The page ships with the engine that reads it, so this is no stored
// format. Where each path leads was worked out on the designer's disk, so the page finds what a run there would.
import { EcsError } from "../core/errors.js";
import type { Source } from "../lua/sources.js";
import type { DefinitionFile, Project } from "./project.js";
import type { EngineOptions } from "./types.js";

/** Bytes that the page gets before it starts. */
export interface Download {
  /** Beside the page, or a `data:` address of the bytes after gzip. */
  readonly url: string;
  readonly bytes: number;
}

export interface PackedAsset extends Download {
  readonly type: string;
  readonly sha256: string;
}

/** A file is named from the script's folder, as a recording names it. */
export interface PackedGame {
  readonly title: string;
  readonly settings: Pick<EngineOptions, "edition" | "tickRate" | "strict">;
  readonly script: string;
  readonly definitions: readonly DefinitionFile[];
  readonly sources: Readonly<Record<string, { readonly text: string; readonly sha256: string }>>;
  readonly assets: Readonly<Record<string, PackedAsset>>;
  /** The name of the file that each path of a module or an asset leads to, by `packedPath`. */
  readonly paths: Readonly<Record<string, string>>;
  /** Rapier's WebAssembly, if the game has bodies. */
  readonly physics: Download | undefined;
  /** All that the build wrote beside the page, which is all that the next may remove. */
  readonly written: readonly string[];
}

/** One spelling for all that lead to the same file on disk. */
export function packedPath(path: string): string {
  const parts: string[] = [];
  for (const part of path.normalize("NFC").split(/[\\/]/)) {
    if (part === ".." && parts.length > 0 && parts.at(-1) !== "..") parts.pop();
    else if (part !== "." && part !== "") parts.push(part);
  }
  return parts.join("/").replace(/\.[^./]*$/, (ending) => ending.toLowerCase());
}

export class PackedProject implements Project {
  /** Told of each file that the run reads, as a recording must be. */
  onRead: (name: string, sha256: string) => void = () => {};
  private readonly paths: ReadonlyMap<string, string>;

  constructor(
    private readonly game: PackedGame,
    /** The assets, by name. */
    private readonly contents: ReadonlyMap<string, Uint8Array>,
  ) {
    this.paths = new Map(Object.entries(game.paths));
  }

  definitionFiles(): DefinitionFile[] {
    return [...this.game.definitions];
  }

  read(name: string): Source {
    const { text, sha256 } = this.game.sources[name];
    this.onRead(name, sha256);
    return { name, text };
  }

  findModule(path: string): Source | undefined {
    const name = this.paths.get(packedPath(path));
    return name !== undefined && name in this.game.sources ? this.read(name) : undefined;
  }

  assetPath(path: string): string {
    const name = this.paths.get(packedPath(path));
    if (name === undefined || !this.contents.has(name))
      throw new EcsError(`cannot read ${path}: there is no such file`);
    return name;
  }

  readAsset(path: string): Uint8Array {
    const name = this.assetPath(path);
    this.onRead(name, this.game.assets[name].sha256);
    return this.contents.get(name) as Uint8Array;
  }
}
