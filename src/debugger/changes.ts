import type { History } from "../node/history/history.js";
import { Follower, type Position } from "./tracing/position.js";

interface Change {
  readonly position: Position;
  readonly redo: () => void;
  /** False for a call from the console that left no trace which could be found. */
  readonly altered: boolean;
}

/** What the editor has done to the run, oldest first. A replay does it again at the same moments. */
export class Changes {
  /** Whether one was made at a moment that has no position. */
  anyLost = false;
  private readonly all: Change[] = [];
  /** How many of them this world has had. */
  private made = 0;

  constructor(private readonly history: History) {}

  add(position: Position | undefined, redo: () => void, altered: boolean): void {
    if (position) this.made = this.all.push({ position, redo, altered });
    else this.anyLost ||= altered;
    if (altered) this.history.branch();
  }

  /** For a new world, which either repeats the last or has nothing to do with it. */
  startOver(repeats: boolean): void {
    this.made = 0;
    if (repeats) return;
    this.all.length = 0;
    this.anyLost = false;
  }

  /** A replay has ended. The changes that it did not reach are undone, and so is what came of them. */
  dropFuture(): void {
    if (this.made < this.all.length && this.all.splice(this.made).some(({ altered }) => altered)) this.history.branch();
  }

  followers(turn: number, perform: (redo: () => void, altered: boolean) => void): Follower[] {
    const due = this.all.slice(this.made).filter(({ position }) => position.turn === turn);
    return due.map(
      ({ position, redo, altered }) =>
        new Follower(position, () => {
          this.made++;
          perform(redo, altered);
        }),
    );
  }
}
