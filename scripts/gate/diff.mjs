import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { writeFiles } from "../manual.mjs";

const MAX_LINES = 30;
const MAX_COLUMNS = 400;

/** The start of a unified diff between two texts, made by git. @param {string} before @param {string} after */
export function unifiedDiff(before, after) {
  const cwd = mkdtempSync(join(tmpdir(), "ecs-run-diff-"));
  try {
    writeFiles(cwd, { before, after });
    const args = ["diff", "--no-index", "--no-color", "--no-ext-diff", "--text", "--unified=1", "before", "after"];
    const { stdout } = spawnSync("git", args, { cwd, encoding: "utf8", maxBuffer: Infinity });
    const lines = stdout.slice(stdout.indexOf("@@"), -1).split("\n");
    const shown = lines.slice(0, MAX_LINES).map((line) => {
      if (line.startsWith("@@")) return line.replace(/ @@.*/, " @@");
      return line.length > MAX_COLUMNS ? `${line.slice(0, MAX_COLUMNS)}...` : line;
    });
    return [...shown, ...(lines.length > MAX_LINES ? [`(and ${lines.length - MAX_LINES} more lines)`] : [])].join("\n");
  } finally {
    rmSync(cwd, { recursive: true, force: true });
  }
}
