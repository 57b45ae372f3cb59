import { EcsError } from "../../core/errors.js";
import type { Runtime } from "../../engine/runtime.js";
import type { Frame } from "../../lua/calls/frame.js";
import type { Cause } from "../cause.js";
import type { Host } from "../looking/host.js";
import type { Breakpoint } from "./breakpoints.js";

export interface Occasion {
  readonly runtime: Runtime;
  readonly host: Host;
  /** In which conditions and messages are evaluated. It is asked for only if there are any. */
  frame(): Frame | undefined;
  /** None in a replay, which prints nothing. */
  readonly log: ((line: string) => void) | undefined;
}

/** Counts a hit of each breakpoint and writes the log messages. Gives those that stop the run, if any do. */
export function hit(reached: readonly Breakpoint[], occasion: Occasion): Omit<Cause, "reason"> | undefined {
  const { runtime, host, log } = occasion;
  const breakpoints: number[] = [];
  let text: string | undefined;
  for (const { id, trigger } of reached) {
    if (!trigger) continue;
    const frame = trigger.runsLua ? occasion.frame() : undefined;
    const ask = (): boolean | EcsError => trigger.fires(runtime, frame);
    const fires = trigger.runsLua ? host.run(ask, !log) : ask();
    if (fires instanceof EcsError) text = fires.message;
    if (fires === true && trigger.message) log?.(host.run(() => trigger.logLine(runtime, frame)));
    else if (fires) breakpoints.push(id);
  }
  host.tidy();
  return breakpoints.length > 0 ? { breakpoints, ...(text && { text }) } : undefined;
}
