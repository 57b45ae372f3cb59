import { fstatSync, writeSync } from "node:fs";
import { createRequire } from "node:module";
import { codeOf } from "../../node/files/failure.js";
import { pause } from "../../node/files/pause.js";

const RETRY_MS = 2;

/** Where a terminal's bytes go. */
export type Outlet = Pick<Channel, "isTerminal" | "failure" | "write">;

/** stdout or stderr, written to at once: a slow reader holds the writer up, where a stream would queue without end. */
export class Channel {
  readonly isTerminal: boolean;
  /** What the first failed write threw. Nothing is written after it. */
  failure: unknown = undefined;

  constructor(private readonly descriptor: 1 | 2) {
    // node:tty takes a while to load, and only a device can be a terminal.
    this.isTerminal =
      fstatSync(descriptor).isCharacterDevice() && createRequire(import.meta.url)("node:tty").isatty(descriptor);
  }

  write(bytes: Uint8Array): void {
    // A Windows console shows UTF-8 properly only through Node's stream.
    if (this.isTerminal && process.platform === "win32") {
      (this.descriptor === 1 ? process.stdout : process.stderr).write(bytes);
      return;
    }
    for (let done = 0; done < bytes.length && this.failure === undefined; ) {
      try {
        done += writeSync(this.descriptor, bytes, done, Math.min(bytes.length - done, 2 ** 30));
      } catch (error) {
        if (codeOf(error) === "EAGAIN") pause(RETRY_MS);
        else this.failure = error;
      }
    }
  }
}
