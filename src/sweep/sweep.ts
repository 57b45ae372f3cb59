import { availableParallelism } from "node:os";
import { EcsError } from "../core/errors.js";
import { grouped } from "../core/words.js";
import type { Inputs } from "./inputs.js";
import type { Plan } from "./plan.js";
import type { RedisAddress } from "./redis/address.js";
import { Journal } from "./results/journal.js";
import { type Client, Pool } from "./threads/pool.js";

export interface SweepOptions {
  readonly plan: Plan;
  readonly inputs: Inputs;
  /** Where finished runs are kept for `resume`. */
  readonly journalPath?: string;
  readonly resume?: boolean;
  readonly jobs?: number;
  /** Hands the runs to workers, in place of threads. */
  readonly redis?: RedisAddress;
  /** Stops it, with the runs that have ended kept. */
  readonly signal: AbortSignal;
  note(text: string): void;
}

/** With a run waiting for each thread, none has to wait for this one. */
const RUNS_FOR_A_THREAD = 2;

/** Makes each run of a plan once, and keeps the outcomes in a journal. */
export class Sweep {
  /** There is one once the flags are found to fit. Whoever made the sweep closes it. */
  journal: Journal | undefined = undefined;
  /** How many runs were made before this process began. */
  resumed = 0;
  textual: readonly string[] = [];

  constructor(private readonly options: SweepOptions) {}

  /** Throws an EcsError for flags that do not fit the script, before anything is written. */
  async run(): Promise<void> {
    const { plan, inputs, redis, signal, jobs = availableParallelism() } = this.options;
    const client: Client = { id: "local", signal, answer: (question) => inputs.answer(question) };
    const pool = new Pool(redis ? 1 : Math.min(jobs, plan.runs));
    try {
      const { refusal, textual } = await pool.probe(client, plan);
      if (refusal !== undefined) throw new EcsError(refusal);
      this.textual = textual;
      await (redis ? this.runOnWorkers(pool, redis) : this.runOnThreads(pool, client));
    } catch (error) {
      if (!signal.aborted) throw error;
    } finally {
      await pool.close();
    }
  }

  private async runOnThreads(pool: Pool, client: Client): Promise<void> {
    const journal = this.openJournal();
    const missing = journal.missing();
    let over = false;
    const keepBusy = async (): Promise<void> => {
      for (const run of missing) {
        const outcome = await pool.play(client, this.options.plan.run(run));
        // Closing the pool fails the runs that are on it, through no fault of theirs.
        if (!over) journal.add(run, outcome);
      }
    };
    await Promise.all(Array.from({ length: RUNS_FOR_A_THREAD * pool.threads }, keepBusy)).finally(() => {
      over = true;
    });
  }

  private async runOnWorkers(pool: Pool, address: RedisAddress): Promise<void> {
    const [{ connect }, { Dispatcher }] = await Promise.all([
      import("./redis/connection.js"),
      import("./redis/dispatcher.js"),
      pool.close(),
    ]);
    const redis = await connect(address);
    try {
      await new Dispatcher({ ...this.options, address, journal: this.openJournal() }).run(redis);
    } finally {
      redis.disconnect();
    }
  }

  private openJournal(): Journal {
    const { journalPath, plan, inputs, resume = false, note } = this.options;
    const journal = new Journal(journalPath, plan, inputs);
    const unfinished = journal.hasForerunner;
    try {
      journal.begin(resume && unfinished);
    } catch (error) {
      journal.close(false);
      throw error;
    }
    if (resume && unfinished) note(`resuming with ${grouped(journal.count)} of ${grouped(plan.runs)} runs done`);
    else if (resume) note(`there is no ${journalPath} to resume, so the sweep starts from its first run`);
    else if (unfinished)
      note(
        `starting over, as --resume was not given; until this sweep ends, the unfinished one is kept in ${journal.asidePath}`,
      );
    this.journal = journal;
    this.resumed = journal.count;
    return journal;
  }
}
