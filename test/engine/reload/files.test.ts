import { describe, expect, it } from "vitest";
import type { MemoryProject } from "../../../src/engine/project.js";
import { ProjectChanges } from "../../../src/engine/reload/project-changes.js";
import { project, rat, withModFolder } from "./project.js";

const SPAWN = 'rat = spawnEntity("Rat")';
const A = "blueprints/a.lua";
const B = "blueprints/b.lua";

describe("what a reload finds", () => {
  it("tells in one line what changed and who followed", () => {
    const run = project({ [A]: rat(10) }, `${SPAWN} spawnEntity("Rat") spawnEntity("Rat").health.max = 7`);
    expect(run.save({ [A]: rat(20) })).toMatchObject({
      message: `reloaded ${A}: Rat.health.max 10 -> 20; 2 entities took it, 1 kept its own value`,
      files: [A],
      failed: [],
      took: 2,
      kept: 1,
      restartNeeded: false,
    });
    run.lua("same(rat.health.current, 20)");
  });

  it("runs only what changed by content", () => {
    const run = project({ [A]: 'print("a")', [B]: 'print("b")' });
    expect([run.save({ [A]: 'print("a")' }).message, run.save({ "notes.txt": "x" }).message]).toEqual(["", ""]);
    run.save({ [B]: 'print("B")' });
    expect(run.printed).toEqual(["a", "b", "B"]);
  });

  it("follows JSON, and a blueprint that goes from Lua to JSON", () => {
    const json = (max: number): string => `{ "Rat": { "health": { "max": ${max} } } }`;
    const run = project({ [A]: rat(1) }, SPAWN);
    run.save({ [A]: null, "blueprints/a.json": json(2) });
    expect(run.refuse({ "blueprints/a.json": "{\n oops" })).toContain("a.json:2");
    run.save({ "blueprints/a.json": json(3) });
    run.lua("same(rat.health.max, 3)");
  });

  it("takes a renamed file for no change to its blueprints", () => {
    const run = project({ [A]: rat(1) }, `${SPAWN} world.sig_reloaded:connect(print)`);
    expect(run.save({ [A]: null, "blueprints/deep/z.lua": rat(1) }).changes).toEqual([]);
    expect(run.printed).toEqual([]);
  });

  it("lets live entities outlast a deleted file, and follow when it is back", () => {
    const code = (max: number): string =>
      `registerComponent("c", { fields = { n = 1 } }) registerEntityBluePrint("Rat", { c = { n = ${max} } })`;
    const run = project({ [A]: code(5) }, SPAWN);
    expect(run.save({ [A]: null }).message).toContain("(deleted): component c lost, Rat lost");
    run.lua('same(rat.c.n, 5) fails(function() spawnEntity("Rat") end, "no blueprint")');
    run.save({ [B]: code(6) });
    run.lua("same(rat.c.n, 6)");
  });

  it.each([
    [A, B],
    [B, A],
  ])("moves a blueprint from %s to %s in two saves", (from, to) => {
    const run = project({ [from]: rat(1), [to]: "" }, SPAWN);
    expect(run.refuse({ [to]: rat(2) })).toContain("defined twice");
    expect(run.save({ [from]: "" })).toMatchObject({ files: expect.arrayContaining([A, B]), failed: [], took: 1 });
    run.lua("same(rat.health.max, 2)");
  });

  it("does not let a broken file hold back another, nor report it again", () => {
    const run = project({ [A]: rat(1, "Ant"), [B]: rat(1) }, SPAWN);
    run.refuse({ [A]: "error('no')" });
    expect(run.save({ [B]: rat(2) })).toMatchObject({ files: [B], failed: [A] });
    expect(run.save({ [A]: rat(1, "Ant") })).toMatchObject({ failed: [], message: expect.stringContaining("back to") });
  });

  it("keeps files that were saved together waiting together", () => {
    const run = project({ [A]: rat(1), [B]: "" }, SPAWN);
    run.refuse({ [A]: rat(2), [B]: "error('no')" });
    expect(run.save({ "blueprints/c.lua": "" }).failed).toEqual([A, B]);
    run.lua("same(rat.health.max, 1)");
    run.save({ [B]: "-- mended" });
    run.lua("same(rat.health.max, 2)");
  });

  it("runs again whatever requires a changed module, however indirectly, and nothing else", () => {
    const run = project(
      {
        [A]: `require "util" ${rat('require("tuning").max')}`,
        [B]: 'print("b") require "util"',
        "util.lua": 'print("util")',
        "tuning.lua": 'return { max = require("base") * 2 }',
        "base.lua": "return 1",
      },
      SPAWN,
    );
    expect(run.save({ "base.lua": "return 4" }).message).toContain("reloaded base.lua: Rat.health.max 2 -> 8");
    expect(run.printed).toEqual(["util", "b"]);
    expect(run.refuse({ "base.lua": null })).toContain("module 'base' not found");
    run.save({ "base/init.lua": "return 5" });
    run.lua("same(rat.health.max, 10)");
    run.save({ "base.lua": "return 6" });
    run.lua("same(rat.health.max, 12)");
  });

  it("tries a file again when the module that it missed appears, and again when that is mended", () => {
    const run = project({ [A]: rat(1) }, SPAWN);
    run.refuse({ [A]: rat('require "max"') });
    expect(run.refuse({ "max.lua": "return +" })).toContain("max.lua:1");
    run.save({ "max.lua": "return 3" });
    run.lua("same(rat.health.max, 3)");
  });

  it("reloads a module that a handler required long after loading", () => {
    const run = project({ [A]: 'event("e"):connect(function() print((require "late")) end)', "late.lua": "return 1" });
    run.lua('event("e"):emit()');
    run.save({ "late.lua": "return 2" });
    run.lua('event("e"):emit()');
    expect(run.printed).toEqual(["1", "2"]);
  });

  it("unloads a module that nothing requires any more", () => {
    const run = project({ [A]: 'require "lib"', "lib.lua": `${rat(1)} every(1, print)` }, SPAWN);
    run.save({ [A]: rat(2) });
    expect(run.engine.world.timers.pending).toBe(0);
    run.save({ [A]: 'require "lib"' });
    run.lua("same(rat.health.max, 1)");
    run.save({ [A]: 'if false then require "lib" end' });
    expect([run.engine.blueprints.names(), run.engine.world.timers.pending]).toEqual([[], 0]);
  });

  it("reveals the lower layer when the one above goes away", () => {
    const code = (
      n: number,
    ): string => `${rat(n)} registerComponent("c", { methods = { n = function() return ${n} end } })
      registerSystem("s", { init = function() print("init ${n}") end, dispose = function() print("dispose ${n}") end })`;
    const run = project({ [A]: code(1), "mod/a.lua": code(2) }, `${SPAWN} rat:add("c")`, withModFolder);
    run.save({ [A]: code(3) });
    run.lua("same(rat.health.max, 2) same(rat.c:n(), 2)");
    run.save({ "mod/a.lua": null });
    run.lua("same(rat.health.max, 3) same(rat.c:n(), 3)");
    expect(run.printed).toEqual(["init 2", "dispose 2", "init 3"]);
  });

  it("moves bodies with their blueprint and their mesh", () => {
    const slab = (top: number): string =>
      `v -5 ${top} -5\nv 5 ${top} -5\nv 5 ${top} 5\nv -5 ${top} 5\nf 1 3 2\nf 1 4 3\n`;
    const ball = (gravity: number): string =>
      `registerEntityBluePrint("Ball", { transform = { y = 5 }, collision = { gravityScale = ${gravity} } })`;
    const script = 'ball = spawnEntity("Ball") spawnEntity({ collision = { body = "static", mesh = "floor.obj" } })';
    const run = project({ [A]: ball(0), "floor.obj": slab(0) }, script);
    run.engine.step(10);
    run.lua("same(ball.transform.y, 5)");
    expect(run.save({ [A]: ball(1), "floor.obj": slab(2) }).message).toContain("floor.obj");
    run.engine.step(120);
    run.lua("assert(math.abs(ball.transform.y - 2.5) < 0.05, ball.transform.y)");
  });

  it("tells a file that may be half saved from one that is only edited", () => {
    const run = project({ [A]: `${rat(10)}\n${rat(1, "Ant")}` });
    const unfinished = (text: string | null): boolean => {
      (run.engine.project as MemoryProject).write(A, text);
      return new ProjectChanges(run.engine).looksUnfinished;
    };
    const halves = [null, "", rat(5), `${rat(5)}\n${rat(1, "Ant").slice(0, -1)}`];
    expect(halves.map(unfinished)).toEqual(halves.map(() => true));
    expect(unfinished(`${rat(5)}\n${rat(1, "Ant")}`)).toBe(false);
  });

  it("refuses bad arguments, and a call from inside a script", () => {
    const run = project({ [A]: rat(1) });
    expect(() => run.engine.reload({ [A]: rat(2), [B]: 3 as never })).toThrow("must be text");
    expect(run.engine.reload().files).toEqual([]);
    run.engine.expose("reload", () => run.engine.reload());
    run.lua('fails(reload, "between steps")');
  });
});

describe("the script's files", () => {
  it("asks for a restart when the script or its module changes, unless it does not parse", () => {
    for (const file of ["game.lua", "lib.lua"]) {
      const run = project({ "lib.lua": "", [A]: rat(1) }, `require "lib" ${SPAWN}`);
      expect(run.refuse({ [file]: "x = = 1" })).toContain(`${file}:1`);
      expect(run.save({ [A]: rat(2) })).toMatchObject({ took: 1, restartNeeded: false, failed: [file] });
      expect(run.refuse({ [file]: null })).toContain(`cannot read ${file}`);
      expect(run.save({ [file]: "x = 1" })).toMatchObject({ restartNeeded: true, failed: [] });
    }
  });

  it("asks for a restart when a missing module appears or a broken one is mended", () => {
    for (const files of [{}, { "lib.lua": "x = = 1" }] as Record<string, string>[]) {
      const run = project(files, 'pcall(require, "lib")');
      expect(run.save({ "lib.lua": "" }).restartNeeded).toBe(true);
    }
  });

  it("asks for a restart for a plain module that definitions use too, but not for one behind a definition file", () => {
    const run = project(
      { [A]: rat('require "both" + require "own"'), "both.lua": "return 1", "own.lua": "return 1" },
      'require "both" require "a"',
    );
    expect(run.save({ "own.lua": "return 2" })).toMatchObject({ restartNeeded: false, files: ["own.lua"] });
    expect(run.save({ "both.lua": "return 2" })).toMatchObject({ restartNeeded: true, files: [] });
  });

  it("asks for a restart once the definitions that made the script fail are mended", () => {
    const run = project({ [A]: rat("=") }, SPAWN);
    expect(run.takeErrors()).toHaveLength(2);
    expect(run.save({ [A]: rat(1) })).toMatchObject({ files: [A], restartNeeded: true });
  });

  it("keeps the table that the script got from a definition file up to date", () => {
    const code = (speed: number): string =>
      `local M = { speed = ${speed} } function M.bump() M.speed = M.speed + 1 end return M`;
    const run = project({ [A]: code(1) }, 'tuning = require "a"');
    run.save({ [A]: code(5) });
    expect(run.save({ [A]: code(7) }).restartNeeded).toBe(false);
    run.lua('tuning.bump() same(tuning.speed, 8) same(tuning, (require "a"))');
  });
});
