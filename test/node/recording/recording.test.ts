import { readFileSync } from "node:fs";
import { expect, it } from "vitest";
import { TempProject } from "../../support/command.js";

const fixture = (name: string): string =>
  readFileSync(new URL(`../../fixtures/recordings/${name}`, import.meta.url), "utf8");
const RECORD = ["main.lua", "--record", "run.jsonl"];
const REPLAY = ["main.lua", "--replay", "run.jsonl"];

it("replays a recording of version 1", async () => {
  const project = new TempProject({ "game.lua": fixture("game.lua"), "run.jsonl": fixture("version-1.jsonl") });
  const { status, stdout, stderr } = await project.run(["game.lua", "--replay", "run.jsonl", "--dump", "end.json"]);
  expect([status, stderr]).toEqual([0, ""]);
  expect(stdout.split("\n").slice(1)).toEqual([
    "down\tspace\t0",
    "up\tspace\t4",
    "click\tplayer\t0.5\t4",
    "edit\tcurrent\t40.0\t9",
    "",
  ]);
  expect(stdout).toMatch(/^start\thard\t\d+\t0.05\tfalse\n/);
  expect(JSON.parse(project.read("end.json")).tick).toBe(12);
});

it("carries the flags, the loaded save and the save slots, and leaves the player's saves alone", async () => {
  const project = new TempProject({
    "maker.lua": "world.data.gold = 5 saveGame('slot') world.data.gold = 8",
    "main.lua": `print(world.data.gold, arg[1], math.random(), world.dt, loadGame("slot"), world.data.gold)
      wait(0.5)
      world.data.gold = 99 saveGame("slot") world.data.gold = 0 loadGame("slot")
      print(world.data.gold, pcall(spawnEntity, {}), pcall(spawnEntity, {}))
      return undefinedName`,
  });
  await project.run(["maker.lua", "--dump", "start.json"]);
  const flags = ["--load", "start.json", "--seed", "4", "--tick-rate", "10", "--strict", "--max-entities", "1"];
  const live = await project.run([...RECORD, ...flags, "--dump", "-", "--", "hard"]);
  expect(live).toMatchObject({
    status: 1,
    stdout: expect.stringMatching(/^8\thard\t\S+\t0.1\ttrue\t5\n99\ttrue\tfalse/),
  });
  const elsewhere = new TempProject({ "main.lua": project.read("main.lua"), "run.jsonl": project.read("run.jsonl") });
  expect(await elsewhere.run([...REPLAY, "--dump", "-"])).toEqual(live);
  expect(elsewhere.has("saves")).toBe(false);
});

it("ends where the recording ended, or sooner if asked", async () => {
  const project = new TempProject({ "main.lua": "world.sig_tick:connect(function() print(world.tick) end)" });
  await project.run([...RECORD, "--ticks", "3", "--tick-rate", "2"]);
  expect((await project.run([...REPLAY, "--ticks", "50"])).stdout).toBe("1\n2\n3\n");
  expect(await project.run([...REPLAY, "--seconds", "1"])).toEqual({ status: 0, stdout: "1\n2\n", stderr: "" });
});

it("stops a replay at the error where --bail stopped the run", async () => {
  const project = new TempProject({ "main.lua": "after(0.1, error) after(0.1, function() print('later') end)" });
  const live = await project.run([...RECORD, "--bail", "--dump", "-"]);
  expect(await project.run([...REPLAY, "--dump", "-"])).toEqual(live);
});

it("names each file that has changed, come or gone, and says when the world came out differently", async () => {
  const project = new TempProject({
    "game/main.lua": "wait(0.1)\nworld.data.n = require('lib.rules')\n",
    "game/lib/rules.lua": "return 1",
    "game/blueprints/a.json": "{}",
  });
  await project.run(RECORD, { cwd: "game" });
  project.write("game/main.lua", project.read("game/main.lua").replaceAll("\n", "\r\n"));
  const replay = ["game/main.lua", "--replay", "game/run.jsonl"];
  expect((await project.run(replay)).stderr).toBe("");
  project.write("game/lib/rules.lua", "return 2");
  project.write("game/other/b.lua", "");
  const { status, stderr } = await project.run([...replay, "--blueprints", "game/other"]);
  expect(status).toBe(0);
  expect(stderr).toContain("warning: lib/rules.lua has changed since the recording");
  expect(stderr).toContain("warning: other/b.lua was not part of the recorded run");
  expect(stderr).toContain("warning: blueprints/a.json was part of the recorded run but was not loaded");
  expect(stderr).toContain("warning: the replay ended with another world");
});

it("refuses a wrong call with status 2, and overwrites nothing", async () => {
  const project = new TempProject({
    "main.lua": "print('ran')",
    "run.jsonl": fixture("version-1.jsonl"),
    junk: "hello",
  });
  const calls = [
    [["--replay", "junk"], "cannot replay junk: it is not an ecs-run recording"],
    [["--replay", "missing"], "there is no such file"],
    [["--replay", "run.jsonl", "--seed", "2"], "--seed differs from the recorded run"],
    [["--replay", "run.jsonl", "--watch"], "cannot be used with --watch"],
    [["--replay", "run.jsonl", "--dump", "run.jsonl"], "both name run.jsonl"],
    [["--record", "main.lua"], "in the place of a script"],
    [["--record", "run.jsonl", "--load", "junk"], "cannot load junk"],
  ] as const;
  for (const [flags, message] of calls) {
    const result = await project.run(["main.lua", ...flags]);
    expect(result).toEqual({ status: 2, stdout: "", stderr: expect.stringContaining(message) });
  }
  expect(project.read("run.jsonl")).toBe(fixture("version-1.jsonl"));
});
