import { EcsError, messageOf } from "../../core/errors.js";
import { LIMITS } from "../../core/limits.js";
import { prepare } from "../../engine/recording/actions.js";
import { type Entry, isAction, parseRecording, type Settings } from "../../engine/recording/format.js";
import { otherRelease } from "../../engine/recording/release.js";
import { replayedSlots } from "../../engine/recording/slots.js";
import type { SaveSlots } from "../../scripting/save-slots.js";
import { writeVersion1 } from "../../snapshot/version-1.js";
import { FileError } from "../files/failure.js";
import { readText } from "../files/read.js";
import type { Ending, Session } from "../session.js";
import { type FingerprintedProject, worldFingerprint } from "./fingerprints.js";
import { runtimeName } from "./runtime-name.js";

/** Plays a recording into a run, and says so wherever the run departs from it. */
export class Replayer {
  readonly settings: Settings;
  /** Where the recording ends. */
  readonly ticks: number;
  private readonly entries: readonly Entry[];

  constructor(readonly path: string) {
    const content = readText(path, path, LIMITS.saveBytes);
    try {
      ({ settings: this.settings, entries: this.entries } = parseRecording(content));
    } catch (error) {
      throw new FileError(`cannot replay ${path}: ${messageOf(error)}`);
    }
    this.ticks = this.entries.at(-1)?.tick ?? 0;
  }

  slots(): SaveSlots {
    return replayedSlots(this.entries);
  }

  follow(session: Session, project: FingerprintedProject): void {
    const warn = (text: string): void => session.notice(`warning: ${text}`);
    const last = this.entries.at(-1);
    session.once("runtime", () => {
      if (last?.type !== "end")
        warn(`${this.path} was cut short, as by a crash; the replay ends at tick ${this.ticks}`);
      else if (last.cause === "interrupted" && !this.settings.bail) {
        warn(`the recorded run was stopped part way through tick ${last.tick}; the replay finishes that tick`);
      }
    });
    if ((this.settings.saveVersion ?? 1) === 1) session.on("runtime", ({ world }) => writeVersion1(world));
    this.playActions(session, warn);
    this.compareFiles(session, project, warn);
    // A run that was reloaded went on, so its world is from before `sig_ending`.
    session.on(last?.type === "end" && last.cause === "reloaded" ? "ending" : "ended", (ending: Ending) => {
      if (last?.type !== "end" || last.sha256 === null || ending === "broken") return;
      const stoppedEarly = session.ticks < this.ticks && (ending === "stopped" || ending === "done");
      if (stoppedEarly || worldFingerprint(session.runtime) === last.sha256) return;
      warn(`the replay ended with another world than the recorded run: ${this.likelyCause()}`);
    });
  }

  private likelyCause(): string {
    const release = otherRelease(this.settings.release);
    const usual = release
      ? `${release} made the recording, and a result may have been corrected between the two; or a file has changed, or a script reads the real clock`
      : "a file or ecs-run has changed, or a script reads the real clock";
    const { runtime = runtimeName(), edition = 1 } = this.settings;
    if (runtime === runtimeName()) return usual;
    const moved = `it was recorded on ${runtime}, and this is ${runtimeName()}`;
    if (edition > 1) return `${usual} (${moved}, which should make no difference)`;
    return `${moved}, whose maths may differ in edition 1 but not in edition 2. Or else ${usual}`;
  }

  private playActions(session: Session, warn: (text: string) => void): void {
    const actions = this.entries.filter(isAction);
    let next = 0;
    let origin = 0;
    session.on("runtime", () => {
      next = 0;
      origin = session.ticks;
    });
    const playDue = (): void => {
      while (next < actions.length && actions[next].tick <= session.ticks - origin && !session.runtime.stopped) {
        const action = actions[next++];
        try {
          prepare(session.runtime, action)();
        } catch (error) {
          if (!(error instanceof EcsError)) throw error;
          warn(`the ${action.type} recorded at tick ${action.tick} cannot be repeated: ${error.message}`);
        }
      }
    };
    session.on("started", playDue).on("afterTick", playDue);
    session.pending.add(() => next < actions.length);
  }

  private compareFiles(session: Session, project: FingerprintedProject, warn: (text: string) => void): void {
    const files = this.entries.filter((entry) => entry.type === "file");
    const recorded = new Map(files.map(({ name, sha256 }) => [name, sha256]));
    const seen = new Set<string>();
    const differs = (name: string, how: string): void => warn(`${name} ${how}, so the replay may differ`);
    project.onRead = (name, sha256) => {
      if (!seen.has(name) && recorded.get(name) !== sha256) {
        differs(name, recorded.has(name) ? "has changed since the recording" : "was not part of the recorded run");
      }
      seen.add(name);
    };
    session.on("started", () => {
      for (const { name, tick } of files) {
        if (tick === 0 && !seen.has(name)) differs(name, "was part of the recorded run but was not loaded");
      }
    });
  }
}
