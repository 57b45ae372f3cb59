import type { Frame } from "../../lua/calls/frame.js";
import { Status } from "../../lua/calls/thread.js";
import type { Fiber } from "../../lua/tasks/runner.js";
import type { Point } from "./tracer.js";

/** A step over or out, which stays with its task: also through a wait, while all else runs compiled. */
export interface Confines {
  readonly fiber: Fiber;
  /** A line in one of these ends the step. */
  readonly frames: ReadonlySet<Frame>;
  /** Once this has returned, any line does. */
  readonly outermost: Frame;
  /** The functions of all those frames. */
  readonly codes: ReadonlySet<string>;
}

/** Running on to the next line. */
export class Step {
  constructor(
    readonly reason: "step" | "pause" | "entry",
    private confines?: Confines,
    /** The one file in which it may end. */
    private readonly path?: string,
  ) {}

  needs({ kind, code, path }: Point): boolean {
    return this.confines ? this.confines.codes.has(code) : kind === "line" && path === (this.path ?? path);
  }

  endsAt(frame: Frame): boolean {
    return this.confines?.frames.has(frame) ?? true;
  }

  /** Each of these says whether the step has just lost its confines, so that it needs other points. */
  leaves(frame: Frame): boolean {
    return this.freeIf(frame === this.confines?.outermost);
  }

  fails(fiber: Fiber | undefined): boolean {
    return this.freeIf(fiber !== undefined && fiber === this.confines?.fiber);
  }

  wasCancelled(): boolean {
    return this.freeIf(this.confines?.fiber.thread.status === Status.Dead);
  }

  private freeIf(ended: boolean): boolean {
    if (ended) this.confines = undefined;
    return ended;
  }
}
