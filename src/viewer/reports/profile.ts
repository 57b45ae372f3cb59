import { clipped } from "../../core/words.js";
import { markOf, profileOf } from "../../engine/profile.js";
import type { Runtime } from "../../engine/runtime.js";
import type { ProfileRow } from "../protocol.js";

const MOST_ROWS = 100;

/** The slowest first. */
export function profileRows(runtime: Runtime): ProfileRow[] {
  const rows = profileOf(runtime).rows().slice(0, MOST_ROWS);
  return rows.map((row) => ({
    name: clipped(row.kind === "system" || row.kind === "function" ? `${row.kind} ${row.name}` : row.name, 100),
    place: row.place ?? "engine",
    calls: row.calls,
    milliseconds: row.milliseconds,
    note: markOf(row),
  }));
}
