import * as Plot from "@observablehq/plot";
import type { Point, ResultData, Trend } from "../data.js";

const SIZE = { width: 500, height: 310, marginLeft: 56, marginRight: 24, marginTop: 28, marginBottom: 44 };
const ACCENT = "#4269d0";
const MOST_MARKED_VALUES = 12;
const FACET_HEIGHT = 64;
const PERCENT = { domain: [0, 1], tickFormat: ".0%", grid: true };

type Chart = HTMLElement | SVGSVGElement;

const distinct = <Item>(items: readonly Item[]): Item[] => [...new Set(items)];

function axisOf({ axis, points }: Trend, type: "point" | "band"): Plot.ScaleOptions {
  const places = distinct(points.map(({ x }) => x));
  const common = { label: axis, labelAnchor: "center", labelArrow: "none" } as const;
  const few = places.length <= MOST_MARKED_VALUES;
  if (typeof places[0] === "number" && type === "point")
    return { ...common, inset: 14, ...(few && { ticks: places, tickFormat: String }) };
  const every = Math.ceil(places.length / MOST_MARKED_VALUES);
  return { ...common, type, domain: places, tickFormat: String, ticks: places.filter((_, at) => at % every === 0) };
}

/** The mean or the rate with its interval, and a thin line for each value of another axis. */
export function trendChart({ name, kind }: ResultData, trend: Trend): Chart {
  const known = trend.points.filter(({ mean }) => mean !== undefined);
  const ordered = typeof known[0]?.x === "number";
  if (ordered) known.sort((a, b) => Number(a.x) - Number(b.x));
  const pooled = known.filter(({ series }) => series === undefined);
  const split = known.filter(({ series }) => series !== undefined);
  const series = distinct(trend.points.flatMap((point) => point.series ?? []));
  const seriesOf = (point: Point): string => `${trend.splitBy} = ${point.series}`;
  const ink = split.length > 0 ? "currentColor" : ACCENT;
  const at = { x: "x", y: "mean" };
  const interval = { x: "x", y1: (point: Point) => point.interval?.[0], y2: (point: Point) => point.interval?.[1] };
  const figure = (value: number): string =>
    kind === "boolean" ? `${(100 * value).toFixed(1)}%` : String(Number(value.toPrecision(5)));
  const title = (point: Point): string =>
    [
      `${trend.axis} = ${point.x}${point.series === undefined ? "" : `, ${seriesOf(point)}`}`,
      `${figure(point.mean ?? 0)} in ${point.runs} runs`,
      point.interval?.map(figure).join(" to ") ?? "",
    ].join("\n");
  return Plot.plot({
    ...SIZE,
    x: axisOf(trend, "point"),
    y: {
      labelArrow: "none",
      ...(kind === "boolean"
        ? { ...PERCENT, label: `rate of ${name}` }
        : { grid: true, nice: true, label: `mean ${name}` }),
    },
    color: { legend: split.length > 0, domain: series.map((value) => `${trend.splitBy} = ${value}`) },
    marks: [
      ordered
        ? Plot.areaY(pooled, { ...interval, fill: ink, fillOpacity: 0.13 })
        : Plot.ruleX(pooled, { ...interval, stroke: ink, strokeWidth: 2 }),
      ordered ? Plot.line(split, { ...at, stroke: seriesOf, strokeWidth: 1.25 }) : null,
      Plot.dot(split, { ...at, fill: seriesOf, r: ordered ? 2 : 3, dx: ordered ? 0 : 10 }),
      ordered ? Plot.line(pooled, { ...at, stroke: ink, strokeWidth: 2.5 }) : null,
      Plot.dot(pooled, { ...at, fill: ink, r: pooled.length > 30 ? 2 : 4 }),
      Plot.tip(known, Plot.pointer({ ...at, title })),
    ],
  });
}

/** For text: how the runs divide among its values. */
export function shareChart({ name, overall }: ResultData, trend: Trend): Chart {
  const shares = trend.points.flatMap(({ x, runs, counts = [] }) =>
    counts.map(([text, count]) => ({ x, text, share: count / runs })),
  );
  const order = distinct([...(overall.counts ?? []).map(([text]) => text), ...shares.map(({ text }) => text)]);
  return Plot.plot({
    ...SIZE,
    x: axisOf(trend, "band"),
    y: { ...PERCENT, label: `share of each ${name}`, labelArrow: "none" },
    color: { legend: true, domain: order },
    marks: [Plot.barY(shares, { x: "x", y: "share", fill: "text", order, tip: true })],
  });
}

export function distributionChart({ name, overall, histogram }: ResultData): Chart {
  if (!histogram) {
    const trues = Math.round((overall.mean ?? 0) * overall.runs);
    const counts = overall.counts ?? [["true", trues] as const, ["false", overall.runs - trues] as const];
    const bar = { y: ([text]: readonly [string, number]) => text, x: ([, runs]: readonly [string, number]) => runs };
    return Plot.plot({
      ...SIZE,
      height: 80 + 30 * counts.length,
      marginLeft: 110,
      marginRight: 56,
      x: { label: "runs", labelAnchor: "center", labelArrow: "none", grid: true },
      y: {
        label: null,
        domain: counts.map(bar.y),
        tickFormat: (text: string) => (text.length > 16 ? `${text.slice(0, 15)}…` : text),
      },
      marks: [
        Plot.barX(counts, { ...bar, fill: ACCENT }),
        Plot.text(counts, { ...bar, text: bar.x, textAnchor: "start", dx: 5 }),
      ],
    });
  }
  const { splitBy, bins } = histogram;
  const series = distinct(bins.map((bin) => bin.series));
  const units = bins[0].to - bins[0].from === 1 && Number.isInteger(bins[0].from + 0.5);
  const middles = distinct(bins.map(({ from }) => from + 0.5));
  return Plot.plot({
    ...SIZE,
    ...(splitBy && { height: Math.max(SIZE.height, 72 + FACET_HEIGHT * series.length), marginRight: 72 }),
    x: {
      label: name,
      labelAnchor: "center",
      labelArrow: "none",
      ...(units && middles.length <= MOST_MARKED_VALUES && { ticks: middles, tickFormat: String }),
    },
    y: {
      label: "runs",
      labelArrow: "none",
      grid: true,
      nice: true,
      ticks: splitBy ? 2 : 5,
      tickFormat: (runs: number) => (Number.isInteger(runs) ? runs : ""),
    },
    ...(splitBy && { fy: { label: splitBy, domain: series, padding: 0.2 } }),
    marks: [
      Plot.rectY(bins, {
        x1: "from",
        x2: "to",
        y: "runs",
        ...(splitBy && { fy: "series" }),
        fill: ACCENT,
        insetRight: 1,
      }),
      Plot.ruleY([0], { strokeOpacity: 0.5 }),
    ],
  });
}
