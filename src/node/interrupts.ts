// Node delivers a signal through the event loop, which Lua in a long loop never lets turn. So once Lua has held the
// loop up, a thread is started that sleeps in a script which Ctrl-C breaks, and then sets a flag in shared memory.
import { createRequire } from "node:module";
import { constants } from "node:os";

const SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;
const HELD_UP_MS = 100;
/** How long a tick may take to finish after Ctrl-C, so that a dump seldom shows half of one. */
const GRACE_MS = 300;

const LONGEST_START_MS = 2000;
const [STARTING, LISTENING, INTERRUPTED] = [0, 1, 2];

const LISTENER = `
const { parentPort, workerData } = require("node:worker_threads");
try {
  const sleep = "Atomics.store(flag, 0, ${LISTENING}); Atomics.notify(flag, 0); for (;;) Atomics.wait(flag, 0, ${LISTENING})";
  require("node:vm").runInNewContext(sleep, { flag: workerData }, { breakOnSigint: true });
} catch {
  Atomics.store(workerData, 0, ${INTERRUPTED});
  parentPort.postMessage("SIGINT");
}`;

/** Turns Ctrl-C and requests to terminate into one call of `stop`. A second signal ends the process at once. */
export class Interrupts {
  signal: (typeof SIGNALS)[number] | undefined = undefined;
  private flag: Int32Array | undefined = undefined;
  /** When `poll` was first called since the event loop last turned. */
  private busySince: number | undefined = undefined;
  private flaggedAt: number | undefined = undefined;

  constructor(private readonly stop: () => void) {
    for (const signal of SIGNALS) process.once(signal, () => this.receive(signal));
  }

  /** What a shell reports for a process that the signal ended. */
  get exitStatus(): number | undefined {
    return this.signal && 128 + constants.signals[this.signal];
  }

  /** To be called often while Lua runs. */
  poll(): void {
    const now = performance.now();
    if (this.flag) {
      if (Atomics.load(this.flag, 0) === INTERRUPTED) this.flaggedAt ??= now;
      if (now - (this.flaggedAt ?? now) > GRACE_MS) this.receive("SIGINT");
    } else if (this.busySince === undefined) {
      this.busySince = now;
      setImmediate(() => {
        this.busySince = undefined;
      });
    } else if (now - this.busySince > HELD_UP_MS) this.startListener();
  }

  /** Without this, a Ctrl-C in the first moments of a long loop is heard only when the loop ends. */
  listenAtOnce(): void {
    Atomics.wait(this.flag ?? this.startListener(), 0, STARTING, LONGEST_START_MS);
  }

  private receive(signal: (typeof SIGNALS)[number]): void {
    this.signal ??= signal;
    this.stop();
  }

  private startListener(): Int32Array {
    const { Worker }: typeof import("node:worker_threads") = createRequire(import.meta.url)("node:worker_threads");
    this.flag = new Int32Array(new SharedArrayBuffer(4));
    const resourceLimits = { codeRangeSizeMb: 16, stackSizeMb: 1 };
    try {
      new Worker(LISTENER, { eval: true, workerData: this.flag, execArgv: [], env: {}, resourceLimits })
        .on("message", () => this.receive("SIGINT"))
        .on("error", () => {})
        .unref();
    } catch {
      // Where threads are forbidden, Ctrl-C takes effect when Lua next waits or meets the instruction limit.
      this.flag[0] = LISTENING;
    }
    return this.flag;
  }
}
