import { describe, expect, it } from "vitest";
import { createEngine } from "../../src/node/index.js";
import { TempProject } from "../support/command.js";

const REPORT =
  "print(math.floor(1 / world.dt + 0.5), (pcall(function() return undefined end)), getEntityBlueprint('Rat') ~= nil)";
const GAME = {
  "game/ecs-run.json": '// A comment.\n{ "edition": 2, "tickRate": 20, "strict": true, "blueprints": ["defs/"], }',
  "game/main.lua": REPORT,
  "game/defs/rat.json": '{ "Rat": { "health": {} } }',
};

function withFile(text: string, more = {}) {
  return new TempProject({ "ecs-run.json": text, "main.lua": REPORT, ...more });
}

describe("ecs-run.json", () => {
  it("sets up a run, and flags beat it", async () => {
    const project = new TempProject({ ...GAME, "other/none.json": "{}" });
    expect(await project.run(["game/main.lua"])).toEqual({ status: 0, stdout: "20\tfalse\ttrue\n", stderr: "" });
    const flags = ["--tick-rate", "5", "--no-strict", "--blueprints", "other"];
    expect((await project.run(["game/main.lua", ...flags])).stdout).toBe("5\ttrue\tfalse\n");
    expect((await project.run(["game/main.lua", "--seconds", "2", "--dump", "-"])).stdout).toMatch(/"tick": ?40\b/);
  });

  it("reaches test, check, types and the repl", async () => {
    const test = 'test("rate", function() assert(math.floor(1 / world.dt + 0.5) == 20) spawnEntity("Rat") end)';
    const project = new TempProject({ ...GAME, "game/test/a_test.lua": test });
    expect((await project.run(["test", "game"])).stdout).toContain("1 passed");
    expect((await project.run(["check", "game"])).stdout).toContain("3 files checked");
    expect((await project.run(["types", "game", "--out", "-"])).stdout).toContain('"Rat"');
    expect((await project.run(["repl"], { cwd: "game", input: "math.floor(1 / world.dt + 0.5)\n" })).stdout).toBe(
      "20\n",
    );
  });

  it("reaches a host, on disk and in memory, and options beat it", async () => {
    for (const where of [
      { file: new TempProject(GAME).path("game/main.lua") },
      { file: "game/main.lua", files: GAME },
    ]) {
      const printed: string[] = [];
      const engine = await createEngine({ ...where, tickRate: 8, onPrint: (line) => printed.push(line) });
      expect([engine.world.edition, printed]).toEqual([2, ["8\tfalse\ttrue"]]);
      engine.dispose();
    }
  });

  it.for([
    ['{\n"editon": 2 }', "ecs-run.json:2: unknown key 'editon'; did you mean 'edition'?"],
    ['{ "edition": "2" }', "ecs-run.json:1: 'edition' must be 1 or 2, got"],
    ['{ "tickRate": 0 }', "'tickRate' must be a number from 0.001"],
    ['{ "strict": true, "strict": false }', '"strict" is given twice'],
    ["{ edition: 2 }", "ecs-run.json:1: not valid JSON"],
    ["", "ecs-run.json:1: expected an object"],
    ["\n[2]", 'ecs-run.json:2: expected an object, such as { "edition": 2 }'],
    ['{ "blueprints": "def" }', "there is no such folder; did you mean 'defs'?"],
    ['{ "blueprints": [".."] }', "outside the project's folder; to use it, name it with --blueprints"],
  ])("refuses %s", async ([text, message]) => {
    const project = withFile(text, { "defs/a.json": "{}" });
    await expect(createEngine({ file: project.path("main.lua") })).rejects.toThrow(message);
  });

  it("has each fault listed by check, and stops a run with status 2", async () => {
    const project = withFile('{ "titel": "x",\n"strict": 1 }');
    const { status, stdout } = await project.run(["check"]);
    expect([status, stdout.match(/^ecs-run.json:\d/gm)]).toEqual([1, ["ecs-run.json:1", "ecs-run.json:2"]]);
    expect(await project.run(["main.lua"])).toMatchObject({ status: 2, stdout: "" });
  });

  it("says so when it is not beside the script", async () => {
    const { stderr } = await withFile("{}", { "levels/one.lua": "" }).run(["levels/one.lua"]);
    expect(stderr).toContain("ecs-run.json is not used, since it is not beside levels/one.lua");
  });

  it("restarts a watched run, unless it has a fault", async () => {
    const project = withFile('{ "tickRate": 20 }');
    const run = project.start(["main.lua", "--watch"]);
    await run.waitFor("watching");
    project.write("ecs-run.json", '{ "tickrate": 30 }');
    await run.waitFor("did you mean 'tickRate'?");
    project.write("ecs-run.json", '{ "tickRate": 30 }');
    await run.waitFor("30\t");
    expect(run.stderr).toContain("ecs-run.json changed, which takes a restart");
  });

  it("gives a host's reload its fault, or asks for a restart", async () => {
    const errors: string[] = [];
    const engine = await createEngine({ files: {}, onError: ({ message }) => errors.push(message) });
    expect(engine.reload({ "ecs-run.json": "[]" })).toMatchObject({ failed: ["ecs-run.json"], restartNeeded: false });
    expect(errors).toEqual(['ecs-run.json:1: expected an object, such as { "edition": 2 }']);
    expect(engine.reload({ "ecs-run.json": "{}" })).toMatchObject({ failed: [], restartNeeded: true });
  });
});

describe("a recording", () => {
  it("keeps its edition and rate, whatever the project file says later", async () => {
    const project = withFile('{ "edition": 2, "tickRate": 20 }');
    await project.run(["main.lua", "--record", "run.jsonl"]);
    const header = JSON.parse(project.read("run.jsonl").split("\n")[0]);
    expect(header).toMatchObject({ edition: 2, tickRate: 20, runtime: `Node ${process.versions.node}` });
    project.write("ecs-run.json", '{ "strict": true }');
    const replay = ["main.lua", "--replay", "run.jsonl"];
    expect(await project.run(replay)).toEqual({ status: 0, stdout: "20\ttrue\tfalse\n", stderr: "" });
    expect((await project.run([...replay, "--edition", "1"])).stderr).toContain("--edition differs from the recorded");
  });

  it("names the runtime only when the world differs too", async () => {
    const project = new TempProject({ "main.lua": "world.data.gold = 1" });
    await project.run(["main.lua", "--record", "run.jsonl"]);
    project.write("run.jsonl", project.read("run.jsonl").replace(/Node [\d.]+/, "Node 18.0.0"));
    const replay = () => project.run(["main.lua", "--replay", "run.jsonl"]);
    expect((await replay()).stderr).toBe("");
    project.write("main.lua", "world.data.gold = 2");
    expect((await replay()).stderr).toContain(`recorded on Node 18.0.0, and this is Node ${process.versions.node}`);
  });
});
