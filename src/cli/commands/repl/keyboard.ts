import { constants, openSync, readSync } from "node:fs";

const CTRL_C = 3;
const POLL_MS = 50;

/** Sees Ctrl-C while Lua holds up the event loop, through which a key would otherwise have to come. */
export class Keyboard {
  private readonly device: number | undefined;
  private readonly buffer = Buffer.alloc(4096);
  private typedAhead: Buffer[] = [];
  private polled = 0;

  constructor() {
    try {
      this.device = openSync("/dev/tty", constants.O_RDONLY | constants.O_NONBLOCK);
    } catch {
      // Without it, an endless loop still ends at the instruction limit.
      this.device = undefined;
    }
  }

  /** Whether Ctrl-C has been pressed. Keys that it does not drop go to stdin's readers once Lua lets them. */
  poll(): boolean {
    if (this.device === undefined || performance.now() - this.polled < POLL_MS) return false;
    this.polled = performance.now();
    try {
      const typed = Buffer.from(this.buffer.subarray(0, readSync(this.device, this.buffer)));
      if (typed.includes(CTRL_C)) {
        this.typedAhead = [];
        return true;
      }
      this.typedAhead.push(typed);
      setImmediate(() => process.stdin.emit("data", Buffer.concat(this.typedAhead.splice(0))));
    } catch {
      // Nothing was typed.
    }
    return false;
  }
}
