// The file of `--out`: one row for each run.
import { EcsError } from "../../core/errors.js";
import { booleanFrom, numberFrom } from "../../core/values/from-text.js";
import type { Cell } from "../outcome.js";
import type { Summary } from "./summary.js";

type Row = readonly (Cell | undefined)[];

export interface RowFormat {
  head(columns: readonly string[]): string;
  line(columns: readonly string[], row: Row): string;
}

const CHUNK_CHARACTERS = 2 ** 16;
/** A spreadsheet runs a cell that starts like this, in quotes or not. */
const FORMULA = /^(\s*[-+=@＋－＝＠]|[\t\r\n])/;
/** Also what a spreadsheet would split at, trim, or take for a number. */
const NEEDS_QUOTES = /[",;\t\r\n]|^\s|\s$|^[\d.]+$|^$/;

const CSV: RowFormat = {
  head: (columns) => CSV.line(columns, columns),
  line: (_, row) => `${row.map(csvCell).join(",")}\n`,
};

const JSON_LINES: RowFormat = {
  head: () => "",
  line: (columns, row) => `{${row.map((cell, at) => `${JSON.stringify(columns[at])}:${jsonCell(cell)}`).join(",")}}\n`,
};

function csvCell(cell: Cell | undefined): string {
  if (typeof cell === "object") return cell.digits === "-inf" ? "'-inf" : cell.digits;
  if (typeof cell !== "string") return String(cell ?? "");
  const text = FORMULA.test(cell) ? `'${cell}` : cell;
  return NEEDS_QUOTES.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

function jsonCell(cell: Cell | undefined): string {
  if (typeof cell !== "object") return JSON.stringify(cell ?? null);
  return /\d/.test(cell.digits) ? cell.digits : `"${cell.digits}"`;
}

export function rowFormatFor(path: string): RowFormat {
  if (/\.csv$/i.test(path)) return CSV;
  if (/\.(jsonl|ndjson)$/i.test(path)) return JSON_LINES;
  throw new EcsError(`--out ${path}: the name must end in .csv or .jsonl`);
}

/** The file's text, piece by piece. `textual` names the axes whose values are text. */
export function* rowsOf(summary: Summary, format: RowFormat, textual: readonly string[]): Generator<string> {
  const { plan, journal, names } = summary;
  const columns = columnsOf(summary);
  let chunk = format.head(columns);
  for (const [run, { ticks, results, error }] of journal.outcomes()) {
    const given = plan
      .valuesIn(plan.combinationOf(run))
      .map((text, axis) => (textual.includes(plan.axes[axis].name) ? text : typed(text)));
    const byName = new Map(results);
    const reported = names.map((name) => byName.get(name));
    chunk += format.line(columns, [
      plan.seedOf(run),
      ...given,
      error === undefined ? "ok" : "error",
      ticks,
      ...reported,
      error,
    ]);
    if (chunk.length < CHUNK_CHARACTERS) continue;
    yield chunk;
    chunk = "";
  }
  yield chunk;
}

/** A name that another column has gets its source in front, as in "reported.ticks". */
function columnsOf({ plan, names }: Summary): string[] {
  const taken = new Set(["seed", "status", "ticks", "error"]);
  const unique = (name: string, source: string): string => {
    if (taken.has(name)) return unique(`${source}.${name}`, source);
    taken.add(name);
    return name;
  };
  const given = plan.axes.map(({ name, flag }) => unique(name, flag));
  return ["seed", ...given, "status", "ticks", ...names.map((name) => unique(name, "reported")), "error"];
}

function typed(text: string): Cell {
  const number = numberFrom(text);
  if (typeof number === "string") return booleanFrom(text);
  return /^-?[1-9]\d*$/.test(text) ? { digits: text } : number;
}
