import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import type { Case } from "../../bench/harness/case.js";
import { updated, withResults } from "../../bench/harness/docs.js";
import { judge, meansOf, type Row } from "../../bench/harness/judge.js";

function bench(args: string[], env = process.env) {
  return spawnSync(process.execPath, ["bench/run.mjs", ...args], { encoding: "utf8", env });
}

function tinyRows(filters: string[], env?: NodeJS.ProcessEnv): Row[] {
  const { stdout, stderr } = bench(["--tiny", "--json", ...filters], env);
  expect(stderr).toBe("");
  return JSON.parse(stdout).rows;
}

describe("the benchmark at tiny sizes", () => {
  it.for([
    ["compiled/"],
    ["no-compile/vec3", "query-loop/decay", "allocation/movement", "calls/signal", "calls/spawn-overrides"],
    ["programs/"],
    ["habits/clamp", "habits/chase", "habits/keys", "habits/states", "habits/query-each"],
    ["mixed/", "query-loop/hunger", "waiting-task"],
    ["iterate/"],
    ["sweep/two-cores", "sweep/cpu-of-redis"],
    ["add-remove", "spawn-destroy", "get/", "memory"],
    ["physics/balls", "start-up", "reload/components", "scaling/definitions", "scaling/load", "soak"],
  ])("runs %s and its kin, and the checksums agree", { timeout: 180_000 }, async (filters, { annotate }) => {
    const rows = tinyRows(filters);
    expect(rows.length).toBeGreaterThanOrEqual(filters.length);
    expect(rows.flatMap(({ faults }) => faults)).toEqual([]);
    for (const { entries } of rows) expect(entries[0].checksum).toBeGreaterThan(0);
    for (const reason of new Set(rows.flatMap(({ entries }) => entries.flatMap(({ skipped }) => skipped ?? [])))) {
      await annotate(`skipped a peer: ${reason}`, "warning");
      console.warn(`skipped a peer: ${reason}`);
    }
  });

  it("skips a Lua that is not installed, and says so", () => {
    const [{ entries, faults }] = tinyRows(["sizes/250"], { ...process.env, PATH: "" });
    expect(faults).toEqual([]);
    expect(entries[1]).toEqual({ name: "LuaJIT", role: "peer", skipped: "luajit is not installed" });
  });

  it("refuses a filter that matches nothing", () => {
    expect(bench(["nonsense"])).toMatchObject({ status: 2, stderr: expect.stringContaining("no case has 'nonsense'") });
  });
});

describe("judging", () => {
  const race = (name = "race"): Case => ({
    name,
    section,
    job: { work: "race", size: 1, warmUp: 0, batches: 1, repeats: 1 },
    ours: { name: "ecs-run", worker: "" },
    peers: ["hare", "snail"].map((peer) => ({ name: peer, worker: "" })),
    target: { ratio: 1.1 },
  });
  const section = { title: "Races", unit: "ns", meanTarget: 0.5 };
  const took = (cost: number, checksum = 7) => ({ figures: { cost }, checksum });

  it("compares with the best peer", () => {
    expect(judge(race(), [took(6), took(4), took(90)])).toMatchObject({ bestPeer: "hare", ratio: 1.5, met: false });
    expect(judge(race(), [took(2), took(4), took(90)])).toMatchObject({ ratio: 0.5, met: true });
  });

  it("gives no verdict on unequal work, or without every peer", () => {
    const unequal = judge(race(), [took(1), took(4, 8), took(90)]);
    expect(unequal.faults).toEqual(["hare has the checksum 8, but ecs-run has 7"]);
    expect(unequal.met).toBeUndefined();
    expect(judge(race(), [took(1), { skipped: "asleep" }, took(90)]).met).toBeUndefined();
  });

  it("takes the geometric mean of a whole section only", () => {
    const cases = [race("a"), race("b")];
    const rows = [judge(cases[0], [took(1), took(1), took(9)]), judge(cases[1], [took(1), took(16), took(90)])];
    expect(meansOf(cases, rows)).toEqual([{ section: "Races", ratio: 0.25, target: 0.5, met: true }]);
    expect(meansOf(cases, rows.slice(1))).toEqual([]);
  });

  it("rewrites only the results in the manual, and lists where a peer wins", () => {
    const page = readFileSync("docs/performance.md", "utf8");
    const write = (text: string) => withResults(text, "an abacus", [judge(race(), [took(6), took(4), took(90)])], []);
    const written = write(page);
    expect(written).toContain("| `race` | 6 | 4 | 90 | 1.5 | ratio ≤ 1.1: **missed** |");
    expect(written).toContain("| `race` | hare |");
    expect(written.replace(/<!--.*-->/s, "")).toBe(page.replace(/<!--.*-->/s, ""));
    expect(write(written)).toBe(written);
  });

  it("updates only the rows that were measured, and their section's mean", () => {
    const cases = [race("a"), race("b")];
    const machine = "an abacus. Node 20.";
    const row = (index: number, ours: number) => judge(cases[index], [took(ours), took(4000), { skipped: "asleep" }]);
    const page = readFileSync("docs/performance.md", "utf8");
    const before = updated(page, machine, cases, [row(0, 1000), row(1, 8000)]);
    const after = updated(before, machine, cases, [row(1, 4000)]);
    expect(after).toBe(updated(page, machine, cases, [row(0, 1000), row(1, 4000)]));
    expect(after).toContain("the geometric mean of the ratios is 0.5 ");
    expect(() => updated(before, "a slide rule. Node 20.", cases, [row(1, 4000)])).toThrow("another machine");
  });
});
