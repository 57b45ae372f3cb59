import type { Job } from "./job.js";

export type Effort = "full" | "quick" | "tiny";

export interface Contestant {
  readonly name: string;
  /** A file in bench/workers. */
  readonly worker: string;
  readonly job?: Partial<Job>;
  /** Which of the worker's figures counts. Contestants with the same worker and job share a process. */
  readonly figure?: string;
}

export interface Section {
  readonly title: string;
  readonly unit: string;
  /** The most that the geometric mean of its ratios may be. */
  readonly meanTarget?: number;
}

/** The most that our figure may be: over the best peer's, or by itself. */
export type Target = { readonly ratio: number } | { readonly value: number };

export interface Case {
  readonly name: string;
  readonly section: Section;
  readonly job: Job;
  readonly ours: Contestant;
  /** The ratio is to the best of these. */
  readonly peers: readonly Contestant[];
  /** Shown and checked, but not in the ratio. */
  readonly beside?: readonly Contestant[];
  readonly target?: Target;
  /** How far checksums may differ, as a fraction. The default allows only for the order of a sum. */
  readonly tolerance?: number;
}

export function contestantsOf({ ours, peers, beside = [] }: Case): Contestant[] {
  return [ours, ...peers, ...beside];
}

/** A full job cut down to an effort. */
export function scaled(effort: Effort, job: Job): Job {
  if (effort === "full") return job;
  if (effort === "tiny") return { ...job, size: Math.min(job.size, 52), warmUp: 1, batches: 1, repeats: 2 };
  const size = job.size >= 100_000 ? job.size / 10 : job.size;
  return { ...job, size, batches: Math.ceil(job.batches / 2) };
}
