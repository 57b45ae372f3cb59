import { EcsError } from "../../core/errors.js";
import { type Action, prepare } from "../../engine/recording/actions.js";
import type { History } from "../../node/history/history.js";
import type { Recorder } from "../../node/recording/recorder.js";
import type { Session } from "../../node/session.js";
import { keyName } from "../../play/keys.js";
import type { Gesture } from "../../stage/picture.js";
import { actionOf } from "../../stage/writing/gestures.js";
import type { Edit, Status } from "../protocol.js";
import { editAction } from "./edits.js";

/** More than a keyboard can hold down. */
const MOST_HELD_KEYS = 64;

/** The one way from the tabs into the world. Sockets are only heard between ticks, so nothing needs to wait. */
export class Player {
  /** The tabs that hold each key down. */
  private readonly holders = new Map<string, Set<object>>();
  /** The tab that tilts each axis. */
  private readonly sticks = new Map<string, object | undefined>();
  /** Whether the world was brought here by a replay, which may have left keys down that no tab holds. */
  private replayed = false;
  private takesOverOnArrival = false;

  constructor(
    private readonly session: Session,
    private readonly history: History,
    private readonly recorder: Recorder | undefined,
    private readonly replaying: boolean,
  ) {
    session.on("runtime", () => {
      this.holders.clear();
      this.replayed = history.journey !== undefined;
    });
    session.on("afterTick", () => {
      if (!history.journey && !session.paused && (this.takesOverOnArrival || !history.inPast)) this.takeOver();
    });
  }

  get mode(): Status["mode"] {
    return this.replaying ? "replay" : this.recorder?.recording ? "recording" : "live";
  }

  /** Throws an EcsError for a key that the engine has no name for, or a button that is gone. */
  gesture(tab: object, gesture: Gesture): void {
    // Looking round the past must not change it. Only a press in a running game says that the player is back.
    const presses = gesture.type === "button" || (gesture.type === "key" && gesture.down);
    if (this.history.journey || (this.history.inPast && (this.session.paused || !presses))) return;
    this.takeOver();
    if (gesture.type === "axis") this.sticks.set(gesture.axis, gesture.value === 0 ? undefined : tab);
    if (gesture.type === "key") this.key(tab, gesture.key, gesture.down);
    else this.tryAct(actionOf(this.session.runtime.world, gesture));
  }

  /** From here on the run is played afresh, and what followed this moment before is forgotten. */
  takeOver(): void {
    const { history } = this;
    if (this.replaying || !this.replayed || history.journey?.purpose === "catch up") return;
    if (history.journey) {
      this.takesOverOnArrival = true;
      return;
    }
    this.replayed = this.takesOverOnArrival = false;
    history.branch();
    for (const action of history.releases()) this.tryAct(action);
  }

  /** Lets go of the keys and sticks that a tab holds. */
  letGo(tab: object): void {
    for (const key of [...this.holders.keys()]) this.key(tab, key, false);
    for (const [axis, holder] of this.sticks) if (holder === tab) this.gesture(tab, { type: "axis", axis, value: 0 });
  }

  /** Throws an EcsError that says why an edit is refused. */
  edit(edit: Edit): void {
    if (this.replaying) throw new EcsError("a replay cannot be edited");
    if (this.history.journey) throw new EcsError("the run is still replaying");
    this.act(editAction(this.session.runtime.world, edit));
  }

  private key(tab: object, given: string, down: boolean): void {
    const key = keyName(given);
    const holders = this.holders.get(key);
    if (down && holders) holders.add(tab);
    else if (down && this.holders.size < MOST_HELD_KEYS) {
      this.holders.set(key, new Set([tab]));
      this.tryAct({ type: "press", key });
    } else if (holders?.delete(tab) && holders.size === 0) {
      this.holders.delete(key);
      this.tryAct({ type: "release", key });
    }
  }

  private tryAct(action: Action): void {
    if (!this.replaying && !this.session.runtime.stopped) this.act(action);
  }

  private act(action: Action): void {
    if (this.session.ending) return;
    const carryOut = prepare(this.session.runtime, action);
    this.history.note(action);
    if (this.recorder) this.recorder.record(action, carryOut);
    else carryOut();
  }
}
