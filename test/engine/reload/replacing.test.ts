import { describe, expect, it } from "vitest";
import { project, rat } from "./project.js";

const A = "blueprints/a.lua";

const system = (name: string, options = ""): string =>
  `registerSystem("${name}", { update = function() print("${name}") end, ${options} })`;

describe("a reloaded file", () => {
  it("leaves one set of everything after a hundred reloads, failed ones among them", () => {
    const code = (n: number): string => `require "lib" ${rat(n)}
      local function say(what) return function() print(what .. " ${n}") end end
      registerSystem("s", { update = say("system"), init = function()
        world.sig_tick:connect(say("init's handler"))
        registerSystem("inner", { update = say("inner") })
      end })
      world.sig_tick:connect(say("handler"))
      world.sig_tick:once(function() every(0, say("once's timer")) end)
      every(0, say("timer"))
      startTask(function() while true do wait() say("task")() end end)
      if rat then rat.health.sig_damaged:connect(say("hurt")) end`;
    const run = project(
      { [A]: code(1), "lib.lua": 'every(0, function() print("lib") end)' },
      'rat = spawnEntity("Rat")',
    );
    for (let n = 2; n <= 101; n++) {
      if (n % 10 === 0) run.refuse({ [A]: `${code(n)} error("no")` });
      run.save({ [A]: code(n) });
      run.engine.step();
    }
    run.takePrinted();
    run.engine.step();
    run.lua("rat.health:damage(1)");
    const expected = ["system", "inner", "init's handler", "handler", "once's timer", "timer", "task", "hurt"];
    expect(run.printed.sort()).toEqual([...expected.map((what) => `${what} 101`), "lib"].sort());
    const { world, definitions } = run.engine;
    expect([world.timers.pending, world.systems.list().length, definitions.graph.runs.size]).toEqual([4, 2, 3]);
  });

  it("spares what its handlers and timers attached to entities", () => {
    const code = 'after(0, function() rat:after(1, function() print("kept") end) end)';
    const run = project({ [A]: code }, "rat = spawnEntity({})");
    run.engine.step();
    run.save({ [A]: "" });
    run.engine.step(61);
    expect(run.printed).toEqual(["kept"]);
  });

  it("keeps its systems' order and enabled state, and names those that changed", () => {
    const run = project(
      { [A]: system("a") + system("b") + system("c") },
      `${system("z")} handle = getSystem("b") handle.enabled = false`,
    );
    const { message } = run.save({ [A]: system("b") + system("a", "init = print") + system("new") });
    expect(message).toBe(`reloaded ${A}: system a changed, system new gained, system c lost`);
    run.takePrinted();
    run.lua("same(handle.enabled, false) handle.enabled = true");
    run.engine.step();
    expect(run.takePrinted()).toEqual(["a", "b", "z", "new"]);
    run.save({ [A]: system("a", "enabled = false") + system("b", "priority = 1") });
    run.engine.step();
    expect(run.printed).toEqual(["z", "b"]);
  });

  it("enables a system again that was disabled for a fault", () => {
    const run = project({ [A]: system("s", 'query = { "helth" }') });
    run.engine.step();
    expect(run.takeErrors()).toHaveLength(1);
    run.save({ [A]: system("s", 'query = { "health" }') });
    run.engine.step();
    expect(run.printed).toEqual(["s"]);
  });

  it("does not bring back a system that the script removed or replaced", () => {
    const run = project(
      { [A]: system("a") + system("b") },
      'removeSystem("a") registerSystem("b", { init = function() end })',
    );
    run.save({ [A]: system("b") + system("a") });
    run.engine.step();
    expect(run.printed).toEqual([]);
  });

  it("does not show a reactive system old news", () => {
    const code = (n: number): string =>
      `registerSystem("s", { query = { added = { "health" } }, each = function() print(${n}) end })`;
    const run = project({ [A]: code(1) }, "spawnEntity({ health = {} })");
    run.engine.step();
    run.lua("spawnEntity({ health = {} })");
    run.save({ [A]: code(2) });
    run.engine.step();
    expect(run.printed).toEqual(["1", "2"]);
  });

  it("does not run an init again that spawned, and keeps what it set up", () => {
    const code = (n: number): string => `local boss local minions = {}
      registerSystem("s", {
        init = function() boss = spawnEntity({ id = "boss${n}" }) minions[1] = boss every(0, function() print("timer") end) end,
        update = function() print(${n}, boss.id, #minions) end })`;
    const run = project({ [A]: code(1) });
    expect(run.save({ [A]: code(2) }).message).toContain("its init spawns");
    run.save({ [A]: code(3) });
    run.engine.step();
    expect([run.engine.world.count, run.printed]).toEqual([1, ["3\tboss1\t1", "timer"]]);
    run.save({ [A]: null });
    expect(run.engine.world.timers.pending).toBe(0);
  });

  it("runs such an init again when a dispose clears up after it", () => {
    const code = (n: number): string => `local boss
      registerSystem("s", { init = function() boss = spawnEntity({ id = "boss${n}" }) end, dispose = function() boss:destroy() end })`;
    const run = project({ [A]: code(1) });
    run.save({ [A]: code(2) });
    run.lua('same(world:count(), 1) assert(getEntity("boss2"))');
  });

  it("swaps methods, and lets fields come and go while the others keep their values", () => {
    const code = (fields: string, n: number): string =>
      `registerComponent("c", { fields = { ${fields} }, methods = { m = function() return ${n} end } })`;
    const run = project({ [A]: code("a = 0, b = 0", 1) }, "c = spawnEntity({ c = { a = 3 } }).c");
    expect(run.save({ [A]: code("z = 9, a = 0", 2) }).message).toContain("component c (z gained, b lost, m changed)");
    run.lua('same(c.a, 3) same(c.z, 9) same(c:m(), 2) fails(function() return c.b end, "no field")');
  });

  it("tells only its new handlers of the reload", () => {
    const code = (n: number): string => `${rat(n)} world.sig_reloaded:connect(function(name) print(name, ${n}) end)`;
    const run = project({ [A]: code(1) });
    run.save({ [A]: code(2) });
    expect(run.printed).toEqual(["Rat\t2"]);
  });
});
