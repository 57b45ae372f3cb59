import { spawnSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { type Case, contestantsOf } from "./case.js";
import type { Job, Result } from "./job.js";

const LONGEST_RUN_MS = 10 * 60_000;

function launch(worker: string, job: Job): Result {
  const file = fileURLToPath(new URL(`../workers/${worker}.js`, import.meta.url));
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
    const runs = contestantsOf(one).map(({ worker, job: own }) => {
      const job = { ...one.job, ...own };
      return { worker, job, key: JSON.stringify([worker, job]) };
    });
    const fresh = new Map(runs.filter(({ key }) => !this.results.has(key)).map((run) => [run.key, run]));
    // Taking turns spreads a slow spell of the machine over all of them.
    for (let round = 0; round < this.rounds; round++) {
      for (const [key, { worker, job }] of fresh) {
        this.results.set(key, better(this.results.get(key), launch(worker, job)));
      }
    }
    return runs.map(({ key }) => this.results.get(key) as Result);
  }
}
