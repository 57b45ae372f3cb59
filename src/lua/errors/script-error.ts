import { EcsError } from "../../core/errors.js";

export interface ScriptErrorDetails {
  file?: string;
  line?: number;
  sourceLine?: string;
  traceback?: string;
}

/** An error in a script. Its message is "file:line: text". */
export class ScriptError extends EcsError {
  override name = "ScriptError";
  readonly file: string | undefined;
  readonly line: number | undefined;
  /** The text of that line. */
  readonly sourceLine: string | undefined;
  /** Lua's "stack traceback:" and one line for each call. Empty when no Lua was running. */
  readonly traceback: string;

  constructor(message: string, details: ScriptErrorDetails = {}) {
    super(message);
    this.file = details.file;
    this.line = details.line;
    this.sourceLine = details.sourceLine;
    this.traceback = details.traceback ?? "";
  }
}
