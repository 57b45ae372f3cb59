import { profileOf } from "../../engine/profile.js";
import type { Ending, Session } from "../../node/session.js";
import { ErrorPrinter } from "../printing/error-printer.js";
import { profileTable } from "../printing/profile-table.js";
import type { Terminal } from "../printing/terminal.js";
import { counted, printable, seconds } from "../printing/words.js";

const QUIET_START_MS = 1000;
const REFRESH_MS = 100;
const BAR_WIDTH = 30;

function progressBar(share: number): string {
  return `[${"#".repeat(Math.floor(share * BAR_WIDTH)).padEnd(BAR_WIDTH, ".")}] ${Math.floor(100 * share)}%`;
}

/** What a run prints: the script's output, its errors, its progress and how it ended. */
export class RunReport {
  readonly errors: ErrorPrinter;
  private readonly began = performance.now();
  private refreshed = this.began;
  private ticksBeforeRestart = 0;
  /** The count of errors when the save that is being followed came, and at the last one that left nothing broken. */
  private errorsAtSave: number | undefined = undefined;
  private errorsMended = 0;

  constructor(
    private readonly session: Session,
    private readonly terminal: Terminal,
  ) {
    this.errors = new ErrorPrinter(terminal);
    session.on("output", (bytes) => terminal.write(bytes));
    session.on("scriptError", (error) => this.errors.report(error));
    session.on("notice", (text) => terminal.note(printable(text)));
    session.on("runtime", () => {
      this.errors.summarise();
      this.ticksBeforeRestart = session.ticks;
    });
    session.on("reloading", () => {
      this.errors.summarise();
      this.errorsAtSave = this.errors.count;
    });
    session.on("mended", () => {
      this.errorsMended = this.errorsAtSave ?? this.errors.count;
      this.errorsAtSave = undefined;
    });
    if (terminal.interactive) setInterval(() => this.poll(), REFRESH_MS).unref();
  }

  /** Whether there has been an error, other than those before a save that left nothing broken. */
  get failed(): boolean {
    return this.errors.count > this.errorsMended;
  }

  /** Keeps output and progress coming while a script works without a pause. */
  poll(): void {
    const now = performance.now();
    if (now - this.refreshed < REFRESH_MS / 2 || this.session.ending) return;
    this.refreshed = now;
    this.terminal.flush();
    const headless = this.terminal.interactive && !this.session.options.realtime;
    const { history } = this.session;
    if (history?.journey?.purpose === "catch up")
      this.terminal.showStatus(`catching up ${progressBar(history.progress ?? 0)}`);
    else if (headless && now - this.began > QUIET_START_MS) this.terminal.showStatus(this.progress());
  }

  finish(ending: Ending, interrupted: boolean): void {
    const { session, terminal } = this;
    const { world, main } = session.runtime;
    terminal.clearStatus();
    this.errors.summarise();
    if (ending === "cut off")
      terminal.note(
        `stopped after ${this.gameTime()} of game time with the world still busy; --seconds sets how long it runs`,
      );
    if (ending === "stopped" && interrupted && !session.options.realtime)
      terminal.note(`interrupted at tick ${world.tick}, after ${this.gameTime()} of game time`);
    const place = ending === "cut off" || ending === "idle" || ending === "done" ? main?.where() : undefined;
    const never = ending === "idle" ? ", for something that can no longer happen" : "";
    const why = this.session.runtime.world.paused ? ", and world.paused is true" : never;
    if (place !== undefined) terminal.note(printable(`the main script is still waiting at ${place}${why}`));
    const ranThrough = this.errors.count === 0 && ending !== "stopped";
    for (const text of ranThrough ? session.runtime.tuning.unused() : []) terminal.note(printable(`warning: ${text}`));
    for (const [name, value] of session.runtime.results) terminal.note(printable(`reported ${name} = ${value}`));
    if (terminal.interactive && !terminal.printed && ending !== "broken" && ending !== "stopped")
      terminal.note(this.summary(ending));
  }

  printProfile(): void {
    const { runtime, ticks } = this.session;
    this.terminal.error(profileTable(profileOf(runtime).rows(), ticks - this.ticksBeforeRestart));
  }

  private gameTime(): string {
    return seconds(this.session.ticks * this.session.runtime.world.dt);
  }

  private contents(): string {
    const errors = this.errors.count > 0 ? `, ${counted(this.errors.count, "error")}` : "";
    return counted(this.session.runtime.world.count, "entity", "entities") + errors;
  }

  private progress(): string {
    const { ticks, options, runtime } = this.session;
    const end = seconds((options.ticks ?? options.mostTicks ?? 0) * runtime.world.dt);
    const share = options.ticks ? `${end} (${Math.floor((100 * ticks) / options.ticks)}%)` : `at most ${end}`;
    return `${this.gameTime()} of ${share}, ${this.contents()}; Ctrl-C stops`;
  }

  private summary(ending: Ending): string {
    const ran = `ran ${counted(this.session.ticks, "tick")} (${this.gameTime()} of game time)`;
    const until = ending === "idle" ? " until nothing more could happen" : ending === "quit" ? " until quit()" : "";
    return `${ran}${until}; ${this.contents()}`;
  }
}
