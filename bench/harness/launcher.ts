import { spawnSync } from "node:child_process";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { type Case, type Contestant, contestantsOf } from "./case.js";
import type { Job, Result } from "./job.js";

const LONGEST_RUN_MS = 10 * 60_000;
const WORKERS = fileURLToPath(new URL("../workers", import.meta.url));

interface Run {
  readonly file: string;
  readonly job: Job;
}

function runOf(one: Case, { worker, job }: Contestant, workers = WORKERS): Run {
  return { file: join(workers, `${worker}.js`), job: { ...one.job, ...job } };
}

function launch({ file, job }: Run): Result {
  const { status, signal, stdout, stderr, error } = spawnSync(
    process.execPath,
    ["--expose-gc", file, JSON.stringify(job)],
    { encoding: "utf8", timeout: LONGEST_RUN_MS },
  );
  if (status === 0) return JSON.parse(stdout.trimEnd().split("\n").at(-1) ?? "");
  const missing = /Cannot find package '([^']+)'/.exec(stderr)?.[1];
  if (missing !== undefined && missing !== "ecs-run") return { skipped: `${missing} is not installed` };
  return { failed: error?.message ?? (stderr.trim() || `ended by ${signal ?? `status ${status}`}`) };
}

function better(a: Result | undefined, b: Result): Result {
  if (a === undefined || !("figures" in b)) return b;
  if (!("figures" in a)) return a;
  const lowest = Object.entries(a.figures).map(([name, value]) => [name, Math.min(value, b.figures[name])]);
  return { figures: Object.fromEntries(lowest), checksum: a.checksum };
}

/** Runs each contestant in a process of its own, one at a time. */
export class Launcher {
  private readonly results = new Map<string, Result>();

  constructor(private readonly rounds: number) {}

  /** In the order of `contestantsOf`. */
  run(one: Case): Result[] {
    return this.inTurns(contestantsOf(one).map((contestant) => runOf(one, contestant)));
  }

  /** Our result on today's build, and then from the folder of workers that run on another. */
  runAgainst(one: Case, baselineWorkers: string): [today: Result, baseline: Result] {
    const [today, baseline] = this.inTurns([runOf(one, one.ours), runOf(one, one.ours, baselineWorkers)]);
    return [today, baseline];
  }

  private inTurns(runs: readonly Run[]): Result[] {
    const keyed = runs.map((run) => [JSON.stringify(run), run] as const);
    const fresh = new Map(keyed.filter(([key]) => !this.results.has(key)));
    // Taking turns spreads a slow spell of the machine over all of them.
    for (let round = 0; round < this.rounds; round++) {
      for (const [key, run] of fresh) this.results.set(key, better(this.results.get(key), launch(run)));
    }
    return keyed.map(([key]) => this.results.get(key) as Result);
  }
}
