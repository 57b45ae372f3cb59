import type { Job, Result } from "../../harness/job.js";

export interface Workload {
  /** What one run's cost is divided by. */
  readonly operations: number;
  run(): void;
  /** Runs after each batch, unmeasured. */
  tidy?(): void;
  checksum(): number;
}

export const job: Job = JSON.parse(process.argv[2]);

export function report(result: Result): void {
  console.log(JSON.stringify(result));
}

/** Of all threads, so that collecting garbage counts and other processes do not. */
export function cpuNanoseconds(): number {
  const { user, system } = process.cpuUsage();
  return (user + system) * 1000;
}

/** What is left after the warm-up, in the middle. */
export function median(samples: readonly number[]): number {
  const measured = samples.slice(job.warmUp).sort((a, b) => a - b);
  return measured[measured.length >> 1];
}

/** How far `meter` goes for one operation. */
export function costOf(workload: Workload, meter = cpuNanoseconds): number {
  const samples: number[] = [];
  globalThis.gc?.();
  for (let batch = 0; batch < job.warmUp + job.batches; batch++) {
    const start = meter();
    for (let repeat = 0; repeat < job.repeats; repeat++) workload.run();
    samples.push((meter() - start) / job.repeats / workload.operations);
    workload.tidy?.();
  }
  return median(samples);
}

export function measure(workload: Workload, meter = cpuNanoseconds): void {
  report({ figures: { cost: costOf(workload, meter) }, checksum: workload.checksum() });
}

/** The heap and the typed arrays that are still in use. */
export function liveBytes(): number {
  // The second collection waits for the arrays that the first one freed.
  globalThis.gc?.();
  globalThis.gc?.();
  const { heapUsed, arrayBuffers } = process.memoryUsage();
  return heapUsed + arrayBuffers;
}

export function expectSame(what: string, actual: unknown, expected: unknown): void {
  if (actual !== expected) throw new Error(`${what} is ${actual}, but should be ${expected}`);
}
