import type { ReportData, ResultData, Watchable } from "../data.js";
import { distributionChart, shareChart, trendChart } from "./plots.js";

const MOST_ROWS_OPEN = 12;

function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  ...content: (Node | string)[]
): HTMLElementTagNameMap[Tag] {
  const made = document.createElement(tag);
  made.append(...content);
  return made;
}

function commands(runs: readonly Watchable[]): HTMLElement {
  return element(
    "dl",
    ...runs.flatMap(({ label, command }) => [element("dt", label), element("dd", element("code", command))]),
  );
}

function table([heads, ...rows]: ResultData["table"]): HTMLElement {
  const row = (tag: "th" | "td", cells: readonly string[]): HTMLElement =>
    element("tr", ...cells.map((cell) => element(tag, cell)));
  const whole = element(
    "table",
    element("thead", row("th", heads)),
    element("tbody", ...rows.map((cells) => row("td", cells))),
  );
  const details = element("details", element("summary", "Each combination"), whole);
  details.open = rows.length <= MOST_ROWS_OPEN;
  return details;
}

function section(result: ResultData): HTMLElement {
  const heading = element("h2", result.name);
  if (result.overall.runs === 0)
    return element("section", heading, element("p", "No run that ended well gave a value that can be counted."));
  const card = (title: string, chart: Node): HTMLElement => element("article", element("h3", title), chart);
  const draw = result.kind === "text" ? shareChart : trendChart;
  const charts = element(
    "div",
    ...result.trends.map((trend) => card(`${result.name} against ${trend.axis}`, draw(result, trend))),
    card(`distribution of ${result.name}`, distributionChart(result)),
  );
  charts.className = "charts";
  return element("section", heading, charts, table(result.table), commands(result.extremes));
}

const { title, lines, errors, results }: ReportData = JSON.parse(document.getElementById("data")?.textContent ?? "");
const key = "A thick line or dot takes in all runs with that value; its band or bar is the 95% interval.";
const varied = results.some(({ trends }) => trends.length > 0);
document.title = title;
document.body.append(
  element("header", element("h1", title), ...[...lines, ...(varied ? [key] : [])].map((line) => element("p", line))),
  ...(errors.length > 0
    ? [Object.assign(element("section", element("h2", "Errors"), commands(errors)), { className: "errors" })]
    : []),
  ...results.map(section),
);
