import { EcsError } from "../../core/errors.js";
import { type Action, prepare } from "../../engine/recording/actions.js";
import type { Recorder } from "../../node/recording/recorder.js";
import type { Session } from "../../node/session.js";
import { keyName } from "../../scripting/input.js";
import type { Triple } from "../../stage/picture.js";
import type { Edit, Status } from "../protocol.js";
import { editAction } from "./edits.js";

/** More than a keyboard can hold down. */
const MOST_HELD_KEYS = 64;

/** The one way from the tabs into the world. Sockets are only heard between ticks, so nothing needs to wait. */
export class Player {
  /** The tabs that hold each key down. */
  private readonly holders = new Map<string, Set<object>>();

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

  /** Throws an EcsError for a key that the engine has no name for. */
  key(tab: object, given: string, down: boolean): void {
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

  releaseKeys(tab: object): void {
    for (const key of [...this.holders.keys()]) this.key(tab, key, false);
  }

  click(entity: number, [x, y, z]: Triple): void {
    const { world } = this.session.runtime;
    const id = world.isAlive(entity) ? world.idOf(entity) : null;
    // Adding zero turns -0, which JSON cannot keep, into 0.
    this.tryAct({ type: "click", id, point: [x + 0, y + 0, z + 0] });
  }

  /** Throws an EcsError that says why an edit is refused. */
  edit(edit: Edit): void {
    if (this.replaying) throw new EcsError("a replay cannot be edited");
    this.act(editAction(this.session.runtime.world, edit));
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
