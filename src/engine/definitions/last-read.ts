import type { Project } from "../project.js";

/** The project as it was last looked at, whether or not that version ran. A reload starts from what differs. */
export class LastRead {
  /** `undefined` for a file that could not be read. */
  readonly texts = new Map<string, string | undefined>();
  /** The file that each path given to `findModule` led to. */
  readonly searches = new Map<string, string | undefined>();
  /** A fingerprint of each asset that physics asked for. */
  readonly assets = new Map<string, number | undefined>();

  constructor(private readonly project: Project) {}

  readAsset(path: string): Uint8Array {
    const known = this.assets.has(path);
    if (!known) this.assets.set(path, undefined);
    const bytes = this.project.readAsset(path);
    if (!known) this.assets.set(path, fingerprint(bytes));
    return bytes;
  }
}

/** FNV-1a, with the length above it. */
export function fingerprint(bytes: Uint8Array): number {
  let hash = 0x811c9dc5;
  for (let i = 0; i < bytes.length; i++) hash = Math.imul(hash ^ bytes[i], 0x01000193);
  return (bytes.length % 2 ** 20) * 2 ** 32 + (hash >>> 0);
}
