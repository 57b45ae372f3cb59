import { readFileSync, writeFileSync } from "node:fs";
import type { Mean, Row } from "./judge.js";
import { figure, textOfEntry, textOfMean, textOfTarget } from "./report.js";

const START = "<!-- results: npm run bench -- --write-docs replaces all from here -->";
const END = "<!-- end of results -->";

function tableOf(rows: readonly Row[]): string {
  const names = [...new Set(rows.flatMap(({ entries }) => entries.map(({ name }) => name)))];
  const header = ["case", ...names, "ratio", "target"];
  const body = rows.map((row) => [
    `\`${row.name}\``,
    ...names.map((name) => row.entries.find((entry) => entry.name === name)).map((it) => (it ? textOfEntry(it) : "")),
    row.ratio === undefined ? "" : figure(row.ratio),
    textOfTarget(row).replace("MISSED", "**missed**"),
  ]);
  const rule = header.map((_, column) => (column === 0 || column === header.length - 1 ? "---" : "---:"));
  return [header, rule, ...body].map((cells) => `| ${cells.join(" | ")} |`).join("\n");
}

/** Another form of ecs-run is no peer, and neither is ecs-run at another size. */
function lossesOf(rows: readonly Row[]): string[] {
  return rows.flatMap(({ name, entries: [{ value: ours = 0 }, ...others] }) => {
    const winners = others.filter((other) => !other.name.startsWith("ecs-run") && (other.value ?? Infinity) < ours);
    return winners.length === 0 ? [] : [`| \`${name}\` | ${winners.map((winner) => winner.name).join(", ")} |`];
  });
}

/** `page` with the results between its markers. */
export function withResults(page: string, machine: string, rows: readonly Row[], means: readonly Mean[]): string {
  const [start, end] = [page.indexOf(START), page.indexOf(END)];
  if (start < 0 || end < start) throw new Error(`the page must have the lines ${START} and ${END}`);
  const sections = [...new Set(rows.map(({ section }) => section))].flatMap((title) => {
    const own = rows.filter(({ section }) => section === title);
    const mean = means.filter(({ section }) => section === title).map(textOfMean);
    return [`### ${title}`, `In ${own[0].unit}.`, tableOf(own), ...mean];
  });
  const losses = ["| case | ahead of ecs-run |", "| --- | --- |", ...lossesOf(rows)].join("\n");
  const blocks = [START, `Measured on ${machine}`, ...sections, "### Where a peer wins", losses, ""];
  return page.slice(0, start) + blocks.join("\n\n") + page.slice(end);
}

export function writeDocs(machine: string, rows: readonly Row[], means: readonly Mean[]): void {
  const path = new URL("../../../docs/performance.md", import.meta.url);
  writeFileSync(path, withResults(readFileSync(path, "utf8"), machine, rows, means));
}
