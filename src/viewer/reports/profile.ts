import { clipped } from "../../core/words.js";
import { type Compilation, profileOf } from "../../engine/profile.js";
import type { Runtime } from "../../engine/runtime.js";
import type { ProfileRow } from "../protocol.js";

const MOST_ROWS = 100;

/** The slowest first. */
export function profileRows(runtime: Runtime): ProfileRow[] {
  const rows = profileOf(runtime).rows().slice(0, MOST_ROWS);
  return rows.map(({ kind, name, place, calls, milliseconds, compilation }) => ({
    name: clipped(kind === "system" ? `system ${name}` : name, 100),
    place: place ?? "engine",
    calls,
    milliseconds,
    note: compilation ? noteOn(compilation) : "",
  }));
}

function noteOn({ compiled, place, reason }: Compilation): string {
  return compiled ? "compiled" : ["interpreted", place, reason].filter(Boolean).join(": ");
}
