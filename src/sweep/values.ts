import { EcsError } from "../core/errors.js";
import { numberFrom } from "../core/values/from-text.js";

/** Values that follow one another. A range is never spelt out, since it may hold millions. */
interface Stretch {
  readonly count: number;
  at(index: number): string;
}

/** Text in quotes, or anything up to a comma that is outside brackets. */
const ITEM = /\s*(?:"([^"]*)"\s*|((?:\([^)]*\)|\[[^\]]*\]|\{[^}]*\}|[^,])*))(?:,|$)/y;
const RANGE = /^([-+\d.][-+\w.]*?)\.\.([^:]*)(?::(.*))?$/;
const MOST_COMPARED = 1_000_000;
const MOST_DECIMALS = 100;

/** The values of one flag, as in "50,80,110", "1..50" or "0.5..2:0.25". Each is the text that a plain run is given. */
export class ValueList {
  readonly count: number;
  private readonly stretches: Stretch[] = [];

  /** `flag` is how errors name it. */
  constructor(
    private readonly flag: string,
    readonly text: string,
  ) {
    ITEM.lastIndex = 0;
    do {
      const [, quoted, bare] = ITEM.exec(text) as RegExpExecArray;
      this.stretches.push(quoted === undefined ? this.stretchOf(bare.trim()) : single(quoted));
    } while (ITEM.lastIndex < text.length);
    this.count = this.stretches.reduce((sum, { count }) => sum + count, 0);
    if (this.stretches.length > 1 && this.count <= MOST_COMPARED) this.checkDistinct();
  }

  at(index: number): string {
    let next = 0;
    let left = index;
    while (left >= this.stretches[next].count) left -= this.stretches[next++].count;
    return this.stretches[next].at(left);
  }

  /** If these have the right type and lie within bounds, all do. */
  samples(): string[] {
    return this.stretches.flatMap(({ count, at }) => [...new Set([0, Math.min(1, count - 1), count - 1])].map(at));
  }

  private stretchOf(item: string): Stretch {
    if (item === "") this.refuse('a value is missing; write "" for empty text');
    const [, ...parts] = RANGE.exec(item) ?? [];
    if (parts.length === 0 || typeof numberFrom(parts[0]) === "string") return single(item);
    const [first, last, step] = parts.map((part = "1") => numberFrom(part));
    if (typeof first === "string" || typeof last === "string" || typeof step === "string" || item.includes("..."))
      return this.refuse("a range is FIRST..LAST or FIRST..LAST:STEP, as in 10..30:5");
    if (step === 0) this.refuse("the step cannot be 0");
    if ((last - first) / step < 0) this.refuse(`a step of ${step} never gets from ${first} to ${last}`);
    // Rounded to the digits that were typed, so that 0.1 and 0.2 make 0.3.
    const decimals = Math.min(Math.max(decimalsOf(first), decimalsOf(step)), MOST_DECIMALS);
    const valueAt = (index: number): number => Number((first + index * step).toFixed(decimals));
    const steps = Math.round((last - first) / step);
    const overshoots = (valueAt(steps) - last) * Math.sign(step) > 0;
    return { count: overshoots ? steps : steps + 1, at: (index) => String(valueAt(index)) };
  }

  private checkDistinct(): void {
    const seen = new Set<string>();
    for (const { count, at } of this.stretches) {
      for (let index = 0; index < count; index++) {
        if (seen.has(at(index))) this.refuse(`${at(index)} is there twice, and its runs would count twice`);
        seen.add(at(index));
      }
    }
  }

  private refuse(cause: string): never {
    throw new EcsError(`${this.flag}${this.text}: ${cause}`);
  }
}

function single(value: string): Stretch {
  return { count: 1, at: () => value };
}

function decimalsOf(value: number): number {
  const [digits, exponent] = value.toExponential().split("e");
  return Math.max((digits.split(".")[1]?.length ?? 0) - Number(exponent), 0);
}
