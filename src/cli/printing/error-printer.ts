import { formatError, kindOfMessage } from "../../engine/output.js";
import type { ScriptError } from "../../lua/errors/script-error.js";
import type { Terminal } from "./terminal.js";
import { counted, printable } from "./words.js";

const MOST_PLACES = 1000;
const MOST_KINDS_AT_A_PLACE = 10;
const LONGEST_SUMMARY = 200;

interface Kind {
  readonly message: string;
  repeats: number;
}

interface Place {
  readonly kinds: Map<string, Kind>;
  /** Errors that came after the kinds ran out. */
  others: number;
}

/** Prints each kind of script error once, and counts the rest. */
export class ErrorPrinter {
  /** Every error so far, printed or not. */
  count = 0;
  private readonly places = new Map<string, Place>();
  private elsewhere = 0;

  constructor(private readonly terminal: Terminal) {}

  report(error: ScriptError): void {
    this.count++;
    const place = this.placeOf(error);
    if (!place) {
      this.elsewhere++;
      return;
    }
    const key = kindOfMessage(error.message);
    const kind = place.kinds.get(key);
    if (kind) kind.repeats++;
    else if (place.kinds.size >= MOST_KINDS_AT_A_PLACE) place.others++;
    else {
      place.kinds.set(key, { message: error.message, repeats: 0 });
      const [first, ...rest] = printable(formatError(error)).split("\n");
      this.terminal.error([this.terminal.styled("red", first), ...rest].join("\n"));
    }
  }

  /** Prints the counts. From here on, every error is new again. */
  summarise(): void {
    const { terminal } = this;
    for (const [name, { kinds, others }] of this.places) {
      for (const { message, repeats } of kinds.values()) {
        if (repeats > 0) terminal.note(`${nameOf(name, message)} repeated ${counted(repeats, "more time")}`);
      }
      if (others > 0) terminal.note(`${counted(others, "more error")}${name && ` at ${name}`}, not shown`);
    }
    if (this.elsewhere > 0) terminal.note(`${counted(this.elsewhere, "more error")} at other places, not shown`);
    this.places.clear();
    this.elsewhere = 0;
  }

  private placeOf({ file, line }: ScriptError): Place | undefined {
    const name = line === undefined ? (file ?? "") : `${file}:${line}`;
    if (!this.places.has(name) && this.places.size < MOST_PLACES)
      this.places.set(name, { kinds: new Map(), others: 0 });
    return this.places.get(name);
  }
}

function nameOf(place: string, message: string): string {
  return printable(place ? `the error at ${place}` : `the error "${message.split("\n")[0].slice(0, LONGEST_SUMMARY)}"`);
}
