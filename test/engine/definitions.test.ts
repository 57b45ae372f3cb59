import { describe, expect, it } from "vitest";
import type { Runtime } from "../../src/engine/runtime.js";
import { project, rat, withModFolder } from "./reload/project.js";

describe("loading definition files", () => {
  it("runs a file once, whoever requires it first", () => {
    const run = project(
      { "blueprints/a.lua": 'print(require("b").n)', "blueprints/b.lua": 'print("b") return { n = 2 }' },
      'print(require("b").n, require("blueprints.b").n)',
    );
    expect([run.printed, run.messages()]).toEqual([["b", "2", "2\t2"], []]);
  });

  it("keeps a required file's registrations when its requirer fails", () => {
    const run = project({ "blueprints/a.lua": `${rat(1, "A")} require "b" error("no")`, "blueprints/b.lua": rat(2) });
    expect([run.engine.blueprints.names(), run.messages()]).toEqual([["Rat"], ["blueprints/a.lua:1: no"]]);
  });

  it("leaves nothing of a file that fails half way, and goes on with the rest", () => {
    const run = project({
      "blueprints/a.lua": `${rat(1, "A")} registerComponent("c")
        registerSystem("s", { init = function() print("init") end, update = function() print("update") end })
        every(0, function() print("timer") end) world.sig_tick:connect(function() print("tick") end)
        error("half way")`,
      "blueprints/b.lua": rat(2),
    });
    run.engine.step(2);
    const { world, blueprints } = run.engine;
    expect(run.messages()).toEqual(["blueprints/a.lua:4: half way"]);
    expect([blueprints.names(), world.stores.find("c"), world.systems.list(), run.printed]).toEqual([
      ["Rat"],
      undefined,
      [],
      [],
    ]);
  });

  it.each(["blueprints/m.lua", "m.lua"])("reports a broken %s once, though two files require it", (file) => {
    const run = project({
      "blueprints/a.lua": 'require "m"',
      "blueprints/z.lua": 'require "m"',
      [file]: 'print("ran") error("no")',
    });
    expect([run.messages(), run.printed]).toEqual([[`${file}:1: no`], ["ran"]]);
  });

  it("does not run a failed file again for the script", () => {
    const run = project({ "blueprints/a.lua": 'print("ran") error("no")' }, 'require "a"');
    expect([run.messages()[1], run.printed]).toEqual([
      expect.stringContaining("blueprints/a.lua did not load"),
      ["ran"],
    ]);
  });

  it.each([
    ["spawnEntity({})", "may not spawn"],
    ["wait(1)", "may not wait"],
    ['require "waits"', "may not wait"],
    ["while true do end", "instruction limit"],
    ['require "a"', "cycle"],
  ])("refuses %s", (code, words) => {
    const run = project({ "blueprints/a.lua": code, "waits.lua": "wait()", "blueprints/b.lua": rat(1) }, "", {
      maxInstructions: 1e5,
    });
    expect([run.messages(), run.engine.blueprints.names()]).toEqual([[expect.stringContaining(words)], ["Rat"]]);
  });

  it("names both files of one folder that define a name", () => {
    for (const code of [rat(1), 'registerComponent("c")', 'registerSystem("s", { update = print })']) {
      const run = project({ "blueprints/a.lua": code, "blueprints/b.lua": code });
      expect(run.messages()).toEqual([expect.stringMatching(/defined twice.*a\.lua:1 and .*b\.lua:1/)]);
    }
  });

  it("gives a module outside the folders its requirer's layer", () => {
    const run = project(
      { "blueprints/a.lua": rat(1), "mod/a.lua": 'require "lib"', "lib.lua": rat(2) },
      "",
      withModFolder,
    );
    run.lua('same(spawnEntity("Rat").health.max, 2)');
  });

  it("lets a later folder's blueprint use a field that its own version of a component adds", () => {
    const files = {
      "blueprints/stats.lua": 'registerComponent("stats", { fields = { a = 0 } })',
      "mod/ant.lua": 'registerEntityBluePrint("Ant", { stats = { b = 3 } })',
      "mod/stats.lua": 'registerComponent("stats", { fields = { a = 0, b = 0 } })',
    };
    project(files, "", withModFolder).lua('same(spawnEntity("Ant").stats.b, 3)');
  });

  it("brings forward the file whose component a top-level query needs", () => {
    const run = project({
      "blueprints/a.lua":
        'q = query{ "y", without = { "z" } } world:component("x").sig_added:connect(function() print("added") end)',
      "blueprints/x.lua": 'registerComponent("x")',
      "blueprints/y.lua": 'print("y") registerComponent("y") registerComponent "z"',
    });
    run.lua("spawnEntity({ x = true, y = true }) same(q:count(), 1)");
    expect(run.printed).toEqual(["y", "added"]);
  });

  it("says what to do when it cannot tell which file registers a component", () => {
    const run = project({ "blueprints/a.lua": 'query("late")', "blueprints/b.lua": 'registerComponent("la" .. "te")' });
    expect(run.messages()).toEqual([
      expect.stringMatching(/a\.lua:1: there is no component 'late'.*require that file first/),
    ]);
  });

  it("reports, once and with its line, a system whose query is wrong", () => {
    const run = project({ "blueprints/a.lua": '\nregisterSystem("s", { query = { "helth" }, each = print })' });
    run.engine.step(3);
    expect(run.messages()).toEqual([
      expect.stringMatching(/^blueprints\/a\.lua:2: .*system 's'.*did you mean 'health'/),
    ]);
  });

  it("finds every fault of a file when collecting", () => {
    const code = `registerComponent("c", { fields = { a = print, ok = 1, b = 0/0 }, methods = { m = 1 } })
      registerEntityBluePrint("Rat", { c = { ok = "x" } }) error("last")`;
    const faults: Error[] = [];
    const run = project({ "blueprints/a.lua": code }, "", {
      setup: (engine) => (engine as Runtime).definitions.collectFaults((fault) => faults.push(fault)),
    });
    const { blueprints } = run.engine;
    const found = [...faults, ...blueprints.check(), ...run.errors].map(({ message }) => message);
    expect(found).toEqual(["c.a", "c.b", "c.m", "c.ok", "last"].map((words) => expect.stringContaining(words)));
  });
});
