import type { ScriptError } from "../lua/errors/script-error.js";

/** Turns the bytes that a script writes into lines. */
export class LineWriter {
  private readonly decoder = new TextDecoder("utf-8", { ignoreBOM: true });
  private partial = "";

  constructor(private readonly onLine: (line: string) => void) {}

  write(bytes: Uint8Array): void {
    const lines = this.decoder.decode(bytes, { stream: true }).split("\n");
    lines[0] = this.partial + lines[0];
    this.partial = lines.pop() ?? "";
    for (const line of lines) this.onLine(line);
  }

  /** Hands over a last line that has no line break. */
  flush(): void {
    if (this.partial !== "") this.write(Uint8Array.of(10));
  }
}

/** The message, the source line and the Lua traceback. */
export function formatError({ message, line, sourceLine, traceback }: ScriptError): string {
  const quoted = sourceLine?.trim() ? `  ${line} | ${sourceLine.trim()}` : "";
  return [message, quoted, traceback].filter((part) => part !== "").join("\n");
}

/** Entity ids, addresses and every number but a line's. */
const VARYING = /entity "(?:[^"\\]|\\.)*"|entity \d+|0x[\da-f]+|(?<![\w:])-?\d+(?:\.\d+)?(?:e[-+]?\d+)?|(?<=_)\d+/g;

/** What messages have in common that tell of the same fault. */
export function kindOfMessage(message: string): string {
  return message.replace(VARYING, "#");
}
