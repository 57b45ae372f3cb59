// What passes between the harness and a worker: a job as its one argument, and a result as its last line.

export interface Job {
  readonly work: string;
  readonly size: number;
  /** Batches that are run but not measured. */
  readonly warmUp: number;
  readonly batches: number;
  /** Runs of the work in one batch. */
  readonly repeats: number;
  /** For a worker that can do the work in several ways. */
  readonly variant?: string;
  readonly edition?: 1 | 2;
}

export interface Measurement {
  /** Lower is better in each. Most workers have one, called "cost". */
  readonly figures: Readonly<Record<string, number>>;
  readonly checksum: number;
}

export type Result = Measurement | { readonly skipped: string } | { readonly failed: string };
