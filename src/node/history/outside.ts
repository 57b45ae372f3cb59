// All that passes between a run and what lies outside it, apart from a player's actions. A run that is repeated asks
// and tells the same things in the same order. So it is given the answers of the first time, and nothing that it has
// told once is told again.
import { type Clocks, realClocks } from "../../lua/clocks.js";
import type { SaveSlots } from "../../scripting/save-slots.js";

const MOST_ANSWERS = 2_000_000;
/** In place of a save that the run itself wrote. */
const OWN = Symbol("its own save");

/** One kind of exchange: how far the run has come in it, and how far it ever came. */
class Track {
  at = 0;
  furthest = 0;
  readonly answers: unknown[] = [];
}

export class Outside {
  /** Whether it has more answers than it can keep. */
  overflowed = false;
  readClock = false;
  /** While it is set, what is saved stays in memory. */
  rehearsing = false;
  private readonly real = realClocks();
  private readonly tracks = new Map<string, Track>();
  /** Set while a debugger's own code runs, which is no part of the run. */
  private guest: { readonly silent: boolean } | undefined = undefined;

  readonly clocks: Clocks = { elapsed: () => this.read("elapsed"), date: () => this.read("date") };

  /** While `abandoned` holds, nothing gets out and nothing is kept. */
  constructor(private readonly abandoned: () => boolean) {}

  /** Counts one more message of this kind, and returns whether the run has never come so far. */
  isNews(kind: string): boolean {
    if (this.guest || this.abandoned()) return !this.guest?.silent && !this.abandoned();
    const track = this.track(kind);
    if (++track.at <= track.furthest) return false;
    track.furthest = track.at;
    return true;
  }

  /** For one world. */
  slots(real: SaveSlots): SaveSlots {
    const written = new Map<string, string>();
    let lastFound: string | undefined;
    return {
      read: (slot) => {
        const found = this.answer(`read ${slot}`, () => {
          if (this.rehearsing && written.has(slot)) return OWN;
          const save = real.read(slot);
          if (save === written.get(slot)) return OWN;
          // A game may load one save at every death, and a copy of each would add up.
          if (save !== lastFound) lastFound = save;
          return lastFound;
        });
        return found === OWN ? written.get(slot) : found;
      },
      write: (slot, save) => {
        if (this.abandoned()) return;
        this.answer("write", () => this.rehearsing || this.guest?.silent || real.write(slot, save));
        written.set(slot, save);
      },
    };
  }

  /** Runs code whose exchanges are neither kept nor counted. */
  asGuest<Result>(work: () => Result, silent: boolean): Result {
    const outer = this.guest;
    this.guest = { silent };
    try {
      return work();
    } finally {
      this.guest = outer;
    }
  }

  /** For a run that starts again. If its code is new, so is all that it tells. */
  rewind(newCode: boolean): void {
    for (const track of this.tracks.values()) {
      track.at = 0;
      if (newCode) track.furthest = 0;
    }
  }

  /** Forgets what came after the present moment. */
  cut(): void {
    for (const track of this.tracks.values()) {
      track.furthest = track.at;
      track.answers.splice(track.at);
    }
  }

  private read(clock: keyof Clocks): number {
    this.readClock ||= !this.guest;
    return this.answer(clock, this.real[clock]);
  }

  /** What `ask` gave or threw at this point of the run. It is called only the first time. */
  private answer<Answer>(kind: string, ask: () => Answer): Answer {
    if (this.guest || this.abandoned()) return ask();
    const track = this.track(kind);
    const { answers } = track;
    this.overflowed ||= track.at >= MOST_ANSWERS;
    if (track.at >= MOST_ANSWERS) return ask();
    try {
      if (track.at === answers.length) answers.push(ask());
    } catch (refusal) {
      answers.push(refusal);
    }
    const answer = answers[track.at++];
    if (answer instanceof Error) throw answer;
    return answer as Answer;
  }

  private track(kind: string): Track {
    const track = this.tracks.get(kind) ?? new Track();
    if (track.at === 0) this.tracks.set(kind, track);
    return track;
  }
}
