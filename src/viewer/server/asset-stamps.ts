import type { DiskProject } from "../../node/disk-project.js";
import { statOf } from "../../node/files/paths.js";
import { locateAsset } from "../../node/locate-asset.js";

const MOST_ASSETS = 1000;

/** The files that pages have asked for, missing ones too, so that `--watch` can show a saved texture or mesh. */
export class AssetStamps {
  /** Goes up when one of them has changed. */
  version = 0;
  private readonly stamps = new Map<string, string>();

  constructor(private readonly project: DiskProject) {}

  note(path: string): void {
    if (!this.stamps.has(path) && this.stamps.size < MOST_ASSETS) this.stamps.set(path, this.stampOf(path));
  }

  check(): void {
    if ([...this.stamps].every(([path, stamp]) => this.stampOf(path) === stamp)) return;
    this.version++;
    this.stamps.clear();
  }

  private stampOf(path: string): string {
    try {
      const stats = statOf(locateAsset(this.project, path).file);
      return `${stats?.mtimeMs} ${stats?.size}`;
    } catch {
      return "missing";
    }
  }
}
