// A posting is all that one sweep keeps in Redis. Redis is trusted with nothing: the sweep's journal says which runs
// are done, so a run may be delivered twice, and a posting that is in doubt is replaced by one with a new id.
//
//   ecs-run:sweeps         the ids of all postings
//   ecs-run:ID:lease       a `Lease`, which the sweep keeps renewing. Without it, anyone may remove the posting.
//   ecs-run:ID:runs:*      the BullMQ queue, with a `Job` for each of the next runs
//   ecs-run:ID:answers     for each question of inputs.ts, the hash of its answer
//   ecs-run:ID:file:HASH   that answer
//   ecs-run:ID:inbox       `Letter`s from workers
//
// Every version must understand the list, a lease and a "here" letter, so that it can refuse the others in words.
import type { Redis } from "ioredis";
import { isPlainObject } from "../../core/values/data.js";
import { isText, misfit, parsedJson, type Shape, wholeIn } from "../../core/values/json-checks.js";
import type { Question } from "../inputs.js";
import { isOutcome, type Outcome } from "../outcome.js";
import type { Run } from "../plan.js";

export const POSTINGS = "ecs-run:sweeps";
export const QUEUE = "runs";
/** How often a worker says that it is there. */
export const HEARTBEAT_MS = 2000;

export interface Lease {
  readonly state: "preparing" | "open" | "over";
  readonly version: string;
  readonly script: string;
}

export interface Job extends Run {
  readonly index: number;
}

export type Letter =
  | {
      readonly type: "here";
      readonly worker: string;
      readonly threads: number;
      readonly version: string;
      readonly node: string;
    }
  | { readonly type: "left"; readonly worker: string }
  | { readonly type: "ask"; readonly question: Question }
  | { readonly type: "done"; readonly index: number; readonly outcome: Outcome };

const LETTERS: Readonly<Record<Letter["type"], Shape>> = {
  here: { worker: isText, threads: wholeIn(1), version: isText, node: isText },
  left: { worker: isText },
  ask: { question: isText },
  done: { index: wholeIn(0), outcome: isOutcome },
};

export function letterIn(text: string): Letter | undefined {
  const json = parsedJson(text);
  if (!isPlainObject(json) || !Object.hasOwn(LETTERS, String(json.type))) return undefined;
  return misfit(json, LETTERS[json.type as Letter["type"]]) === undefined ? (json as Letter) : undefined;
}

/** One step, so that a late letter cannot bring back the inbox of a posting that is gone. */
const SEND = "return redis.call('exists', KEYS[1]) == 1 and redis.call('rpush', KEYS[2], ARGV[1]) or 0";

export class Posting {
  readonly prefix: string;

  constructor(
    readonly redis: Redis,
    readonly id: string,
  ) {
    this.prefix = `ecs-run:${id}`;
  }

  static async all(redis: Redis): Promise<Posting[]> {
    // An id becomes part of a pattern of keys to remove.
    const ids = (await redis.smembers(POSTINGS)).filter((id) => /^[\w-]+$/.test(id));
    return ids.map((id) => new Posting(redis, id));
  }

  key(name: "lease" | "answers" | "inbox" | `file:${string}`): string {
    return `${this.prefix}:${name}`;
  }

  async lease(): Promise<Lease | undefined> {
    const json = parsedJson((await this.redis.get(this.key("lease"))) ?? "");
    return isPlainObject(json) ? (json as unknown as Lease) : undefined;
  }

  /** Returns whether the posting is still there. */
  async send(letter: Letter): Promise<boolean> {
    return (await this.redis.eval(SEND, 2, this.key("lease"), this.key("inbox"), JSON.stringify(letter))) !== 0;
  }

  async remove(): Promise<void> {
    await this.redis.del(this.key("lease"));
    for await (const keys of this.redis.scanStream({ match: `${this.prefix}:*`, count: 1000 })) {
      if (keys.length > 0) await this.redis.unlink(keys);
    }
    await this.redis.srem(POSTINGS, this.id);
  }
}
