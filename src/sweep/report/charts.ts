// Sums up each result along each axis, and into a histogram, in one pass over the journal.
import { numberFrom } from "../../core/values/from-text.js";
import type { Cell } from "../outcome.js";
import type { Plan } from "../plan.js";
import type { Result, Summary } from "../results/summary.js";
import { amountOf, type Kind, Tally } from "../results/tally.js";
import type { Bin, Point, ResultData, Trend } from "./data.js";

const MOST_POINTS = 100;
const MOST_SERIES = 6;
const MOST_BINS = 30;

/** An axis with several values. Where they are too many to draw, neighbours share a place. */
class Scale {
  readonly name: string;
  readonly places: readonly (number | string)[];
  private readonly width: number;

  constructor(
    plan: Plan,
    private readonly axis: number,
  ) {
    const { name, values } = plan.axes[axis];
    const width = Math.ceil(values.count / MOST_POINTS);
    const middles = Array.from({ length: Math.ceil(values.count / width) }, (_, place) =>
      values.at((place * width + Math.min((place + 1) * width, values.count) - 1) >> 1),
    );
    const numbers = middles.map(numberFrom);
    this.name = width > 1 ? `${name} (in groups of ${width})` : name;
    this.width = width;
    this.places = numbers.every((value) => typeof value === "number") ? numbers : middles;
  }

  placeOf(choices: readonly number[]): number {
    return Math.floor(choices[this.axis] / this.width);
  }
}

class TrendTally {
  private readonly pooled: Tally[];
  private readonly series: Tally[][];

  constructor(
    kind: Kind,
    private readonly scale: Scale,
    private readonly split: Scale | undefined,
  ) {
    const row = (): Tally[] => scale.places.map(() => new Tally(kind));
    this.pooled = row();
    this.series = split?.places.map(row) ?? [];
  }

  add(cell: Cell, run: number, choices: readonly number[]): void {
    const place = this.scale.placeOf(choices);
    this.pooled[place].add(cell, run);
    if (this.split) this.series[this.split.placeOf(choices)][place].add(cell, run);
  }

  trend(): Trend {
    const { scale, split } = this;
    const pointsOf = (row: Tally[], series?: string): Point[] =>
      row.map((tally, place) => ({ x: scale.places[place], series, ...tally.estimate() }));
    const ofSeries = this.series.flatMap((row, at) => pointsOf(row, String(split?.places[at])));
    return { axis: scale.name, splitBy: split?.name, points: [...pointsOf(this.pooled), ...ofSeries] };
  }
}

class Histogram {
  private readonly start: number;
  private readonly width: number;
  private readonly counts: number[][];

  constructor(
    { lowest, highest, whole }: Tally,
    private readonly split: Scale | undefined,
  ) {
    const [low, high] = [lowest?.value ?? 0, highest?.value ?? 0];
    // Each bin spans as many whole numbers as the next, or the bars would form a comb.
    const byUnits = whole || low === high;
    this.width = byUnits ? Math.ceil((high - low + 1) / MOST_BINS) : high / MOST_BINS - low / MOST_BINS;
    this.start = byUnits ? low - 0.5 : low;
    const bins = byUnits ? Math.min(Math.ceil((high - low + 1) / this.width), MOST_BINS) : MOST_BINS;
    this.counts = (split?.places ?? [undefined]).map(() => new Array<number>(bins).fill(0));
  }

  add(cell: Cell, choices: readonly number[]): void {
    const counts = this.counts[this.split?.placeOf(choices) ?? 0];
    const bin = Math.floor((amountOf(cell, "number") - this.start) / this.width);
    if (bin >= 0) counts[Math.min(bin, counts.length - 1)]++;
  }

  data(): ResultData["histogram"] {
    const { start, width, split } = this;
    const bins = this.counts.flatMap((counts, at) =>
      counts.map((runs, bin): Bin => {
        return {
          from: start + bin * width,
          to: start + (bin + 1) * width,
          series: split && String(split.places[at]),
          runs,
        };
      }),
    );
    return { splitBy: split?.name, bins };
  }
}

export function chartsOf(summary: Summary): Map<Result, Pick<ResultData, "trends" | "histogram">> {
  const { plan } = summary;
  const scales = plan.axes.flatMap(({ values }, axis) => (values.count > 1 ? [new Scale(plan, axis)] : []));
  const splitBesides = (own?: Scale): Scale | undefined =>
    scales.find((scale) => scale !== own && scale.places.length <= MOST_SERIES);
  const charts = new Map(
    summary.results.map((result) => {
      const { kind } = result.overall;
      const trends = scales.map(
        (scale) => new TrendTally(kind, scale, kind === "text" ? undefined : splitBesides(scale)),
      );
      return [
        result,
        { trends, histogram: kind === "number" ? new Histogram(result.overall, splitBesides()) : undefined },
      ];
    }),
  );
  summary.eachValue((result, cell, run) => {
    const choices = plan.choicesIn(plan.combinationOf(run));
    for (const trend of charts.get(result)?.trends ?? []) trend.add(cell, run, choices);
    charts.get(result)?.histogram?.add(cell, choices);
  });
  return new Map(
    Array.from(charts, ([result, { trends, histogram }]) => [
      result,
      { trends: trends.map((one) => one.trend()), histogram: histogram?.data() },
    ]),
  );
}
