// Names a moment of a run so that a replay can find it again.
//
// A *turn* is the start-up, one tick, or one action of a player. Within a turn things happen that have a key: a point
// is reached, a watched field changes, an error is raised. Only what is armed can be counted, so a position is a
// chain of legs, each "the nth time that this happens after the last leg", with a leg wherever the arming changed.

export interface Position {
  readonly turn: number;
  readonly legs: readonly { readonly key: string; readonly count: number }[];
}

/** The key of a turn's end. */
export const REST = "rest";

/** Keeps the present position. */
export class Odometer {
  turn = 0;
  /** Whether the arming changed at a moment that has no key, so that the rest of this turn has no position. */
  lost = false;
  private legs: Position["legs"] = [];
  private readonly counts = new Map<string, number>();
  private latest = REST;

  /** That of the last thing noted. */
  get position(): Position {
    const { turn, legs, latest: key } = this;
    if (key === REST) return { turn, legs: [{ key, count: 1 }] };
    const count = this.counts.get(key);
    return { turn, legs: count === undefined ? legs : [...legs, { key, count }] };
  }

  note(key: string): void {
    this.latest = key;
    this.counts.set(key, (this.counts.get(key) ?? 0) + 1);
    if (key === REST) this.lost = false;
  }

  /** Counts afresh from the last thing noted. Call it before the arming changes. */
  endLeg(): void {
    this.legs = this.position.legs;
    this.counts.clear();
  }

  startTurn(turn: number): void {
    this.turn = turn;
    this.lost = false;
    this.legs = [];
    if (this.counts.size > 0) this.counts.clear();
  }
}

/** Waits for a position, from the start of its turn. The keys of its legs must be armed. */
export class Follower {
  private leg = 0;
  private count = 0;

  constructor(
    readonly position: Position,
    readonly arrive: () => void,
  ) {}

  note(key: string): void {
    const { legs } = this.position;
    if (key !== legs[this.leg]?.key || ++this.count < legs[this.leg].count) return;
    this.count = 0;
    if (++this.leg === legs.length) this.arrive();
  }
}
