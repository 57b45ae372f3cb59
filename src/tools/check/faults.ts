import { BlueprintError } from "../../blueprints/index.js";
import { messageOf } from "../../core/errors.js";
import { splitPlace } from "../../lua/errors/places.js";
import { ScriptError } from "../../lua/errors/script-error.js";

export interface Fault {
  readonly file: string;
  /** None for a fault of the file as a whole. */
  readonly line: number | undefined;
  /** A warning does not stop the game. */
  readonly severity: "error" | "warning";
  readonly message: string;
}

export function faultText({ file, line, severity, message }: Fault): string {
  return `${file}${line === undefined ? "" : `:${line}`}: ${severity === "warning" ? "warning: " : ""}${message}`;
}

/** The faults found so far, each once. */
export class Faults {
  private readonly byText = new Map<string, Fault>();

  /** `place` is "file:line" or "file". */
  add(place: string, message: string, severity: Fault["severity"] = "error"): void {
    this.byText.set(`${place} ${message}`, { ...splitPlace(place), severity, message });
  }

  /** `fallback` is the place of an error that does not know its own. */
  addError(error: unknown, fallback: string): void {
    let place = error instanceof BlueprintError ? error.place : undefined;
    if (error instanceof ScriptError && error.file) place = error.file + (error.line ? `:${error.line}` : "");
    const message = messageOf(error);
    this.add(place ?? fallback, message.startsWith(`${place}: `) ? message.slice(`${place}: `.length) : message);
  }

  list(): Fault[] {
    return [...this.byText.values()];
  }
}
