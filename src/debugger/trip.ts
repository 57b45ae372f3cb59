// Going back takes two replays. The first runs up to the present, and notes on its way where it could have stopped.
// The second runs to the last of those moments.
import type { Frame } from "../lua/calls/frame.js";
import type { Cause } from "./cause.js";
import type { Position } from "./tracing/position.js";
import type { Point } from "./tracing/tracer.js";

export interface Moment {
  readonly position: Position;
  readonly cause: Cause;
}

/** Which lines a step back must see, and from which turn on. The rest of the replay stays compiled. */
export interface Lookout {
  /** The functions of the present task's frames. */
  readonly codes: ReadonlySet<string>;
  readonly codesFrom: number;
  readonly allFrom: number;
}

const STEP: Cause = { reason: "step" };

/** The first replay. Without a lookout it seeks breakpoints. */
export class Scouting {
  private latest: Moment | undefined = undefined;
  private readonly latestIn = new WeakMap<Frame, Moment>();

  constructor(
    readonly position: Position,
    /** Of the present, to tell whether the replay has come to the same. */
    readonly fingerprint: string,
    readonly lookout: Lookout | undefined,
  ) {}

  needs({ kind, code }: Point, turn: number): boolean {
    const { lookout } = this;
    if (!lookout || kind !== "line") return false;
    return turn >= lookout.allFrom || (turn >= lookout.codesFrom && lookout.codes.has(code));
  }

  noteLine(frame: Frame, position: Position): void {
    this.latest = { position, cause: STEP };
    this.latestIn.set(frame, this.latest);
  }

  noteHit(moment: Moment): void {
    this.latest = moment;
  }

  /** As a step over would have come: from the line before in the innermost frame, or else from the call of that. */
  destination(frames: readonly Frame[]): Moment | undefined {
    return frames.map((frame) => this.latestIn.get(frame)).find(Boolean) ?? this.latest;
  }
}

/** Under way: the first replay or the second. "entry" is the second, when there was nothing to go back to. */
export type Trip = Scouting | Moment | "entry";
