import { cannot, codeOf, type FileError } from "../../node/files/failure.js";
import { Channel, type Outlet } from "./channel.js";

const BUFFER_BYTES = 64 * 1024;
const LINE_FEED = 10;
const ERASE_LINE = "\r\x1b[K";
const READER_GONE = new Set(["EPIPE", "ECONNRESET", "ENOTCONN", "EOF"]);
const STYLES = { red: 31, dim: 2 } as const;

/** All that the command prints goes through one of these, which keeps stdout and stderr in order. */
export class Terminal {
  /** Called once if stdout takes no more: with an error, or with nothing if its reader has gone. */
  onClosed: (failure: FileError | undefined) => void;
  /** Whether anything was written to stdout. */
  printed = false;
  private readonly buffer = new Uint8Array(BUFFER_BYTES);
  private filled = 0;
  private flushQueued = false;
  private midLine = false;
  private statusShown = false;

  constructor(
    private readonly stdout: Outlet = new Channel(1),
    private readonly stderr: Outlet = new Channel(2),
  ) {
    this.onClosed = (failure) => {
      if (failure) this.note(failure.message);
      process.exit(failure ? 2 : process.exitCode);
    };
  }

  /** Whether a person is watching stderr. */
  get interactive(): boolean {
    return this.stderr.isTerminal;
  }

  /** Writes to stdout. */
  write(content: Uint8Array | string): void {
    const bytes = typeof content === "string" ? Buffer.from(content) : content;
    if (bytes.length === 0) return;
    this.printed = true;
    this.midLine = bytes[bytes.length - 1] !== LINE_FEED;
    if (this.filled + bytes.length > BUFFER_BYTES) this.flush();
    if (this.stdout.isTerminal || bytes.length > BUFFER_BYTES) {
      this.send(bytes);
      return;
    }
    this.buffer.set(bytes, this.filled);
    this.filled += bytes.length;
    if (this.flushQueued) return;
    this.flushQueued = true;
    setImmediate(() => {
      this.flushQueued = false;
      this.flush();
    });
  }

  /** Ends the line that stdout is in the middle of, if it is. */
  endLine(): void {
    if (this.midLine) this.write("\n");
  }

  /** Writes lines to stderr as they are. */
  error(text: string): void {
    this.flush();
    this.clearStatus();
    const lineBreak = this.sharesOpenLine ? "\n" : "";
    if (lineBreak) this.midLine = false;
    this.stderr.write(Buffer.from(`${lineBreak}${text}\n`));
  }

  /** Writes a line of the command's own to stderr. */
  note(text: string): void {
    this.error(`${this.styled("dim", "ecs-run:")} ${text}`);
  }

  /** Colours text that is meant for stderr. */
  styled(style: keyof typeof STYLES, text: string): string {
    return this.canRedraw && !process.env.NO_COLOR ? `\x1b[${STYLES[style]}m${text}\x1b[0m` : text;
  }

  /** Shows a line on a terminal until anything else is printed. */
  showStatus(text: string): void {
    if (!this.canRedraw || this.sharesOpenLine) return;
    this.stderr.write(Buffer.from(ERASE_LINE + text.slice(0, (process.stderr.columns || 80) - 1)));
    this.statusShown = true;
  }

  clearStatus(): void {
    if (this.statusShown) this.stderr.write(Buffer.from(ERASE_LINE));
    this.statusShown = false;
  }

  flush(): void {
    const bytes = this.buffer.subarray(0, this.filled);
    this.filled = 0;
    if (bytes.length > 0) this.send(bytes);
  }

  get canRedraw(): boolean {
    return this.interactive && process.env.TERM !== "dumb";
  }

  private get sharesOpenLine(): boolean {
    return this.midLine && this.stdout.isTerminal && this.interactive;
  }

  private send(bytes: Uint8Array): void {
    if (this.stdout.failure !== undefined) return;
    this.clearStatus();
    this.stdout.write(bytes);
    const { failure } = this.stdout;
    if (failure === undefined) return;
    this.onClosed(READER_GONE.has(codeOf(failure) ?? "") ? undefined : cannot("write to stdout", failure));
  }
}
