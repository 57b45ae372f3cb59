import { clipped } from "../../core/words.js";
import { profileOf } from "../../engine/profile.js";
import type { Runtime } from "../../engine/runtime.js";
import type { ProfileRow } from "../protocol.js";

const MOST_ROWS = 100;

/** The slowest first. */
export function profileRows(runtime: Runtime): ProfileRow[] {
  const rows = profileOf(runtime).rows().slice(0, MOST_ROWS);
  return rows.map(({ kind, name, place, calls, milliseconds, compiled }) => ({
    name: clipped(kind === "system" || kind === "function" ? `${kind} ${name}` : name, 100),
    place: place ?? "engine",
    calls,
    milliseconds,
    note: compiled === undefined ? "" : compiled ? "compiled" : "interpreted",
  }));
}
