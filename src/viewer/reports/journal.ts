import { clipped } from "../../core/words.js";
import type { World } from "../../core/world.js";
import { LineWriter } from "../../engine/output.js";
import type { ScriptError } from "../../lua/errors/script-error.js";
import type { Session } from "../../node/session.js";
import { KEPT_LOG_LINES, type LogLine } from "../protocol.js";

const LONGEST_LINE = 2000;
const KEPT_PROBLEMS = 200;

interface Kept {
  readonly line: LogLine;
  revision: number;
}

/** The latest output, notes and errors of a run. A flood of output does not push the errors out. */
export class Journal {
  /** Goes up with every line and every repeat of one. */
  revision = 0;
  private readonly output: Kept[] = [];
  private readonly problems: Kept[] = [];
  /** Problems up to this id are not counted up, so that one which comes back after a reload shows as news. */
  private settled = 0;
  private readonly lines = new LineWriter((text) => this.add({ kind: "print", text }));
  private unbroken = 0;
  private world: World | undefined;

  constructor(session: Session) {
    const settle = (): void => {
      this.settled = this.revision;
    };
    session.on("output", (bytes) => this.write(bytes));
    session.on("scriptError", (error) => this.addError(error));
    session.on("notice", (text) => this.add({ kind: text.startsWith("warning") ? "warning" : "note", text }));
    session.on("reloading", settle);
    session.on("runtime", ({ world }) => {
      this.world = world;
      settle();
    });
  }

  since(revision: number): LogLine[] {
    if (revision === this.revision) return [];
    const fresh = [...this.output.slice(-KEPT_LOG_LINES), ...this.problems].filter((kept) => kept.revision > revision);
    return fresh.map(({ line }) => line).sort((a, b) => a.id - b.id);
  }

  private write(bytes: Uint8Array): void {
    this.lines.write(bytes);
    this.unbroken = bytes.includes(10) ? 0 : this.unbroken + bytes.length;
    if (this.unbroken < LONGEST_LINE) return;
    this.lines.flush();
    this.unbroken = 0;
  }

  private addError({ message, line, sourceLine, traceback }: ScriptError): void {
    const source = sourceLine?.trim() && clipped(`${line} | ${sourceLine.trim()}`, LONGEST_LINE);
    this.add({ kind: "error", text: message, source, traceback: clipped(traceback, 4 * LONGEST_LINE) });
  }

  private add(given: Omit<LogLine, "id" | "tick" | "count">): void {
    const text = clipped(given.text, LONGEST_LINE);
    const isProblem = given.kind === "error" || given.kind === "warning";
    const list = isProblem ? this.problems : this.output;
    const same = (kept?: Kept): boolean => kept?.line.text === text && kept.line.id > this.settled;
    const repeat = isProblem ? list.findLast(same) : list.slice(-1).find(same);
    const revision = ++this.revision;
    if (repeat) {
      repeat.revision = revision;
      repeat.line.count++;
      return;
    }
    list.push({ line: { ...given, text, id: revision, tick: this.world?.tick ?? 0, count: 1 }, revision });
    if (isProblem && list.length > KEPT_PROBLEMS) list.shift();
    if (list.length > 2 * KEPT_LOG_LINES) list.splice(0, KEPT_LOG_LINES);
  }
}
