// Loaded before a command. As that ends, it tells on descriptor 3 what the main thread cost.
import { writeSync } from "node:fs";
import { isMainThread } from "node:worker_threads";

const SAMPLE_MS = 50;

if (isMainThread) {
  let peakBytes = 0;
  const sample = (): void => {
    const { heapUsed, external } = process.memoryUsage();
    peakBytes = Math.max(peakBytes, heapUsed + external);
  };
  setInterval(sample, SAMPLE_MS).unref();
  process.on("exit", () => {
    sample();
    const { user, system } = process.cpuUsage();
    writeSync(3, JSON.stringify({ peakBytes, cpuMs: (user + system) / 1000 }));
  });
}
