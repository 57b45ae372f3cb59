// `--watch`. Events only say when to look; what changed is found from the files themselves.
import { EcsError, messageOf } from "../../core/errors.js";
import { isLua } from "../../engine/file-names.js";
import { ProjectChanges } from "../../engine/reload/project-changes.js";
import type { Session } from "../session.js";
import { FolderWatcher } from "./folder-watcher.js";
import { type Places, placesOf, sameStamps } from "./places.js";

/** How long the files must have been left alone. */
const QUIET_MS = 120;
/** The same, when one of them is missing, empty, shorter than it was or does not parse. */
const PATIENT_MS = 550;
/** A file that never stops changing holds the others back for no longer than this. */
const LONGEST_WAIT_MS = 3000;
const SOON_MS = 30;
/** Some file systems, such as shared folders, send no events. Nor does a `require` that comes late. */
const UNASKED_MS = 1000;
/** Looks that no known file asked for take at most one part in this many of the time, however large the project. */
const TIME_SHARE = 50;

/** Reloads or restarts the session's world as its files are saved, from its start to its end. */
export function watchSession(session: Session): void {
  session.once("started", () => new SessionWatch(session).start());
}

class SessionWatch {
  private places: Places = { files: new Map(), folders: new Map() };
  /** When the changes that have not been followed began, and when the last of them came. */
  private unfollowed: { first: number; last: number } | undefined = undefined;
  private timer: NodeJS.Timeout | undefined = undefined;
  private due = Infinity;
  private lookMs = 0;
  private warned = false;
  /** Whether the last look could not make sense of the project at all. */
  private unreadable = false;
  private readonly folders = new FolderWatcher(
    (path) => this.hear(path),
    (error) => this.warn(error),
  );

  constructor(private readonly session: Session) {}

  start(): void {
    this.session.once("ended", () => {
      clearTimeout(this.timer);
      void this.folders.watch(new Map());
    });
    this.look();
    void this.folders.watch(this.places.folders).then(() => {
      if (!this.session.ending) this.session.notice("watching for saves; Ctrl-C stops");
    });
  }

  private hear(path: string): void {
    const known = this.places.files.has(path);
    if (known) this.noteChange();
    this.lookIn(known || isLua(path) ? SOON_MS : Math.max(SOON_MS, this.lookMs * TIME_SHARE));
  }

  private noteChange(): void {
    const now = performance.now();
    this.unfollowed = { first: this.unfollowed?.first ?? now, last: now };
  }

  private lookIn(delayMs: number): void {
    const due = performance.now() + delayMs;
    if (due >= this.due || this.session.ending) return;
    clearTimeout(this.timer);
    this.due = due;
    this.timer = setTimeout(() => this.look(), delayMs).unref();
  }

  private look(): void {
    this.due = Infinity;
    if (this.session.ending) return;
    this.findChanges();
    const waitMs = this.unfollowed ? this.followWhenQuiet() : undefined;
    this.lookIn(waitMs ?? Math.max(UNASKED_MS, this.lookMs * TIME_SHARE));
  }

  /** Returns whether there were any since the last call. */
  private findChanges(): boolean {
    const { project, runtime } = this.session;
    const began = performance.now();
    const before = this.places;
    this.places = placesOf(project, runtime.definitions.lastRead);
    this.lookMs = performance.now() - began;
    if (!sameStamps(before.folders, this.places.folders)) {
      void this.folders.watch(this.places.folders).then(() => this.lookIn(0));
    }
    const changed = !sameStamps(before.files, this.places.files);
    if (changed) this.noteChange();
    return changed;
  }

  /** Returns when to look again. */
  private followWhenQuiet(): number {
    const { first = 0, last = 0 } = this.unfollowed ?? {};
    const quietMs = performance.now() - last;
    const overdue = performance.now() - first > LONGEST_WAIT_MS;
    if (quietMs < QUIET_MS && !overdue) return QUIET_MS - quietMs;
    try {
      const current = new ProjectChanges(this.session.runtime);
      if (quietMs < PATIENT_MS && !overdue && current.looksUnfinished) return PATIENT_MS - quietMs;
      // A write may have begun while the files were being read.
      if (this.findChanges() && (!overdue || current.looksUnfinished)) return QUIET_MS;
      if (current.anyFresh) this.follow(current);
      else if (this.unreadable) this.noteRevert();
      this.unreadable = false;
    } catch (error) {
      if (!(error instanceof EcsError)) throw error;
      this.session.runtime.vm.report(error);
      this.unreadable = true;
    }
    this.unfollowed = undefined;
    return 0;
  }

  private follow(current: ProjectChanges): void {
    const { session } = this;
    session.emit("reloading");
    const { message, restartNeeded, failed } = session.runtime.reloader.follow(current);
    if (message !== "") session.notice(restartNeeded ? `${message}; restarting now` : message);
    if (restartNeeded) session.restart();
    const stillBroken = restartNeeded ? session.runtime.definitions.failed.size : failed.length;
    if (stillBroken === 0) session.emit("mended");
  }

  private noteRevert(): void {
    this.session.notice("back to the version that is running");
    if (this.session.runtime.definitions.failed.size === 0) this.session.emit("mended");
  }

  private warn(error: unknown): void {
    if (this.warned) return;
    this.warned = true;
    this.session.notice(`warning: saves may take a second to show, since watching failed: ${messageOf(error)}`);
  }
}
