import { setMaxListeners } from "node:events";
import { availableParallelism, totalmem } from "node:os";
import { getHeapStatistics, setFlagsFromString } from "node:v8";
import { Piscina } from "piscina";
import { messageOf } from "../../core/errors.js";
import { codeOf } from "../../node/files/failure.js";
import { shippedPath } from "../../node/files/shipped.js";
import type { Answer, Question } from "../inputs.js";
import { failure, type Outcome } from "../outcome.js";
import type { Plan, Run } from "../plan.js";
import { OUT_OF_MEMORY_EXIT, type Probe, type ProbeTask, type Request, type Task } from "./tasks.js";

const MIB = 2 ** 20;
const LEAST_HEAP_MIB = 256;
/** A world may hold as much again outside the heap. */
const HEAP_SHARE = 0.5;
/** With no line and no size, which differ between machines. */
const OUT_OF_MEMORY = "out of memory: the world holds more than the memory limit. Does something grow without end?";

/** A sweep, as far as the pool knows it. */
export interface Client {
  readonly id: string;
  /** Ends its runs, and the threads that they are on. */
  readonly signal: AbortSignal;
  /** May fail only after `signal`. */
  answer(question: Question): Answer | Promise<Answer>;
}

/** Runs worlds on threads, first come first served. */
export class Pool {
  private readonly piscina: Piscina;
  private readonly clients = new Map<string, Client>();

  constructor(readonly threads = availableParallelism()) {
    // The memory guard would switch this on and off for the whole process, and so race with the other threads.
    setFlagsFromString("--expose-gc");
    this.piscina = new Piscina({
      filename: shippedPath("dist", "sweep-thread.js"),
      name: "play",
      minThreads: threads,
      maxThreads: threads,
      stricterFIFO: true,
      recordTiming: false,
      resourceLimits: { maxOldGenerationSizeMb: heapMibFor(threads) },
    });
    this.piscina.on("message", (request: Request) => void this.reply(request));
    // A thread that fails between two runs is replaced, and has lost nothing.
    this.piscina.on("error", () => {});
  }

  /** Throws only once the client has been stopped. */
  async play(client: Client, run: Run): Promise<Outcome> {
    try {
      return await this.submit(client, "play", { sweep: client.id, run });
    } catch (error) {
      client.signal.throwIfAborted();
      return failure(
        ranOutOfMemory(error) ? OUT_OF_MEMORY : `internal error, a fault in ecs-run itself: ${messageOf(error)}`,
      );
    }
  }

  async probe(client: Client, plan: Plan): Promise<Probe> {
    try {
      return await this.submit(client, "probe", { sweep: client.id, run: plan.run(0), others: plan.samples() });
    } catch (error) {
      // The first run will show that in its row.
      if (ranOutOfMemory(error)) return { textual: [] };
      throw error;
    }
  }

  close(): Promise<void> {
    return this.piscina.destroy();
  }

  private submit<Result>(client: Client, name: string, task: Task | ProbeTask): Promise<Result> {
    const { id, signal } = client;
    signal.throwIfAborted();
    if (this.clients.get(id) !== client) {
      this.clients.set(id, client);
      setMaxListeners(0, signal);
      signal.addEventListener("abort", () => this.clients.delete(id));
    }
    return this.piscina.run(task, { name, signal });
  }

  private async reply({ sweep, question, port, answered }: Request): Promise<void> {
    const client = this.clients.get(sweep);
    if (!client) return;
    try {
      port.postMessage(await client.answer(question));
    } catch (error) {
      if (client.signal.aborted) return;
      throw error;
    }
    Atomics.store(answered, 0, 1);
    Atomics.notify(answered, 0);
  }
}

/** What a plain run gets, unless that many runs at once would not fit into the machine. */
function heapMibFor(threads: number): number {
  const memory = Math.min(totalmem(), process.constrainedMemory() || Infinity);
  const share = Math.max((HEAP_SHARE * memory) / threads / MIB, LEAST_HEAP_MIB);
  return Math.floor(Math.min(share, getHeapStatistics().heap_size_limit / MIB));
}

function ranOutOfMemory(error: unknown): boolean {
  return codeOf(error) === "ERR_WORKER_OUT_OF_MEMORY" || messageOf(error).endsWith(`code: ${OUT_OF_MEMORY_EXIT}`);
}
