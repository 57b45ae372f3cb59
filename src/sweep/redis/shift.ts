import { setTimeout as sleep } from "node:timers/promises";
import { type Job as QueuedJob, WaitingError, Worker } from "bullmq";
import { type Answer, hashOf, type Question } from "../inputs.js";
import { failure } from "../outcome.js";
import type { Client, Pool } from "../threads/pool.js";
import type { RedisAddress } from "./address.js";
import { within } from "./connection.js";
import { type Job, type Posting, QUEUE } from "./posting.js";

/** A killed worker's run is free again after its lock and two checks: in 12 s at most. */
const LOCK_MS = 8000;
const STALL_CHECK_MS = 2000;
/** A run that has outlived so many workers is taken to be what kills them. */
const MOST_LOST_WORKERS = 10;
const ANSWER_POLL_MS = 20;
const RETRY_MS = 500;
const LONGEST_CLOSE_MS = 1000;

/** One worker's work for one posting. Worlds run on the pool's threads, so this one is free to renew their locks. */
export class Shift implements Client {
  readonly id: string;
  runs = 0;
  /** What went wrong in Redis. The shift can then do no more. */
  fault: unknown = undefined;
  private readonly ending = new AbortController();
  readonly signal = this.ending.signal;
  private readonly worker: Worker<Job>;
  private readonly busy = new Set<Promise<void>>();
  private readonly answers = new Map<Question, Promise<Answer>>();
  private readonly files = new Map<string, Answer>();

  constructor(
    private readonly posting: Posting,
    private readonly pool: Pool,
    address: RedisAddress,
  ) {
    this.id = posting.id;
    const take = (job: QueuedJob<Job>): Promise<void> => {
      const taken = this.take(job).finally(() => this.busy.delete(taken));
      this.busy.add(taken);
      return taken;
    };
    this.worker = new Worker<Job>(QUEUE, take, {
      connection: { ...address.options, retryStrategy: () => RETRY_MS },
      prefix: posting.prefix,
      concurrency: pool.threads,
      lockDuration: LOCK_MS,
      stalledInterval: STALL_CHECK_MS,
      maxStalledCount: Number.MAX_SAFE_INTEGER,
      runRetryDelay: RETRY_MS,
    });
    // A lost lock means only that a run is made twice, and BullMQ mends its own connections.
    this.worker.on("error", () => {});
  }

  answer(question: Question): Promise<Answer> {
    const answer = this.answers.get(question) ?? this.fetch(question).catch((error) => this.fail(error));
    this.answers.set(question, answer);
    return answer;
  }

  /** The runs that it is in the middle of go back to the queue. */
  async end(): Promise<void> {
    await this.worker.pause(true);
    this.ending.abort();
    await within(LONGEST_CLOSE_MS, Promise.allSettled(this.busy));
    await within(LONGEST_CLOSE_MS, this.worker.close(true));
  }

  /** The outcome is sent before the job ends, so a crash between the two repeats a run and loses none. */
  private async take(job: QueuedJob<Job>): Promise<void> {
    const { index, seed, params, set } = job.data;
    try {
      const outcome =
        job.stalledCounter >= MOST_LOST_WORKERS
          ? failure(`${MOST_LOST_WORKERS} workers were lost while they had this run`)
          : await this.pool.play(this, { seed, params, set });
      await this.posting.send({ type: "done", index, outcome }).catch((error) => this.fail(error));
      this.runs++;
    } catch {
      await job.moveToWait(job.token).catch(() => {});
      throw new WaitingError();
    }
  }

  private async fetch(question: Question): Promise<Answer> {
    const { posting, signal } = this;
    const lookUp = (): Promise<string | null> => posting.redis.hget(posting.key("answers"), question);
    let hash = await lookUp();
    if (hash === null) await posting.send({ type: "ask", question });
    for (; hash === null; hash = await lookUp()) await sleep(ANSWER_POLL_MS, undefined, { signal });
    const answer = this.files.get(hash) ?? (await posting.redis.getBuffer(posting.key(`file:${hash}`)));
    if (answer === null || hashOf(answer) !== hash) {
      // Without its lease the sweep posts everything anew.
      await posting.redis.del(posting.key("lease"));
      throw new Error("a file of the sweep is missing or damaged");
    }
    this.files.set(hash, answer);
    return answer;
  }

  private fail(error: unknown): never {
    this.fault ??= error;
    void this.worker.pause(true);
    this.ending.abort();
    throw error;
  }
}
