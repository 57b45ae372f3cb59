// Times the whole command by the clock, from its start to its last row. The variant is its threads, "one core" or "redis".
import { type ChildProcess, execFileSync, spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { luaPath } from "./support/lua-source.js";
import { expectSame, job, report } from "./support/measure.js";

const command = fileURLToPath(new URL("../../../bin/ecs-run.js", import.meta.url));
const meter = new URL("support/own-thread.js", import.meta.url).href;
const folder = mkdtempSync(join(tmpdir(), "ecs-run-bench-"));
const [out, socket] = [join(folder, "rows.jsonl"), join(folder, "redis.sock")];
const helpers: ChildProcess[] = [];

function sweep(...flags: string[]): { figures: Record<string, number>; checksum: number } {
  const script = fileURLToPath(luaPath(`sweep/${job.work}`));
  const args = ["--import", meter, command, "sweep", script, "--seeds", `1..${job.size}`, "--out", out, ...flags];
  const start = performance.now();
  // Elsewhere, the working directory's blueprints/ would load in every run.
  const { status, output } = spawnSync(process.execPath, args, {
    cwd: folder,
    encoding: "utf8",
    stdio: Array(4).fill("pipe"),
  });
  const ms = performance.now() - start;
  if (status !== 0) throw new Error(output.join("\n"));
  const { peakBytes, cpuMs } = JSON.parse(output[3] as string);
  const rows = readFileSync(out, "utf8").trimEnd().split("\n");
  expectSame("the number of rows", rows.length, job.size);
  return {
    figures: { cost: ms / job.size, coordinator: cpuMs / job.size, memory: peakBytes / 2 ** 20 },
    checksum: rows.reduce((sum, row) => sum + JSON.parse(row).score, 0),
  };
}

async function startHelper(program: string, args: string[], ready: RegExp): Promise<void> {
  const child = spawn(program, args);
  helpers.push(child);
  await new Promise((resolve, reject) => {
    let printed = "";
    const listen = (text: Buffer): void => {
      printed += text;
      if (ready.test(printed)) resolve(text);
    };
    for (const stream of [child.stdout, child.stderr]) stream.on("data", listen);
    once(child, "close").then(() => reject(new Error(`${program} has ended:\n${printed}`)), reject);
  });
}

function redisCpuMs(): number {
  const info = execFileSync("redis-cli", ["-s", socket, "info", "cpu"], { encoding: "utf8" });
  return [...info.matchAll(/^used_cpu_(?:sys|user):([\d.]+)/gm)].reduce(
    (sum, [, seconds]) => sum + 1000 * Number(seconds),
    0,
  );
}

try {
  if (job.variant === "one core") {
    // The command inherits this.
    const pinned = spawnSync("taskset", ["--cpu-list", "--pid", "0", String(process.pid)]).status === 0;
    report(pinned ? sweep("--jobs", "1") : { skipped: "taskset is not installed" });
  } else if (job.variant !== "redis") report(sweep("--jobs", job.variant ?? "1"));
  else if (spawnSync("redis-server", ["--version"]).status !== 0) report({ skipped: "redis-server is not installed" });
  else {
    await startHelper(
      "redis-server",
      ["--port", "0", "--unixsocket", socket, "--save", "", "--dir", folder],
      /ready to accept/i,
    );
    await startHelper(process.execPath, [command, "worker", "--redis", socket, "--jobs", "1"], /waiting for sweeps/);
    const before = redisCpuMs();
    const { figures, checksum } = sweep("--redis", socket);
    report({ figures: { ...figures, redis: (redisCpuMs() - before) / job.size }, checksum });
  }
} finally {
  for (const helper of helpers) helper.kill("SIGKILL");
  rmSync(folder, { recursive: true, force: true });
}
