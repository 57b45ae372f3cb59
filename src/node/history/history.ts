// A run follows from its files and from what reached it from outside. The history keeps the second, so any earlier
// moment can be had again by making the world afresh and running it there. No world is ever copied.
import { EcsError, orElse } from "../../core/errors.js";
import { type Action, prepare } from "../../engine/recording/actions.js";
import { ProjectChanges } from "../../engine/reload/project-changes.js";
import type { Runtime } from "../../engine/runtime.js";
import type { Session } from "../session.js";
import { type Landmark, landmarkOf, redirected } from "./landmarks.js";
import { Outside } from "./outside.js";

/** Running at full speed to a tick. */
export interface Journey {
  /** Only "catch up" runs other code than the first time. The debugger ends a "search" itself, inside a tick. */
  readonly purpose: "visit" | "search" | "catch up";
  readonly goal: number;
}

interface Deed {
  /** It comes after this tick. */
  readonly tick: number;
  action: Action;
  readonly landmark: Landmark | undefined;
}

export class History {
  /** The ticks since the script started, whatever loads and `world.paused` did to the world's own count. */
  tick = 0;
  /** The last tick that is known. */
  furthest = 0;
  journey: Journey | undefined = undefined;
  /** Whether a restart replays the input so far. */
  catchUp = false;
  /** Whether the world has had a reload, which no replay can follow. */
  reloaded = false;
  readonly outside: Outside;
  private readonly deeds: Deed[] = [];
  /** How many of the deeds this world has had. */
  private done = 0;
  /** The session's count of ticks when the script started. */
  private origin = 0;
  private rewinding = false;
  /** The goal of a catch-up that has not got there. */
  private owed: number | undefined = undefined;
  private refused = 0;

  /** The first call starts it, and must come before the run starts. */
  static of(session: Session): History {
    session.history ??= new History(session);
    return session.history;
  }

  private constructor(private readonly session: Session) {
    this.outside = new Outside(() => session.abandoned);
    session.prependListener("runtime", (runtime) => this.begin(runtime));
    session.prependListener("beforeTick", () => {
      this.furthest = Math.max(this.furthest, ++this.tick);
    });
    session.on("started", () => this.betweenTicks()).on("afterTick", () => this.betweenTicks());
    session.on("reloading", () => {
      this.reloaded = true;
    });
  }

  /** Whether the run has been further than it is. */
  get inPast(): boolean {
    return this.tick < this.furthest || this.done < this.deeds.length;
  }

  /** From 0 to 1, during a journey. */
  get progress(): number | undefined {
    return this.journey && (this.session.abandoned ? 0 : Math.min(this.tick / Math.max(this.journey.goal, 1), 1));
  }

  /** Why a replay would give another world, as far as that is known without reading files. */
  get obstacle(): string | undefined {
    if (this.reloaded) return "a file was reloaded during this run, and a replay cannot follow that";
    return this.outside.overflowed ? "the script has read the real clock too often for a replay to follow" : undefined;
  }

  /** Keeps what a player is about to do. */
  note(action: Action): void {
    this.branch();
    this.deeds.push({ tick: this.tick, action, landmark: landmarkOf(this.session.runtime.world, action) });
    this.done++;
    this.session.emit("beforeAction");
  }

  /** Makes the present the furthest moment, for a run that is to go on otherwise than it did. */
  branch(): void {
    this.furthest = this.tick;
    this.deeds.splice(this.done);
    this.outside.cut();
  }

  /** What lets go of the keys and sticks that the past has left held. */
  releases(): Action[] {
    const held = new Map<string, Action>();
    for (const { action } of this.deeds.slice(0, this.done)) {
      if (action.type === "press") held.set(action.key, { type: "release", key: action.key });
      else if (action.type === "release") held.delete(action.key);
      else if (action.type === "axis" && action.value === 0) held.delete(action.axis);
      else if (action.type === "axis") held.set(action.axis, { ...action, value: 0 });
    }
    return [...held.values()];
  }

  /** Throws an EcsError that says why the run cannot go back, if it cannot. */
  checkRepeatable(): void {
    const edited = (): boolean => orElse(() => new ProjectChanges(this.session.runtime).anyFresh, true);
    const obstacle = this.obstacle ?? (edited() ? "a file has changed since this run read it" : undefined);
    if (obstacle !== undefined) throw new EcsError(`cannot go back: ${obstacle}`);
  }

  /** Sets out for the end of a tick. Throws an EcsError if that would not be exact. */
  visit(tick: number): void {
    if (this.journey && this.journey.purpose !== "visit") return;
    const goal = Math.min(tick, this.furthest);
    if (goal === this.tick && !this.session.abandoned) return void this.arrive();
    if (!this.session.abandoned) this.checkRepeatable();
    this.journey = { purpose: "visit", goal };
    if (goal < this.tick) this.rewind();
  }

  /** Sets out from the start, and goes on until `arrive`. */
  search(goal: number): void {
    this.journey = { purpose: "search", goal };
    this.rewind();
  }

  arrive(): void {
    if (!this.journey) return;
    this.journey = undefined;
    this.outside.rehearsing = false;
    this.session.runtime.display.sounds.recent.length = 0;
  }

  private rewind(): void {
    this.rewinding = true;
    this.session.rewind();
  }

  private begin({ vm }: Runtime): void {
    const { session, outside } = this;
    const goal = this.owed ?? (this.journey?.purpose === "visit" ? this.journey.goal : this.tick);
    const restarted = !this.rewinding || this.reloaded;
    const catchesUp = restarted && this.catchUp && goal + this.done > 0;
    this.tick = this.done = this.refused = 0;
    this.rewinding = this.reloaded = false;
    this.owed = catchesUp ? goal : undefined;
    outside.rehearsing = catchesUp;
    outside.rewind(restarted);
    if (restarted) this.journey = catchesUp ? { purpose: "catch up", goal } : undefined;
    if (this.journey) session.ticks = this.origin;
    else {
      this.origin = session.ticks;
      outside.overflowed = outside.readClock = false;
      this.branch();
    }
    vm.clocks = outside.clocks;
  }

  private betweenTicks(): void {
    const { session, deeds } = this;
    while (this.done < deeds.length && deeds[this.done].tick <= this.tick && !session.stalled)
      this.repeat(deeds[this.done++]);
    const { journey } = this;
    if (!journey || session.abandoned || journey.purpose === "search") return;
    if (this.tick < journey.goal && !session.stalled) return;
    this.arrive();
    if (journey.purpose === "catch up") this.endCatchUp(journey.goal);
  }

  private repeat(deed: Deed): void {
    const { session } = this;
    const catchingUp = this.journey?.purpose === "catch up";
    if (catchingUp) deed.action = redirected(session.runtime.world, deed.action, deed.landmark);
    let carryOut: () => void;
    try {
      carryOut = prepare(session.runtime, deed.action);
    } catch (error) {
      if (!(error instanceof EcsError)) throw error;
      const { action, tick } = deed;
      if (catchingUp && this.refused++ === 0)
        session.notice(`warning: the ${action.type} at tick ${tick} does not fit the new code: ${error.message}`);
      return;
    }
    session.emit("beforeAction");
    carryOut();
  }

  private endCatchUp(goal: number): void {
    if (this.tick < goal) {
      this.session.notice(`the new code ended at tick ${this.tick}; the next save will catch up to tick ${goal}`);
      return;
    }
    this.owed = undefined;
    this.branch();
    this.session.notice(`caught up to tick ${goal}`);
  }
}
