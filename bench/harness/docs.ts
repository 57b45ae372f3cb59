import { readFileSync, writeFileSync } from "node:fs";
import { type Case, contestantsOf } from "./case.js";
import { type Entry, type Mean, meansOf, type Row, roleOf } from "./judge.js";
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

/** The cells of each case's row in the results, by the heading of their column. */
function cellsByCase(page: string): Map<string, Map<string, string>> {
  const found = new Map<string, Map<string, string>>();
  let header: string[] = [];
  for (const line of page.slice(page.indexOf(START), page.indexOf(END)).split("\n")) {
    const cells = line.slice(2, -2).split(" | ");
    if (cells[0] === "case") header = cells;
    else if (line.startsWith("| `") && header.includes("ratio"))
      found.set(cells[0].slice(1, -1), new Map(cells.map((cell, column) => [header[column], cell])));
  }
  return found;
}

function rowFromCells(one: Case, cells: ReadonlyMap<string, string>): Row {
  const numberIn = (column: string): number | undefined => {
    const cell = cells.get(column) ?? "";
    return /^-?\d/.test(cell) ? Number(cell.replaceAll(",", "")) : undefined;
  };
  const entries = contestantsOf(one).flatMap(({ name }, index): Entry[] => {
    const skipped = /^skipped \((.*)\)$/.exec(cells.get(name) ?? "")?.[1];
    return cells.get(name) ? [{ name, role: roleOf(one, index), value: numberIn(name), skipped }] : [];
  });
  const { name, section, job, target } = one;
  const row = { name, section: section.title, unit: section.unit, size: job.size, entries, target, faults: [] };
  const verdict = cells.get("target") ?? "";
  const met = verdict.endsWith(": met") || (verdict.includes("missed") ? false : undefined);
  // A verdict stands only for the target that it was given on.
  const sameTarget = verdict.split(":")[0] === textOfTarget(row).split(":")[0];
  return { ...row, ratio: numberIn("ratio"), met: sameTarget ? met : undefined };
}

/** `page` with the rows that were just measured. Those of the other `known` cases stay as they stand. */
export function updated(page: string, machine: string, known: readonly Case[], fresh: readonly Row[]): string {
  const hardware = machine.slice(0, machine.indexOf(". Node"));
  if (fresh.length < known.length && !page.includes(`Measured on ${hardware}`))
    throw new Error("the other results are from another machine; leave out the filter, to measure them all");
  const standing = cellsByCase(page);
  const rows = known.flatMap((one) => {
    const cells = standing.get(one.name);
    return fresh.find(({ name }) => name === one.name) ?? (cells?.get(one.ours.name) ? rowFromCells(one, cells) : []);
  });
  return withResults(page, machine, rows, meansOf(known, rows));
}

export function writeDocs(machine: string, known: readonly Case[], fresh: readonly Row[]): void {
  const path = new URL("../../../docs/performance.md", import.meta.url);
  writeFileSync(path, updated(readFileSync(path, "utf8"), machine, known, fresh));
}
