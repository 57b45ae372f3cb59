import { randomBytes } from "node:crypto";
import { Queue } from "bullmq";
import type { Redis } from "ioredis";
import { DEFAULT_EDITION } from "../../core/edition.js";
import { EcsError } from "../../core/errors.js";
import { hashOf, type Inputs, type Question } from "../inputs.js";
import type { Plan } from "../plan.js";
import type { Journal } from "../results/journal.js";
import { productVersion } from "../version.js";
import { type Connected, persevere } from "./connection.js";
import { Crew } from "./crew.js";
import { type Job, type Lease, type Letter, letterIn, POSTINGS, Posting, QUEUE } from "./posting.js";

const LEASE_MS: Readonly<Record<Lease["state"], number>> = { preparing: 300_000, open: 15_000, over: 15_000 };
const RENEW_MS = 1000;
/** Only so many runs are in Redis at a time, however large the sweep. */
const SPARE_RUNS = 200;
const RUNS_FOR_A_THREAD = 4;
const LEAST_BATCH = 50;
const LONGEST_FAREWELL_MS = 4000;
const EVENTS_KEPT = 10;

export interface DispatcherOptions extends Connected {
  readonly plan: Plan;
  readonly inputs: Inputs;
  readonly journal: Journal;
}

/** The sweep's side of Redis: it posts the runs that its journal lacks, and files what the workers send back. */
export class Dispatcher {
  private readonly missing: Iterator<number>;
  /** The runs that were posted, and have not come back. */
  private readonly awaited = new Set<number>();
  private readonly crew: Crew;
  private readonly storedHashes = new Set<string>();
  private everPosted = false;

  constructor(private readonly options: DispatcherOptions) {
    const { journal, address, inputs, note } = options;
    this.missing = journal.missing();
    const edition = inputs.setup.engine.edition ?? inputs.setup.settings.edition ?? DEFAULT_EDITION;
    this.crew = new Crew(address.name, edition > 1, note);
  }

  private get over(): boolean {
    const { signal, journal, plan } = this.options;
    return signal.aborted || journal.count === plan.runs;
  }

  run(first: Redis): Promise<void> {
    const { address } = this.options;
    const isOver = (): boolean => this.over;
    return persevere(first, this.options, isOver, async (redis) => {
      try {
        await this.tidy(redis);
        while (!this.over) await this.post(redis);
      } catch (error) {
        if (this.everPosted || error instanceof EcsError) throw error;
        throw new EcsError(`cannot use Redis at ${address.name}: ${address.explain(error)}`);
      }
    });
  }

  /** Removes this sweep's postings, and those of sweeps that have died. */
  private async tidy(redis: Redis): Promise<void> {
    for (const posting of await Posting.all(redis)) {
      if (posting.id.startsWith(this.options.journal.id) || !(await posting.lease())) await posting.remove();
    }
  }

  /** Returns when the sweep is over, or the posting is lost. */
  private async post(redis: Redis): Promise<void> {
    const posting = new Posting(redis, `${this.options.journal.id}-${randomBytes(4).toString("hex")}`);
    await redis.set(posting.key("lease"), this.lease("preparing"), "PX", LEASE_MS.preparing);
    await redis.sadd(POSTINGS, posting.id);
    this.storedHashes.clear();
    for (const question of this.options.inputs.answers.keys()) await this.store(posting, question);
    const streams = { events: { maxLen: EVENTS_KEPT } };
    const queue = new Queue<Job>(QUEUE, { connection: redis, prefix: posting.prefix, streams });
    // Each of its errors also fails the call that met it.
    queue.on("error", () => {});
    try {
      await this.enqueue(queue, [...this.awaited]);
      await this.topUp(queue);
      this.everPosted = true;
      this.crew.reset();
      await this.serve(posting, queue);
      await this.dismissCrew(posting);
    } finally {
      await queue.close().catch(() => {});
      await posting.remove();
    }
    await this.tidy(redis);
  }

  private async serve(posting: Posting, queue: Queue<Job>): Promise<void> {
    for (let renewAt = 0; !this.over; ) {
      if (performance.now() >= renewAt) {
        if (!(await this.renew(posting, "open"))) return;
        renewAt = performance.now() + RENEW_MS;
        this.crew.callRoll();
        await this.repostLost(posting, queue);
      }
      await this.topUp(queue);
      await this.readInbox(posting);
    }
  }

  /** A worker's queue writes to Redis until it is closed, so nothing is removed before they have left. */
  private async dismissCrew(posting: Posting): Promise<void> {
    if (!(await this.renew(posting, "over"))) return;
    const deadline = performance.now() + LONGEST_FAREWELL_MS;
    while (this.crew.threads > 0 && performance.now() < deadline) await this.readInbox(posting);
  }

  private lease(state: Lease["state"]): string {
    const lease: Lease = { state, version: productVersion(), script: this.options.inputs.setup.script };
    return JSON.stringify(lease);
  }

  /** Returns false if the lease has run out, or Redis was emptied. */
  private async renew(posting: Posting, state: Lease["state"]): Promise<boolean> {
    return (await posting.redis.set(posting.key("lease"), this.lease(state), "PX", LEASE_MS[state], "XX")) !== null;
  }

  private async topUp(queue: Queue<Job>): Promise<void> {
    const room = SPARE_RUNS + RUNS_FOR_A_THREAD * this.crew.threads - this.awaited.size;
    if (room < LEAST_BATCH) return;
    const runs: number[] = [];
    while (runs.length < room) {
      const next = this.missing.next();
      if (next.done) break;
      runs.push(next.value);
      this.awaited.add(next.value);
    }
    await this.enqueue(queue, runs);
  }

  /** For a job that went with no letter, as when Redis is short of memory and drops keys. */
  private async repostLost(posting: Posting, queue: Queue<Job>): Promise<void> {
    if ((await queue.getJobCountByTypes("waiting", "active")) > 0) return;
    if ((await posting.redis.llen(posting.key("inbox"))) === 0) await this.enqueue(queue, [...this.awaited]);
  }

  private async enqueue(queue: Queue<Job>, runs: readonly number[]): Promise<void> {
    if (runs.length === 0) return;
    const opts = { removeOnComplete: true, removeOnFail: true };
    await queue.addBulk(runs.map((index) => ({ name: "run", data: { index, ...this.options.plan.run(index) }, opts })));
  }

  /** Waits a second at most. */
  private async readInbox(posting: Posting): Promise<void> {
    const { redis } = posting;
    const inbox = posting.key("inbox");
    const first = await redis.blpop(inbox, 1);
    if (!first) return;
    // Workers only add at the end, so what was read is still at the start.
    const rest = await redis.lrange(inbox, 0, -1);
    if (rest.length > 0) await redis.ltrim(inbox, rest.length, -1);
    for (const text of [first[1], ...rest]) await this.receive(posting, letterIn(text));
  }

  private async receive(posting: Posting, letter: Letter | undefined): Promise<void> {
    if (letter?.type === "here") this.crew.hear(letter);
    else if (letter?.type === "left") this.crew.forget(letter.worker);
    else if (letter?.type === "ask") await this.store(posting, letter.question);
    else if (letter && this.awaited.delete(letter.index)) this.options.journal.add(letter.index, letter.outcome);
  }

  private async store(posting: Posting, question: Question): Promise<void> {
    const answer = this.options.inputs.answer(question);
    const hash = hashOf(answer);
    if (!this.storedHashes.has(hash)) await posting.redis.set(posting.key(`file:${hash}`), Buffer.from(answer));
    this.storedHashes.add(hash);
    await posting.redis.hset(posting.key("answers"), question, hash);
  }
}
