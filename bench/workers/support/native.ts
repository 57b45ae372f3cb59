import { spawnSync } from "node:child_process";
import { luaCall } from "./lua-source.js";
import { job, median, report } from "./measure.js";

/** Runs `source` in the Lua command that the variant names. It prints its checksum, then what `costOf` is given. */
export function reportNative(source: string, costOf: (printed: number[]) => number): void {
  const command = job.variant as string;
  const { status, stdout, stderr, error } = spawnSync(command, ["-"], { input: source, encoding: "utf8" });
  if (error && "code" in error && error.code === "ENOENT") report({ skipped: `${command} is not installed` });
  else if (status !== 0 || stderr !== "") report({ failed: error?.message ?? stderr });
  else {
    const [checksum, ...printed] = stdout.trim().split(/\s+/).map(Number);
    report({ figures: { cost: costOf(printed) }, checksum });
  }
}

/** `setUp` sets the globals `run` and `checksum`. */
export function timeNative(setUp: string): void {
  const timed = luaCall("timed", "run", "checksum", job.warmUp + job.batches, job.repeats);
  reportNative(`${setUp}return ${timed}`, (seconds) => (median(seconds) * 1e9) / job.repeats / job.size);
}
