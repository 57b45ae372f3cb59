import { closeSync, mkdirSync, openSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import type { Action } from "../../engine/recording/actions.js";
import { type EndCause, entryLine, headerLine, type Note, type Settings } from "../../engine/recording/format.js";
import { observedSlots } from "../../engine/recording/slots.js";
import type { SaveSlots } from "../../scripting/save-slots.js";
import { cannot } from "../files/failure.js";
import type { Session } from "../session.js";
import { type FingerprintedProject, worldFingerprint } from "./fingerprints.js";
import { runtimeName } from "./runtime-name.js";

const PROGRESS_MS = 1000;

/** Writes a recording line by line as the run goes, so that a crash loses a second at most. */
export class Recorder {
  /** Whether the file could not be written to its end. */
  failed = false;
  private session: Session | undefined;
  private file: number | undefined;
  /** Held back until the script has started, so that a run which cannot start leaves an old recording alone. */
  private unwritten: string;
  private over = false;
  private interrupted = false;
  private progressAt = 0;

  constructor(
    private readonly path: string,
    settings: Settings,
    project: FingerprintedProject,
  ) {
    this.unwritten = headerLine({ ...settings, runtime: runtimeName() });
    const known = new Set<string>();
    project.onRead = (name, sha256) => {
      if (!known.has(name)) this.write({ type: "file", name, sha256 });
      known.add(name);
    };
  }

  get recording(): boolean {
    return !this.over;
  }

  observe(slots: SaveSlots): SaveSlots {
    return observedSlots(slots, (note) => this.write(note));
  }

  follow(session: Session): void {
    this.session = session;
    session.on("runtime", () => this.file !== undefined && this.endAtReload(false));
    session.once("started", () => {
      this.open();
      this.noteInterruption();
    });
    session.on("afterTick", () => {
      this.noteInterruption();
      if (performance.now() < this.progressAt) return;
      this.progressAt = performance.now() + PROGRESS_MS;
      this.write({ type: "reached" });
    });
    // The first error is what a recording is most often wanted for.
    session.once("scriptError", () => this.write({ type: "reached" }));
    session.on("reloading", () => this.endAtReload(true));
    session.on("rewinding", () => this.endAtReload(!session.runtime.vm.running, "the run going back"));
    session.on("ended", () => this.end(this.interrupted ? "interrupted" : "finished", !this.interrupted));
  }

  /** Logs the action first, so that one which brings the run down is in the file. */
  record(action: Action, carryOut: () => void): void {
    this.write(action);
    carryOut();
    this.noteInterruption();
  }

  /** A run that is stopped while Lua runs leaves a world that no whole number of ticks gives. */
  private noteInterruption(): void {
    this.interrupted ||= this.session?.ending === "stopped";
  }

  private endAtReload(worldIntact: boolean, cause = "a reload"): void {
    if (this.over) return;
    this.session?.notice(`the recording in ${this.path} ends here, since a replay cannot follow ${cause}`);
    this.end("reloaded", worldIntact);
  }

  private end(cause: EndCause, worldIntact: boolean): void {
    if (this.over || !this.session) return;
    this.write({ type: "end", cause, sha256: worldIntact ? worldFingerprint(this.session.runtime) : null });
    this.over = true;
    if (this.file !== undefined) closeSync(this.file);
  }

  private open(): void {
    try {
      mkdirSync(dirname(this.path), { recursive: true });
      this.file = openSync(this.path, "w");
      writeFileSync(this.file, this.unwritten);
    } catch (error) {
      throw cannot(`write ${this.path}`, error);
    }
  }

  private write(entry: Action | Note): void {
    if (this.over) return;
    const line = entryLine(this.session?.ticks ?? 0, entry);
    try {
      if (this.file === undefined) this.unwritten += line;
      else writeFileSync(this.file, line);
    } catch (error) {
      this.failed = this.over = true;
      this.session?.notice(`${cannot(`write ${this.path}`, error).message}; the recording ends here`);
    }
  }
}
