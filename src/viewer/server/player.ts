import { EcsError } from "../../core/errors.js";
import { type Action, prepare } from "../../engine/recording/actions.js";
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

  constructor(
    private readonly session: Session,
    private readonly recorder: Recorder | undefined,
    private readonly replaying: boolean,
  ) {
    session.on("runtime", () => this.holders.clear());
  }

  get mode(): Status["mode"] {
    return this.replaying ? "replay" : this.recorder?.recording ? "recording" : "live";
  }

  /** Throws an EcsError for a key that the engine has no name for, or a button that is gone. */
  gesture(tab: object, gesture: Gesture): void {
    if (gesture.type === "axis") this.sticks.set(gesture.axis, gesture.value === 0 ? undefined : tab);
    if (gesture.type === "key") this.key(tab, gesture.key, gesture.down);
    else this.tryAct(actionOf(this.session.runtime.world, gesture));
  }

  /** Lets go of the keys and sticks that a tab holds. */
  letGo(tab: object): void {
    for (const key of [...this.holders.keys()]) this.key(tab, key, false);
    for (const [axis, holder] of this.sticks) if (holder === tab) this.gesture(tab, { type: "axis", axis, value: 0 });
  }

  /** Throws an EcsError that says why an edit is refused. */
  edit(edit: Edit): void {
    if (this.replaying) throw new EcsError("a replay cannot be edited");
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
    if (this.recorder) this.recorder.record(action, carryOut);
    else carryOut();
  }
}
