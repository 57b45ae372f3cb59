import { spawnSync } from "node:child_process";
import { describe, expect, it } from "vitest";
import type { Case } from "../../bench/harness/case.js";
import { type Comparison, compare, overallMean } from "../../bench/harness/comparison.js";
import { textOfComparison } from "../../bench/harness/report.js";
import { missingTool } from "../support/tools.js";

const FIRST_RELEASE = "19dafcf";

function against(...args: string[]) {
  return spawnSync(process.execPath, ["bench/run.mjs", "--against", ...args], { encoding: "utf8" });
}

const TITLE = "--against measures both builds, and skips what the earlier one lacks";

if (spawnSync("git", ["cat-file", "-e", FIRST_RELEASE]).status !== 0)
  missingTool(TITLE, `this clone has no commit ${FIRST_RELEASE}; run 'git fetch --unshallow'`);
else
  it(TITLE, { timeout: 600_000 }, () => {
    const filters = ["compiled/movement", "spawn-batch", "scaling/save", "sweep/overhead"];
    const { status, stdout, stderr } = against(FIRST_RELEASE, "--tiny", "--json", ...filters);
    expect(status, stdout + stderr).toBe(0);
    const { rows, mean } = JSON.parse(stdout);
    const [movement, batch, save, sweep]: Comparison[] = rows;
    expect(movement.ratio).toBe(Number(movement.today) / Number(movement.baseline));
    expect(save.ratio).toBeGreaterThan(0);
    expect(batch.skipped).toBe("19dafcf cannot run it: TypeError: world.spawnBatch is not a function");
    expect(sweep.skipped).toBe("19dafcf cannot run it: ecs-run: unknown option '--seeds'");
    expect(mean.cases).toBe(2);
  });

describe("--against", () => {
  it("refuses an unknown commit", () => {
    expect(against("no-such-commit", "start-up")).toMatchObject({
      status: 2,
      stdout: "",
      stderr: expect.stringMatching(/^--against: this clone .*has no commit 'no-such-commit'; .*git fetch/),
    });
  });

  it("refuses to write its results into the manual", () => {
    expect(against(FIRST_RELEASE, "--write-docs").stderr).toContain("cannot be used with option '--write-docs'");
  });
});

describe("comparing two builds", () => {
  const race: Case = {
    name: "race",
    section: { title: "Races", unit: "ns" },
    job: { work: "race", size: 1, warmUp: 0, batches: 1, repeats: 1 },
    ours: { name: "ecs-run", worker: "" },
    peers: [],
  };
  const took = (cost: number, checksum = 7) => ({ figures: { cost }, checksum });
  const row = (today: number, baseline: number) => compare(race, "v1", took(today), took(baseline));

  it("prints today's figure over the baseline's, and both figures", () => {
    expect(textOfComparison(row(6, 4), "v1")).toMatch(/^ {2}race +1\.5x {2}today 6, v1 4$/);
  });

  it("gives a fault and no ratio when the checksums differ", () => {
    const unequal = compare(race, "v1", took(6), took(4, 8));
    expect(unequal.faults).toEqual(["v1 has the checksum 8, but today's has 7"]);
    expect(unequal.ratio).toBeUndefined();
  });

  it("gives a fault when today's build fails, even if the baseline fails too", () => {
    expect(compare(race, "v1", { failed: "broken" }, { failed: "old" }).faults).toEqual([
      "today's build failed: broken",
    ]);
  });

  it("takes the geometric mean of the ratios that are neither 0 nor infinite", () => {
    expect(overallMean([row(8, 1), row(1, 1), row(0, 0), row(0, 5), row(5, 0)])).toEqual({
      ratio: expect.closeTo(2),
      cases: 3,
    });
  });
});
