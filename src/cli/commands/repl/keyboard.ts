import { constants, openSync, readSync } from "node:fs";

const CTRL_C = 3;
const POLL_MS = 50;

/** Sees Ctrl-C while Lua holds up the event loop, through which a key would otherwise have to come. */
export class Keyboard {
  private readonly device: number | undefined;
  private readonly buffer = Buffer.alloc(4096);
  private polled = 0;

  constructor() {
    try {
      this.device = openSync("/dev/tty", constants.O_RDONLY | constants.O_NONBLOCK);
    } catch {
      // Without it, an endless loop still ends at the instruction limit.
      this.device = undefined;
    }
  }

  /** Whether Ctrl-C has been pressed. Other keys are handed to stdin's readers, as if they came now. */
  poll(): boolean {
    if (this.device === undefined || performance.now() - this.polled < POLL_MS) return false;
    this.polled = performance.now();
    try {
      const typed = Buffer.from(this.buffer.subarray(0, readSync(this.device, this.buffer)));
      if (typed.includes(CTRL_C)) return true;
      setImmediate(() => process.stdin.emit("data", typed));
    } catch {
      // Nothing was typed.
    }
    return false;
  }
}
