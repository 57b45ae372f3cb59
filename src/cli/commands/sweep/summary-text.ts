import { counted } from "../../../core/words.js";
import { extremesOf, headline, omissions, tableOf } from "../../../sweep/results/figures.js";
import type { Summary } from "../../../sweep/results/summary.js";
import { printable } from "../../printing/words.js";

/** A table for each result, and a command for each run that is worth watching. */
export function summaryText(summary: Summary, commandFor: (run: number) => string): string {
  const results = summary.results.map((result) => {
    const extremes = extremesOf(result).map(([label, run]) => `  ${label}: ${commandFor(run)}`);
    return [result.name, ...aligned(tableOf(summary, result)), ...extremes];
  });
  const faults = Object.entries({ error: summary.errors, warning: summary.warnings }).flatMap(([what, messages]) =>
    messages
      .list()
      .map(({ text, run, runs }) => [`${what} in ${counted(runs, "run")}: ${text}`, `  ${commandFor(run)}`]),
  );
  const blocks = [...results, ...faults, [headline(summary), ...omissions(summary)]];
  return printable(`${blocks.map((lines) => lines.join("\n")).join("\n\n")}\n`);
}

function aligned(table: readonly string[][]): string[] {
  const rows = table.map((cells) => cells.map((cell) => cell.replace(/\s/g, " ")));
  const widths = rows[0].map((_, column) => Math.max(...rows.map((cells) => cells[column].length)));
  return rows.map((cells) => cells.map((cell, column) => cell.padStart(widths[column] + 2)).join(""));
}
