import { EcsError } from "../core/errors.js";
import type { Source } from "../lua/sources.js";
import { decodeText } from "../lua/text/decode.js";
import { isDefinitionPath } from "./file-names.js";

export interface DefinitionFile {
  /** The same name that `findModule` gives it. */
  readonly name: string;
  /** Its folder's place in the order of folders. */
  readonly layer: number;
}

/** The files that an engine may read. A file has one name, which is the one that errors show. */
export interface Project {
  /** In the order they load. */
  definitionFiles(): DefinitionFile[];
  /** Throws an EcsError that names the file if it cannot be read. */
  read(name: string): Source;
  /** `path` is relative, with "/" and no "..". */
  findModule(path: string): Source | undefined;
  /** Throws an EcsError that names the path if it is missing or outside the project. */
  readAsset(path: string): Uint8Array;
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

  definitionFiles(): DefinitionFile[] {
    const under = (folder: string): string[] =>
      [...this.files.keys()].filter((name) => name.startsWith(folder) && isDefinitionPath(name.slice(folder.length)));
    const beside = under(this.root + DEFINITIONS);
    return (beside.length > 0 ? beside : under(DEFINITIONS)).sort().map((name) => ({ name, layer: 0 }));
  }

  read(name: string): Source {
    const content = this.files.get(plainPath(name));
    if (content === undefined) throw new EcsError(`cannot read ${name}: it is not among the engine's files`);
    return { name: plainPath(name), text: typeof content === "string" ? content : decodeText(content) };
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

  private find(path: string): string | undefined {
    return [this.root, this.root + DEFINITIONS, DEFINITIONS]
      .map((folder) => folder + path)
      .find((name) => this.files.has(name));
  }
}

function plainPath(path: string): string {
  return path.replaceAll("\\", "/").replace(/^(\.\/)+/, "");
}
