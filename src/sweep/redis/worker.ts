import { hostname } from "node:os";
import { setTimeout as sleep } from "node:timers/promises";
import type { Redis } from "ioredis";
import { counted } from "../../core/words.js";
import { Pool } from "../threads/pool.js";
import { productVersion } from "../version.js";
import { type Connected, connect, persevere, within } from "./connection.js";
import { HEARTBEAT_MS, type Lease, Posting } from "./posting.js";
import { Shift } from "./shift.js";

const POLL_MS = 250;
const LONGEST_FAREWELL_MS = 1000;

export interface WorkerOptions extends Connected {
  readonly jobs?: number;
}

/** A posting that this worker has answered. */
interface Engagement {
  readonly script: string;
  /** None if the sweep has another version. */
  readonly shift: Shift | undefined;
  greetAt: number;
}

/** Serves every sweep in a Redis until `signal`. While there is none, it writes nothing there. */
export async function work(options: WorkerOptions): Promise<void> {
  const redis = await connect(options.address);
  const pool = new Pool(options.jobs);
  options.note(`waiting for sweeps at ${options.address.name}, with ${counted(pool.threads, "thread")}`);
  const worker = new SweepWorker(options, pool);
  const isOver = (): boolean => options.signal.aborted;
  await persevere(redis, options, isOver, (connection) => worker.serve(connection)).finally(() => pool.close());
}

class SweepWorker {
  private readonly name = `${hostname()}:${process.pid}`;
  private readonly engagements = new Map<string, Engagement>();
  /** Postings that it left without a word. Its queue may have written to them after they were removed. */
  private readonly untidy = new Set<string>();

  constructor(
    private readonly options: WorkerOptions,
    private readonly pool: Pool,
  ) {}

  async serve(redis: Redis): Promise<void> {
    try {
      while (!this.options.signal.aborted) {
        const listed = (await Posting.all(redis)).map(({ id }) => id);
        for (const id of new Set([...listed, ...this.engagements.keys(), ...this.untidy])) {
          await this.attend(new Posting(redis, id));
        }
        await sleep(POLL_MS);
      }
    } finally {
      await Promise.all([...this.engagements.keys()].map((id) => this.leave(new Posting(redis, id))));
    }
  }

  private async attend(posting: Posting): Promise<void> {
    const lease = await posting.lease();
    if (lease?.state !== "open") await this.leave(posting);
    if (!lease) {
      await posting.remove();
      this.untidy.delete(posting.id);
    }
    if (lease?.state !== "open") return;
    const engagement = this.engagements.get(posting.id) ?? this.join(posting, lease);
    if (engagement.shift?.fault !== undefined) throw engagement.shift.fault;
    if (performance.now() < engagement.greetAt) return;
    engagement.greetAt = performance.now() + HEARTBEAT_MS;
    const { name: worker, pool } = this;
    await posting.send({
      type: "here",
      worker,
      threads: pool.threads,
      version: productVersion(),
      node: process.versions.node,
    });
  }

  private join(posting: Posting, { version, script }: Lease): Engagement {
    const { address, note } = this.options;
    const fits = version === productVersion();
    if (fits) note(`working on the sweep of ${script}`);
    else
      note(
        `refused by the sweep of ${script}: it has version ${version} of ecs-run, and this worker has ${productVersion()}`,
      );
    const engagement = { script, shift: fits ? new Shift(posting, this.pool, address) : undefined, greetAt: 0 };
    this.engagements.set(posting.id, engagement);
    return engagement;
  }

  private async leave(posting: Posting): Promise<void> {
    const { shift, script } = this.engagements.get(posting.id) ?? {};
    this.engagements.delete(posting.id);
    if (!shift) return;
    await shift.end();
    this.options.note(`left the sweep of ${script} after ${counted(shift.runs, "run")}`);
    const heard = await within(LONGEST_FAREWELL_MS, posting.send({ type: "left", worker: this.name }));
    if (!heard) this.untidy.add(posting.id);
  }
}
