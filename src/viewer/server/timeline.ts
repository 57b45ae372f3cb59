import { EcsError } from "../../core/errors.js";
import type { History } from "../../node/history/history.js";
import type { Session } from "../../node/session.js";
import type { TimelineStatus } from "../protocol.js";

/** Pauses the run and sets out for that tick, or says in the output why it cannot. */
export function visit(session: Session, history: History, tick: number): void {
  try {
    history.visit(tick);
    session.paused = true;
  } catch (error) {
    if (!(error instanceof EcsError)) throw error;
    session.notice(`warning: ${error.message}`);
  }
}

export function timelineOf(session: Session, history: History): TimelineStatus {
  const { journey, tick, furthest, progress, obstacle } = history;
  return {
    tick: journey?.goal ?? tick,
    furthest,
    progress,
    catchingUp: journey?.purpose === "catch up",
    catchUp: session.options.watch ? history.catchUp : undefined,
    obstacle: obstacle && `No going back: ${obstacle}`,
  };
}
