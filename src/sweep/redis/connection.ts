// A connection never mends itself. Redis may have lost anything while it was away, so whoever loses a connection
// makes another, and starts again from what it knows itself.
import { setTimeout as sleep } from "node:timers/promises";
import { Redis } from "ioredis";
import { EcsError, messageOf } from "../../core/errors.js";
import type { RedisAddress } from "./address.js";

const CONNECT_MS = 5000;
const LONGEST_SILENCE_MS = 30_000;
const RETRY_MS = 500;
const STEADY_MS = 1000;
export const REMINDER_MS = 60_000;

/** Throws an EcsError that says why not. */
export async function connect(address: RedisAddress): Promise<Redis> {
  const redis = new Redis({
    ...address.options,
    lazyConnect: true,
    retryStrategy: () => null,
    maxRetriesPerRequest: null,
    socketTimeout: LONGEST_SILENCE_MS,
  });
  // `connect` only says that the connection closed, and passes over a database that is not there.
  let cause: unknown;
  redis.on("error", (error) => {
    cause ??= error;
  });
  const ready = await within(
    CONNECT_MS,
    redis.connect().then(() => true),
  );
  if (ready && cause === undefined) return redis;
  redis.disconnect();
  throw new EcsError(`cannot reach Redis at ${address.name}: ${address.explain(cause ?? "it does not answer")}`);
}

export interface Connected {
  readonly address: RedisAddress;
  readonly signal: AbortSignal;
  note(text: string): void;
}

/** Calls `work` until it returns, with a new connection after each failure unless `isOver`. */
export async function persevere(
  first: Redis,
  { address, note }: Connected,
  isOver: () => boolean,
  work: (redis: Redis) => Promise<void>,
): Promise<void> {
  let toldAt = -Infinity;
  for (let redis: Redis | undefined = first; redis || !isOver(); redis = undefined) {
    let recovery: NodeJS.Timeout | undefined;
    try {
      redis ??= await connect(address);
      // A Redis that is full or read-only takes the connection, and fails just after.
      recovery = setTimeout(() => {
        if (toldAt > -Infinity) note(`Redis at ${address.name} is back`);
        toldAt = -Infinity;
      }, STEADY_MS);
      return await work(redis);
    } catch (error) {
      if (redis && error instanceof EcsError) throw error;
      if (performance.now() - toldAt > REMINDER_MS) {
        const lost = redis ? `lost Redis at ${address.name}: ${address.explain(error)}` : messageOf(error);
        note(`${lost} (trying again until it is back)`);
        toldAt = performance.now();
      }
    } finally {
      clearTimeout(recovery);
      redis?.disconnect();
    }
    await sleep(RETRY_MS);
  }
}

/** `undefined` if it fails or takes longer. */
export async function within<Result>(ms: number, promise: Promise<Result>): Promise<Result | undefined> {
  const done = new AbortController();
  const timeout = sleep(ms, undefined, { signal: done.signal });
  const result = await Promise.race([promise, timeout]).catch(() => undefined);
  done.abort();
  return result;
}
