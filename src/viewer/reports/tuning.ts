import { clipped } from "../../core/words.js";
import type { Tuning } from "../../engine/tuning/tuning.js";
import type { TuningRow } from "../protocol.js";

const MOST_ROWS = 100;
const LONGEST_TEXT = 100;

/** The results so far, then the values that the run was given or could be given. */
export function tuningRows({ results, defaults, params, amendments }: Tuning): TuningRow[] {
  const rows = [
    ...Array.from(results, ([name, value]) => [name, value, "reported"]),
    ...Array.from(defaults, ([name, value]) => [
      name,
      params.get(name) ?? value,
      params.has(name) ? "--param" : "default",
    ]),
    ...amendments.map(({ path, text }) => [path, text, "--set"]),
  ];
  return rows.slice(0, MOST_ROWS).map((row) => row.map((cell) => clipped(String(cell), LONGEST_TEXT)) as TuningRow);
}
