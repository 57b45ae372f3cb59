import { readFileSync } from "node:fs";
import { counted } from "../../core/words.js";
import { shippedPath } from "../../node/files/shipped.js";
import { extremesOf, headline, omissions, tableOf } from "../results/figures.js";
import type { Summary } from "../results/summary.js";
import { chartsOf } from "./charts.js";
import type { ReportData } from "./data.js";

const POLICY = "default-src 'none'; script-src 'unsafe-inline'; style-src 'unsafe-inline'; img-src data:";

/** One page that needs no other file. `commandFor` gives the plain command that repeats a run. */
export function reportOf(summary: Summary, title: string, commandFor: (run: number) => string): string {
  const { seeds, axes } = summary.plan;
  const flags = [`seeds ${seeds.text}`, ...axes.map(({ name, values }) => `${name} = ${values.text}`)];
  const data: ReportData = {
    title,
    lines: [headline(summary), flags.join(" · "), ...omissions(summary)],
    errors: summary.errors
      .list()
      .map(({ text, run, runs }) => ({ label: `${counted(runs, "run")}: ${text}`, command: commandFor(run) })),
    results: Array.from(chartsOf(summary), ([result, charts]) => ({
      name: result.name,
      kind: result.overall.kind,
      overall: result.overall.estimate(),
      ...charts,
      table: tableOf(summary, result),
      extremes: extremesOf(result).map(([label, run]) => ({ label, command: commandFor(run) })),
    })),
  };
  const [script, style] = ["page.js", "page.css"].map((name) =>
    readFileSync(shippedPath("dist", "report", name), "utf8"),
  );
  // A script's text stands only in the JSON, where no "<" can end the element.
  return `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="${POLICY}">
<link rel="icon" href="data:,">
<title>Sweep</title>
<style>${style}</style>
<body>
<noscript>This report draws its charts with JavaScript.</noscript>
<script type="application/json" id="data">${JSON.stringify(data).replaceAll("<", "\\u003c")}</script>
<script>${script}</script>
</body>
</html>
`;
}
