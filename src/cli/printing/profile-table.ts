import { grouped } from "../../core/words.js";
import { markOf, type ProfileRow } from "../../engine/profile.js";
import { counted, printable } from "./words.js";

const HEADINGS = ["ms", "share", "ms/tick", "calls", "what", "where", ""];
const NUMBER_COLUMNS = 4;

/** The table that `--profile` prints. */
export function profileTable(rows: readonly ProfileRow[], ticks: number): string {
  const total = rows.reduce((sum, row) => sum + row.milliseconds, 0);
  const table = [HEADINGS, ...rows.map((row) => cellsOf(row, total, ticks))];
  const widths = HEADINGS.map((_, column) => Math.max(...table.map((cells) => cells[column].length)));
  const pad = (cell: string, column: number): string =>
    column < NUMBER_COLUMNS ? cell.padStart(widths[column]) : cell.padEnd(widths[column]);
  const lines = table.map((cells) => `  ${cells.map(pad).join("  ")}`.trimEnd());
  const title = `profile: ${total.toFixed(1)} ms in ${counted(ticks, "tick")}`;
  return printable([title, ...lines].join("\n"));
}

function cellsOf(row: ProfileRow, total: number, ticks: number) {
  const { kind, name, place, calls, milliseconds } = row;
  return [
    milliseconds.toFixed(1),
    `${total > 0 ? Math.round((100 * milliseconds) / total) : 0}%`,
    ticks > 0 ? (milliseconds / ticks).toFixed(3) : "-",
    kind === "function" ? "-" : grouped(calls),
    kind === "task" || kind === "script" ? name : `${kind} ${name}`,
    place ?? "",
    markOf(row),
  ];
}
