import { resolve } from "node:path";
import type { FSWatcher } from "chokidar";
import { sameStamps } from "./places.js";

/**
 * Tells of every change to an entry of some folders. It takes chokidar's raw events, since the others drop a
 * second write that soon follows the first.
 */
export class FolderWatcher {
  private folders: ReadonlyMap<string, string> = new Map();
  private watcher: FSWatcher | undefined = undefined;
  private queue = Promise.resolve();

  constructor(
    private readonly onChange: (path: string) => void,
    private readonly onError: (error: unknown) => void,
  ) {}

  /** Resolves once these folders, and no others, are watched. Changes until then may go untold. */
  watch(folders: ReadonlyMap<string, string>): Promise<void> {
    if (sameStamps(folders, this.folders)) return this.queue;
    this.folders = folders;
    this.queue = this.queue.then(() => this.reopen(folders)).catch(this.onError);
    return this.queue;
  }

  /** chokidar shares one watch for each path, so that of a folder which was replaced must be closed first. */
  private async reopen(folders: ReadonlyMap<string, string>): Promise<void> {
    await this.watcher?.close();
    this.watcher = undefined;
    if (folders.size === 0 || folders !== this.folders) return;
    const { watch } = await import("chokidar");
    const watcher = watch([...folders.keys()], {
      depth: 0,
      ignoreInitial: true,
      ignored: (path) => !folders.has(resolve(path)),
    });
    this.watcher = watcher;
    watcher.on("error", this.onError);
    watcher.on("raw", (_, name, details) => {
      this.onChange(resolve((details as { watchedPath?: string }).watchedPath ?? "", name ?? ""));
    });
    // It never says "ready" if a folder has gone meanwhile, or cannot be read.
    await new Promise<void>((ready) => {
      setTimeout(ready, 1000).unref();
      watcher.once("ready", ready);
    });
  }
}
