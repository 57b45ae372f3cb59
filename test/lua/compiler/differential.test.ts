import { spawnSync } from "node:child_process";
import { describe, expect, test } from "vitest";
import { runs } from "../../support/fuzz.js";
import { missingTool } from "../../support/tools.js";
import { harness } from "../harness.js";
import { randomProgram } from "./programs.js";

const PROGRAMS = 40;
const ROUNDS = Array.from({ length: runs(1) }, (_, round) => round);
const CASES = ROUNDS.flatMap((round) => [1, 2].map((edition) => [edition as 1 | 2, round] as const));
const seedsOf = (round: number) => Array.from({ length: PROGRAMS }, (_, i) => round * PROGRAMS + i);

const EXACT = "function explain(why) return type(why) == 'string' and debug.traceback(why) or why end ";
const PORTABLE = "function explain(why) return type(why) end ";

/** With no threshold it is interpreted. */
function outcome(source: string, edition: 1 | 2, threshold?: number, maxInstructions = 3_000_000) {
  const { vm, run, output, errors, warnings } = harness({
    edition,
    maxInstructions,
    compile: threshold === undefined ? false : undefined,
  });
  if (vm.compiler) vm.compiler.threshold = threshold;
  run(source);
  const seen = {
    output: output("latin1").split(" "),
    errors: errors.map(({ message, traceback }) => message + traceback),
    warnings,
  };
  return { seen, spent: Reflect.get(vm.budget, "spent"), units: vm.compiler?.made ?? 0, vm };
}

test.each(CASES)(
  "compiled programs print, fail and count as interpreted ones do (edition %i, round %i)",
  (edition, round) => {
    let units = 0;
    for (const seed of seedsOf(round)) {
      const source = EXACT + randomProgram(seed, edition);
      const { seen, spent } = outcome(source, edition);
      expect(seen.errors, source).toEqual([]);
      for (const threshold of [0, 250]) {
        const compiled = outcome(source, edition, threshold);
        expect({ ...compiled.seen, spent: compiled.spent }, `seed ${seed}, threshold ${threshold}`).toEqual({
          ...seen,
          spent,
        });
        units += compiled.units;
      }
      const limit = Math.floor(spent * 0.8);
      const [cut, wanted] = [100, undefined].map((threshold) => outcome(source, edition, threshold, limit));
      expect([cut.seen, cut.spent], `seed ${seed}, limit ${limit}`).toEqual([wanted.seen, wanted.spent]);
    }
    expect(units).toBeGreaterThan(10 * PROGRAMS);
  },
);

const installed = spawnSync("lua5.3", ["-v"]).status === 0;
if (!installed) missingTool("the comparison of generated programs with C Lua", "lua5.3 is not installed");

describe.runIf(installed)("compiled programs agree with C Lua 5.3", () => {
  test.each(CASES)("in edition %i, round %i", (edition, round) => {
    let compared = 0;
    for (const seed of seedsOf(round)) {
      const source = PORTABLE + randomProgram(seed, edition);
      const { seen } = outcome(source, edition, 100);
      // Edition 1 differs once an integer has passed 32 bits, which only sums and products tell of.
      if (edition === 1 && (seen.warnings.length > 0 || seed % 3 === 0 || /<<|>>|\| 1\) end\)/.test(source))) continue;
      const reference = spawnSync("lua5.3", ["-"], { input: source, encoding: "latin1", timeout: 20_000 });
      expect([seen.output, ""], `seed ${seed}`).toEqual([reference.stdout.trimEnd().split(" "), reference.stderr]);
      compared++;
    }
    expect(compared).toBeGreaterThan(PROGRAMS / 8);
  });
});
