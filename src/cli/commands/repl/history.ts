import { homedir } from "node:os";
import { join } from "node:path";
import { LIMITS } from "../../../core/limits.js";
import { statOf } from "../../../node/files/paths.js";
import { readText } from "../../../node/files/read.js";
import { writeOutput } from "../../../node/files/write.js";

export const HISTORY_LINES = 1000;
const HEADER = "# ecs-run history 1";

/** The lines typed at earlier prompts, newest first. A file that cannot be used only costs the history. */
export class History {
  readonly lines: string[] = [];
  private usable = true;

  constructor(private readonly file = process.env.ECS_RUN_HISTORY ?? join(homedir(), ".ecs-run_history")) {
    try {
      const text = statOf(file) ? readText(file, file, LIMITS.stringBytes) : "";
      const [header = HEADER, ...lines] = text.split(/\r?\n/).filter((line) => line !== "");
      // Some other file, or a newer one, is left as it is.
      this.usable = file !== "" && header === HEADER;
      if (this.usable) this.lines.push(...lines.slice(-HISTORY_LINES).reverse());
    } catch {
      this.usable = false;
    }
  }

  save(lines: readonly string[]): void {
    try {
      if (this.usable) writeOutput(this.file, `${[HEADER, ...lines.toReversed()].join("\n")}\n`);
    } catch {
      this.usable = false;
    }
  }
}
