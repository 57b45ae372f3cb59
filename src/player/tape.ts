import { sha256 } from "@noble/hashes/sha2.js";
import { bytesToHex, utf8ToBytes } from "@noble/hashes/utils.js";
import { orElse } from "../core/errors.js";
import type { World } from "../core/world.js";
import type { Action } from "../engine/recording/actions.js";
import { entryLine, headerLine, type Note, type Settings } from "../engine/recording/format.js";
import { saveWorld } from "../snapshot/index.js";

/** About three hours of a pointer that never rests. */
const LONGEST = 64 * 2 ** 20;

/** The recording of a game in a page, kept in memory in case the player is asked for it. */
export class Tape {
  /** Those that the run has begun. */
  ticks = 0;
  private readonly lines: string[];
  private readonly files = new Set<string>();
  private length = 0;
  private closed = false;

  constructor(settings: Settings) {
    this.lines = [headerLine(settings)];
  }

  write(entry: Action | Note): void {
    if (this.closed || (entry.type === "file" && this.files.has(entry.name))) return;
    if (entry.type === "file") this.files.add(entry.name);
    const line = entryLine(this.ticks, entry);
    this.length += line.length;
    this.lines.push(line);
  }

  /** Between two ticks. A recording that has grown too long ends there, and still replays. */
  closeIfFull(world: World): void {
    if (this.closed || this.length < LONGEST) return;
    this.lines.push(this.endLine(world));
    this.closed = true;
  }

  /** All so far, as a whole recording. */
  text(world: World): string {
    return this.lines.join("") + (this.closed ? "" : this.endLine(world));
  }

  private endLine(world: World): string {
    const hash = orElse(() => bytesToHex(sha256(utf8ToBytes(saveWorld(world)))), null);
    return entryLine(this.ticks, { type: "end", cause: "finished", sha256: hash });
  }
}
