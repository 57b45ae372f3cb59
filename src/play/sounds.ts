import { checkOptions } from "../core/arguments.js";
import type { Entity } from "../core/entities/entity-table.js";
import { EcsError, messageOf } from "../core/errors.js";
import { checkNumber, checkVec3 } from "../core/schema/check.js";
import { describeValue } from "../core/values/data.js";
import type { Vec3, Vec3Like } from "../core/values/vec3.js";

export interface SoundOptions {
  /** Where in the world it comes from. */
  readonly at?: Vec3Like;
  readonly volume?: number;
  /** 2 is an octave up, and twice as fast. */
  readonly pitch?: number;
}

/** @internal One call of `playSound`. */
export interface Played {
  /** Counts from 1, so that a page can tell which it has heard. */
  readonly serial: number;
  readonly file: string;
  readonly at: Vec3 | undefined;
  readonly volume: number;
  readonly pitch: number;
}

/** More than anyone can hear at once. */
const KEPT = 32;

export function parseSoundFile(file: unknown): string {
  if (typeof file === "string" && /\.(wav|ogg|mp3)$/i.test(file)) return file;
  throw new Error(`must be a .wav, .ogg or .mp3 file, got ${describeValue(file)}`);
}

/** @internal The sounds that were started. With no page to play them, they are only counted. */
export class Sounds {
  readonly recent: Played[] = [];
  /** How often each `sound` component was switched on again, which a page may not see between two of its looks. */
  readonly restarts = new Map<Entity, number>();

  /** Checks a call, and returns what carries it out. */
  prepare(file: string, options: SoundOptions): () => void {
    try {
      parseSoundFile(file);
    } catch (error) {
      throw new EcsError(`the sound to play ${messageOf(error)}`);
    }
    checkOptions("playSound", { ...options, at: undefined }, { at: "a list", volume: "a number", pitch: "a number" });
    const at = options.at === undefined ? undefined : checkVec3("'at' of playSound", options.at);
    const volume = checkNumber("'volume' of playSound", options.volume ?? 1, 0);
    const pitch = checkNumber("'pitch' of playSound", options.pitch ?? 1, 0.01, 100);
    return () => {
      const serial = (this.recent.at(-1)?.serial ?? 0) + 1;
      if (this.recent.push({ serial, file, at, volume, pitch }) > KEPT) this.recent.shift();
    };
  }
}
