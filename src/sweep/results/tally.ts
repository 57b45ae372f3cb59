import type { Cell } from "../outcome.js";

/** What a result is taken for. If runs disagree, the first of these that any of them reports. */
export const KINDS = ["number", "boolean", "text"] as const;
export type Kind = (typeof KINDS)[number];

export interface Estimate {
  readonly runs: number;
  /** Of a boolean, the share of runs in which it was true. */
  readonly mean?: number;
  /** The sample's standard deviation. */
  readonly spread?: number;
  /** 95%, for the mean. */
  readonly interval?: readonly [low: number, high: number];
  /** Of text, most frequent first. */
  readonly counts?: readonly (readonly [text: string, runs: number])[];
}

export interface Extreme {
  readonly value: number;
  /** The first run that gave it. */
  readonly run: number;
}

const Z = 1.959963984540054;
/** Student's t at 97.5% for 1 to 5 degrees of freedom. From there on a series is right to four digits. */
const FIRST_T = [12.706205, 4.302653, 3.182446, 2.776445, 2.570582];
const MOST_TEXTS = 12;
const LONGEST_TEXT = 60;
const OTHER_TEXTS = "(others)";

export function kindOf(cell: Cell): Kind {
  return typeof cell === "string" ? "text" : typeof cell === "boolean" ? "boolean" : "number";
}

/** NaN for what no mean can take in. */
export function amountOf(cell: Cell, kind: Kind): number {
  return kind === "text" || kindOf(cell) !== kind ? Number.NaN : Number(typeof cell === "object" ? cell.digits : cell);
}

/** Sums up one result over any number of runs, in fixed memory. */
export class Tally {
  lowest: Extreme | undefined = undefined;
  highest: Extreme | undefined = undefined;
  /** Whether all its numbers are. */
  whole = true;
  private runs = 0;
  private mean = 0;
  private squares = 0;
  private texts: Map<string, number> | undefined = undefined;

  constructor(readonly kind: Kind) {}

  add(cell: Cell, run: number): void {
    if (this.kind === "text") {
      this.addText(String(cell).slice(0, LONGEST_TEXT));
      return;
    }
    const value = amountOf(cell, this.kind);
    if (Number.isNaN(value)) return;
    // Welford's method, which keeps its digits where the mean is far larger than the spread.
    const step = value - this.mean;
    this.mean += step / ++this.runs;
    this.squares += step * (value - this.mean);
    this.whole &&= Number.isInteger(value);
    if (!this.lowest || value < this.lowest.value) this.lowest = { value, run };
    if (!this.highest || value > this.highest.value) this.highest = { value, run };
  }

  estimate(): Estimate {
    const { runs, mean, texts } = this;
    if (runs === 0) return { runs };
    if (texts) return { runs, counts: [...texts].sort((a, b) => b[1] - a[1]) };
    const spread = runs > 1 ? Math.sqrt(this.squares / (runs - 1)) : undefined;
    if (this.kind === "boolean") {
      const rate = Math.round(mean * runs) / runs;
      return { runs, mean: rate, spread, interval: wilsonInterval(rate, runs) };
    }
    if (spread === undefined) return { runs, mean };
    const margin = (studentT(runs - 1) * spread) / Math.sqrt(runs);
    return { runs, mean, spread, interval: [mean - margin, mean + margin] };
  }

  private addText(text: string): void {
    this.texts ??= new Map();
    const key = this.texts.has(text) || this.texts.size < MOST_TEXTS ? text : OTHER_TEXTS;
    this.texts.set(key, (this.texts.get(key) ?? 0) + 1);
    this.runs++;
  }
}

/** The Cornish-Fisher series around the normal distribution. */
function studentT(freedom: number): number {
  if (freedom <= FIRST_T.length) return FIRST_T[freedom - 1];
  const terms = [
    (Z ** 3 + Z) / 4,
    (5 * Z ** 5 + 16 * Z ** 3 + 3 * Z) / 96,
    (3 * Z ** 7 + 19 * Z ** 5 + 17 * Z ** 3 - 15 * Z) / 384,
    (79 * Z ** 9 + 776 * Z ** 7 + 1482 * Z ** 5 - 1920 * Z ** 3 - 945 * Z) / 92160,
  ];
  return terms.reduce((sum, term, index) => sum + term / freedom ** (index + 1), Z);
}

/** Unlike the normal interval, it still has a width when every run was won, or none. */
function wilsonInterval(rate: number, runs: number): [number, number] {
  const pull = (Z * Z) / runs;
  const centre = (rate + pull / 2) / (1 + pull);
  const margin = Math.sqrt(pull * rate * (1 - rate) + (pull * pull) / 4) / (1 + pull);
  return [Math.max(centre - margin, 0), Math.min(centre + margin, 1)];
}
