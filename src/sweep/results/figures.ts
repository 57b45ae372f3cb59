// A result's table in words, for the terminal and the report alike.
import { counted, grouped } from "../../core/words.js";
import type { Result, Summary } from "./summary.js";
import type { Estimate, Kind } from "./tally.js";

const HEADS: Readonly<Record<Kind, readonly string[]>> = {
  number: ["runs", "mean", "spread", "95% interval"],
  boolean: ["runs", "rate", "95% interval"],
  text: ["runs", "values"],
};
const MOST_TEXTS_SHOWN = 4;
const DIGITS = 4;

export function headline({ plan, journal }: Summary): string {
  const { runs, combinations, seeds } = plan;
  const made = `${journal.count < runs ? `${grouped(journal.count)} of ` : ""}${counted(runs, "run")}`;
  const sizes = `${counted(combinations, "combination")} x ${counted(seeds.count, "seed")}`;
  return `${made} (${sizes})${journal.failed > 0 ? `; ${grouped(journal.failed)} failed, and count in no figure` : ""}`;
}

/** What the figures leave out. */
export function omissions({ plan, combinations, names, results, errors }: Summary): string[] {
  return [
    names.length === 0 && "The script reported nothing; world:report(name, value) names a result.",
    combinations < plan.combinations && `The tables stop after ${grouped(combinations)} combinations; --out has all.`,
    results.length < names.length && `Only the first ${results.length} results are shown; --out has all.`,
    errors.others > 0 && `Further kinds of error are not shown (${counted(errors.others, "run")}); --out has all.`,
  ].filter((line) => line !== false);
}

/** The heads, then a row for each combination. */
export function tableOf({ plan }: Summary, { overall, byCombination }: Result): string[][] {
  const { kind, lowest, highest } = overall;
  const largest = Math.max(Math.abs(lowest?.value ?? 0), Math.abs(highest?.value ?? 0));
  const range = (highest?.value ?? 0) - (lowest?.value ?? 0);
  const write = kind === "boolean" ? percentage : amountWriter(Math.min(range, largest) || largest);
  const rows = byCombination.map((tally, at) => [...plan.valuesIn(at), ...figuresOf(kind, tally.estimate(), write)]);
  return [[...plan.axes.map(({ name }) => name), ...HEADS[kind]], ...rows];
}

/** The runs that are worth watching, each with why. */
export function extremesOf({ overall: { kind, lowest, highest } }: Result): [label: string, run: number][] {
  if (!lowest || !highest) return [];
  const label = (which: string, value: number): string =>
    kind === "boolean"
      ? `first ${value === 1}`
      : `${which} (${Number.isInteger(value) ? value : Number(value.toPrecision(6))})`;
  if (lowest.value === highest.value) return [[label("always the same", lowest.value), lowest.run]];
  return [
    [label("lowest", lowest.value), lowest.run],
    [label("highest", highest.value), highest.run],
  ];
}

function figuresOf(kind: Kind, estimate: Estimate, write: (value: number) => string): string[] {
  const { runs, mean, spread, interval, counts = [] } = estimate;
  if (kind === "text") {
    const shares = counts.slice(0, MOST_TEXTS_SHOWN).map(([text, count]) => `${text} ${percentage(count / runs)}`);
    return [grouped(runs), [...shares, ...(counts.length > shares.length ? ["..."] : [])].join(", ") || "-"];
  }
  const figures = kind === "boolean" ? [mean] : [mean, spread];
  const written = figures.map((figure) => (figure === undefined ? "-" : write(figure)));
  return [grouped(runs), ...written, interval?.map(write).join(" to ") ?? "-"];
}

function percentage(share: number): string {
  return `${(100 * share).toFixed(1)}%`;
}

/** One number of decimals for the whole table, enough to tell values of this size apart. */
function amountWriter(size: number): (value: number) => string {
  const decimals = size === 0 ? 0 : DIGITS - 1 - Math.floor(Math.log10(size));
  if (decimals > 12 || decimals < -12) return (value) => value.toExponential(DIGITS - 1);
  return (value) => value.toFixed(Math.max(decimals, 1)).replace(/^-(?=[0.]+$)/, "");
}
