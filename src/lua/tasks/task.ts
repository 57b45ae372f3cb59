import { EcsError } from "../../core/errors.js";
import type { ScriptError } from "../errors/script-error.js";
import type { Value } from "../values.js";
import type { Fiber, Runner } from "./runner.js";

export type Outcome = "done" | "waiting" | "failed" | "overrun" | "stopped";

export interface RunOptions {
  /** For the profile. */
  label?: string;
  /** What `vm.scope` is while it runs. */
  scope?: object;
  /** The system that started it, directly or through other tasks and handlers. */
  system?: string;
  /** Makes waiting an error with this text. */
  noWait?: string;
  /** Called each time it starts to wait. */
  onWait?(task: Task): void;
  /** Takes its error, other than a spent budget, in place of the VM's `onError`. */
  onError?(error: ScriptError): void;
  /** Called when it ends with an error, other than a spent budget. */
  onFail?(): void;
  /** Called once, however it ends. A cancelled task ends as "stopped". */
  onEnd?(outcome: Outcome, results: Value[]): void;
}

/** A Lua function that runs, waits and goes on. */
export class Task {
  /** @internal "parking" is while a wait is being set up. */
  state: "new" | "running" | "parking" | "waiting" | "ended";
  /** @internal */
  cancelled = false;
  /** @internal Undoes what the current wait set up. */
  cleanup: (() => void) | undefined;
  /** @internal How the current wait ended: with values or with an error. */
  answer: Value[] | Error | undefined;

  /** @internal */
  constructor(
    private readonly runner: Runner,
    private readonly fiber: Fiber,
    /** Its function's, if it has yet to start. */
    private readonly args?: readonly Value[],
  ) {
    this.state = args ? "new" : "running";
    this.cleanup = undefined;
    this.answer = undefined;
  }

  /** Whether it has ended or been cancelled. */
  get finished(): boolean {
    return this.state === "ended" || this.cancelled;
  }

  start(): Outcome {
    return this.state === "new" ? this.runner.start(this.fiber, this.args ?? []) : "stopped";
  }

  /** Ends the wait, which returns `values`. It does nothing to a task that is not waiting. */
  resume(values: Value[] = []): Outcome {
    return this.answerWith(values);
  }

  /** Ends the wait with an error. */
  fail(error: Error | string): Outcome {
    return this.answerWith(typeof error === "string" ? new EcsError(error) : error);
  }

  /** A task that is running goes on until its next wait. */
  cancel(): void {
    if (this.finished) return;
    this.cancelled = true;
    if (this.state === "new" || this.state === "waiting") this.runner.drop(this.fiber);
  }

  /** "file:line" of the wait it is in. */
  where(): string | undefined {
    return this.state === "ended" ? undefined : this.runner.placeOf(this.fiber);
  }

  /** @internal */
  endWait(): void {
    const cleanup = this.cleanup;
    this.cleanup = undefined;
    cleanup?.();
  }

  private answerWith(answer: Value[] | Error): Outcome {
    if (this.state !== "waiting" && this.state !== "parking") return "stopped";
    this.answer ??= answer;
    return this.state === "waiting" ? this.runner.wake(this.fiber, this) : "waiting";
  }
}
