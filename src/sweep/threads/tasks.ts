// What passes between the pool and its threads.
import type { MessagePort } from "node:worker_threads";
import type { OtherValues } from "../../engine/tuning/vetting.js";
import type { Question } from "../inputs.js";
import type { Run } from "../plan.js";

export interface Task {
  readonly sweep: string;
  readonly run: Run;
}

/** Starts the first run, only to see whether the flags fit the script. */
export interface ProbeTask extends Task {
  readonly others: OtherValues;
}

export interface Probe {
  readonly refusal?: string;
  /** The parameters and paths that take text, even where it looks like a number. */
  readonly textual: readonly string[];
}

/** The thread sleeps on `answered` until the answer is in `port`. */
export interface Request {
  readonly sweep: string;
  readonly question: Question;
  readonly port: MessagePort;
  readonly answered: Int32Array;
}

/** A thread exits with this after a run that filled its memory: WebAssembly gives none back. */
export const OUT_OF_MEMORY_EXIT = 86;
