import { readdirSync, readFileSync, symlinkSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { History } from "../../../src/cli/commands/repl/history.js";
import { TempProject } from "../../support/command.js";

const HUNGRY = {
  "main.lua": 'registerComponent("hunger", { fields = { level = 0 } })\nreturn { answer = 42 }',
  "blueprints/rat.lua": 'registerEntityBluePrint("Rat", { hunger = { level = 1 } })',
};

describe("check", () => {
  test("knows the script's components from any path into the project", async () => {
    const project = new TempProject(
      Object.fromEntries(Object.entries(HUNGRY).map(([name, text]) => [`game/${name}`, text])),
    );
    for (const paths of [[], ["game/blueprints"], ["game/blueprints/rat.lua"]]) {
      expect(await project.run(["check", ...paths])).toMatchObject({
        status: 0,
        stdout: expect.stringContaining("all is well"),
      });
    }
  });

  test("finds the modules and assets beside a script in a subfolder", async () => {
    const project = new TempProject({
      "blueprints/a.json": "{}",
      "level/one.lua": 'require("rats"); spawnEntity("Rat", { render = { texture = "fur.png" } })',
      "level/rats.lua": 'registerEntityBluePrint("Rat", {})',
      "level/fur.png": "",
    });
    expect((await project.run(["check", "level/one.lua"])).stdout).toBe("3 files checked: all is well\n");
  });

  test("prints JSON, in which warnings do not fail it", async () => {
    const project = new TempProject({ "defs/a.json": '{\n"A": { "render": { "texture": "a.png" } } }' });
    const { status, stdout } = await project.run(["check", "--json", "--blueprints", "defs"]);
    const faults = [{ file: "defs/a.json", line: 2, severity: "warning", message: expect.stringContaining("a.png") }];
    expect([status, JSON.parse(stdout)]).toEqual([0, { version: 1, files: 1, errors: 0, warnings: 1, faults }]);
  });

  test("sees JSON blueprints in a folder of any name, and no other JSON", async () => {
    const project = new TempProject({ "defs/a.json": '{ "A": { "health": { "mxa": 1 } } }', "defs/notes.json": "[1]" });
    expect((await project.run(["check", "defs"])).stdout).toMatch(
      /^defs\/a.json:1: .*'max'.*\n1 file checked: 1 error\n$/,
    );
  });

  test("exits with 1 for faults, in order, and 2 for a wrong call", async () => {
    const project = new TempProject({ "b.lua": "\nif", "a.lua": 'spawnEntity("X")', "empty/notes.txt": "" });
    expect(await project.run(["check"])).toMatchObject({
      status: 1,
      stdout: expect.stringMatching(/^a.lua:1: .*\nb.lua:2: .*\n.*2 errors/),
    });
    expect(await project.run(["check", "a.lau"])).toMatchObject({
      status: 2,
      stderr: expect.stringContaining("'a.lua'"),
    });
    expect((await project.run(["check", "empty"])).status).toBe(2);
  });
});

describe("test", () => {
  const TESTS = `local game, helper = require("main"), require("helper")
    test("spawns", function() expect.equal(spawnEntity("Rat").hunger.level, helper); saveGame("slot") end)
    test("<bad> & \\"odd\\"\\0\\n\\xff", function() print("]]>\\27"); expect.equal(game.answer, 41) end)`;
  const game = () => new TempProject({ ...HUNGRY, "test/rat_test.lua": TESTS, "test/helper.lua": "return 1" });

  test("finds the project from its test folder, filters, and writes no saves", async () => {
    const project = game();
    const { status, stdout } = await project.run(["test", "--filter", "SPAWN"], { cwd: "test" });
    expect([status, stdout]).toEqual([0, "rat_test.lua\n  ok   spawns\n\n2 tests: 1 passed, 1 left out\n"]);
    expect([project.has("saves"), project.has("test/saves")]).toEqual([false, false]);
  });

  test("shows a failure, and writes XML whatever the names hold", async () => {
    const project = game();
    const { status, stdout } = await project.run(["test", "--junit", "out/report.xml"]);
    expect([status, stdout]).toEqual([
      1,
      expect.stringMatching(/test\/rat_test.lua:3: .*\n +expected: 41\n +actual: +42/),
    ]);
    const xml = project.read("out/report.xml");
    expect(xml).toContain('<testsuites tests="2" failures="1"');
    expect(xml).toContain('name="&lt;bad&gt; &amp; &quot;odd&quot;\ufffd&#10;\ufffd"');
    expect(xml).toContain("<system-out>]]&gt;\ufffd</system-out>");
  });

  test("finding no tests is no success", async () => {
    expect((await new TempProject({ "a_test.lua": "" }).run(["test"])).status).toBe(1);
    expect(await game().run(["test", "--filter", "zzz"])).toMatchObject({
      status: 1,
      stderr: expect.stringContaining("zzz"),
    });
  });

  test("passes the world's flags on", async () => {
    const project = new TempProject({ "a_test.lua": 'test("t", function() print(math.random(1e9)); return nope end)' });
    const [plain, other] = [
      await project.run(["test"]),
      await project.run(["test", "--seed", "2", "--strict", "--no-compile"]),
    ];
    expect([plain.status, other.status]).toEqual([0, 1]);
    expect(other.stdout).not.toContain(/\d{5,}/.exec(plain.stdout)?.[0]);
  });
});

describe("init", () => {
  test("writes a game that runs, and passes check and its own tests", async () => {
    const project = new TempProject();
    expect((await project.run(["init", "games/my game"])).stdout).toContain('cd "games/my game"');
    const written = project.read("games/my game/types/ecs-run.lua");
    for (const call of [["main.lua", "--strict", "--seconds", "1"], ["check"], ["test", "--strict"], ["types"]]) {
      expect(await project.run(call, { cwd: "games/my game" })).toMatchObject({ status: 0, stderr: "" });
    }
    expect(project.read("games/my game/types/ecs-run.lua")).toBe(written);
    expect(JSON.parse(project.read("games/my game/.luarc.json"))["workspace.library"]).toEqual(["types"]);
  });

  test("writes nothing if a name is taken, even by a dead link, or if a write fails", async () => {
    const project = new TempProject({ "a/main.lua": "mine", "b/types": "a file", "c/notes.txt": "" });
    symlinkSync("nowhere", project.path("c/main.lua"));
    for (const [folder, names] of Object.entries({ a: ["main.lua"], b: ["types"], c: ["main.lua", "notes.txt"] })) {
      expect(await project.run(["init", folder])).toMatchObject({
        status: 2,
        stderr: expect.stringContaining("nothing was written"),
      });
      expect(readdirSync(project.path(folder))).toEqual(names);
    }
    expect(project.read("a/main.lua")).toBe("mine");
  });
});

describe("types", () => {
  test("describes the components and blueprints of definitions and scripts", async () => {
    const project = new TempProject({
      "main.lua": 'registerComponent("hunger", { fields = { level = 0 }, methods = { feed = function(self, n) end } })',
      "blueprints/a.lua": `registerEntityBluePrint("Rat", {})
        registerComponent("big_mood", { signals = { "sig_upset" }, methods = { calm = function(self, by, ...) end },
          fields = { now = field.enum{ "sad", "glad" }, n = field.integer(2), at = vec3(), prey = field.entity() } })`,
    });
    expect((await project.run(["types"])).status).toBe(0);
    const lines = project
      .read("types/ecs-run.lua")
      .split("\n")
      .map((line) => line.replace(/^---@field | #.*/g, ""));
    expect(lines).toEqual(
      expect.arrayContaining([
        "hunger HungerComponent",
        "hunger? HungerValues|boolean",
        "feed fun(self: HungerComponent, n?: any): ...",
        "calm fun(self: BigMoodComponent, by?: any, ...: any): ...",
        'now "sad"|"glad"',
        "n integer",
        "at? Vector",
        "prey Entity?",
        "sig_upset Signal",
        '---| "Rat"',
      ]),
    );
  });

  test("hostile names add nothing but comments", async () => {
    const hostile = new TempProject({
      "blueprints/a.lua": `local bad = 'x"]]\\nos.exit()\\r--\\u{2028}'
        registerEntityBluePrint(bad, {})
        registerComponent(bad, { fields = { [bad] = bad, e = field.enum{ bad } }, signals = { "sig_" .. bad }, requires = { bad } })
        registerComponent("__proto__", { methods = { [bad] = print } }); registerComponent("proto")`,
    });
    const { stdout, status } = await hostile.run(["types", "--out", "-"]);
    const code = (text: string) => text.split(/[\n\r\u2028]/).filter((line) => !/^(--|$)/.test(line));
    expect([status, code(stdout)]).toEqual([0, code(readFileSync("lua/types/ecs-run.lua", "utf8"))]);
    const classes = stdout.match(/(?<=@class )[^\s:]+/g) ?? [];
    expect(new Set(classes).size).toBe(classes.length);
  });

  test("leaves alone a file that it did not write", async () => {
    const project = new TempProject(HUNGRY);
    expect((await project.run(["types", "--out", "main.lua"])).status).toBe(2);
    expect(project.read("main.lua")).toBe(HUNGRY["main.lua"]);
  });
});

describe("repl", () => {
  test("inspects, changes and steps a world, and outlasts errors", async () => {
    const input = `local rat = spawnEntity("Rat", { id = "rex" })
      rat.hunger.level = 2
      rat
      rat.hungr
      x = = 1
      .stp
      for i = 1, 2 do
        io.write(i)
      end
      wait(0.5)
      _ * 2, "a"
      .step 30
      newSignal():wait()
      .entities hunger
      .blueprints
      .restart
      world:count()
      if true then`;
    const { status, stdout, stderr } = await new TempProject(HUNGRY).run(["repl", "main.lua"], { input });
    expect([status, ...stdout.trimEnd().split("\n")]).toEqual([
      0,
      'entity "rex" (Rat)',
      "  hunger { level = 2.0 }",
      "12",
      "0.5",
      '1.0\t"a"',
      "tick 60 (1 s), 1 entity",
      'entity "rex" (Rat): hunger',
      "1 entity",
      "Rat",
      "0",
    ]);
    expect(stderr).toMatch(
      /'hunger'\?\n.*unexpected symbol.*\n.*'.step'\?\n.*nothing more can happen\n.*middle of an entry/,
    );
  });

  test("reloads a definition on request", async () => {
    const project = new TempProject(HUNGRY);
    const running = project.start(["repl", "main.lua"]);
    running.child.stdin.write('rat = spawnEntity("Rat")\n.reload\n');
    await running.waitFor("no file has changed");
    project.write("blueprints/rat.lua", HUNGRY["blueprints/rat.lua"].replace("1", "7"));
    running.child.stdin.end(".reload\nrat.hunger.level\n");
    expect((await running.ended).stdout).toMatch(/Rat.hunger.level 1 -> 7.*\n7.0\n$/);
  });

  test("keeps the world when the game quits, and ends at its own quit", async () => {
    const project = new TempProject({ "main.lua": 'wait(1)\nquit(7)\nprint("after")' });
    expect(await project.run(["repl", "main.lua"], { input: "wait(5)\nworld.tick\n.step\nquit(3)\n1" })).toEqual({
      status: 3,
      stdout: "60\ntick 61 (1.02 s), 0 entities\n",
      stderr: expect.stringContaining("quit at main.lua:2"),
    });
  });

  test("keeps history between runs, and leaves other files alone", () => {
    const project = new TempProject({ history: readFileSync("test/fixtures/history-1.txt"), other: "notes\n" });
    const history = new History(project.path("history"));
    history.save(["newest", ...history.lines]);
    expect(new History(project.path("history")).lines).toEqual(["newest", ".step 60", "world.tick"]);
    new History(project.path("other")).save(["x"]);
    expect(project.read("other")).toBe("notes\n");
  });
});
