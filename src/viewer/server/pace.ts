import type { Session } from "../../node/session.js";

const WINDOW_MS = 1000;
/** A world that makes this share of its ticks keeps up, but for the timer's jitter. */
const KEEPING_UP = 0.9;

/** Measures how fast a run really goes. */
export class Pace {
  /** Game seconds for each real second, while that is less than is wanted. */
  reached: number | undefined;
  private since = { at: 0, ticks: 0, wanted: 0 };

  constructor(private readonly session: Session) {
    session.on("afterTick", () => this.measure());
  }

  /** The viewer's speed times the game's own. */
  get wanted(): number {
    const { paused, speed, runtime } = this.session;
    return paused || runtime.world.paused ? 0 : speed * runtime.world.timeScale;
  }

  /** Starts afresh if the wanted pace has changed. Call it also while no ticks run. */
  notice(): void {
    if (this.wanted === this.since.wanted) return;
    this.since = { at: performance.now(), ticks: this.session.ticks, wanted: this.wanted };
    this.reached = undefined;
  }

  private measure(): void {
    this.notice();
    const [now, { ticks, runtime }, { wanted }] = [performance.now(), this.session, this.since];
    if (now - this.since.at < WINDOW_MS) return;
    const reached = ((ticks - this.since.ticks) * runtime.world.dt * 1000) / (now - this.since.at);
    this.reached = reached < wanted * KEEPING_UP ? Number(reached.toPrecision(2)) : undefined;
    this.since = { at: now, ticks, wanted };
  }
}
