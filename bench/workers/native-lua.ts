// Runs the job in the Lua command that the variant names, which times itself.
import { spawnSync } from "node:child_process";
import { luaCall, overTables } from "./support/lua-source.js";
import { job, median, report } from "./support/measure.js";

const command = job.variant as string;
const input = `${overTables()}return ${luaCall("timed", "run", "checksum", job.warmUp + job.batches, job.repeats)}`;
const { status, stdout, stderr, error } = spawnSync(command, ["-"], { input, encoding: "utf8" });

if (error && "code" in error && error.code === "ENOENT") report({ skipped: `${command} is not installed` });
else if (status !== 0) report({ failed: error?.message ?? stderr });
else {
  const [checksum, ...seconds] = stdout.trim().split(/\s+/).map(Number);
  report({ figures: { cost: (median(seconds) * 1e9) / job.repeats / job.size }, checksum });
}
