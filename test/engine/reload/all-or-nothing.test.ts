import { describe, expect, it } from "vitest";
import { project } from "./project.js";

const A = "blueprints/a.lua";

const version = (n: number, fields: string): string => `
  local shared = require "shared"
  registerComponent("bag", { fields = { items = {}, ${fields} }, methods = { n = function() return ${n} end } })
  registerEntityBluePrint("Rat", { bag = {}, health = { max = ${n}0 } })
  registerSystem("s", { init = function() print("init ${n}") end, dispose = function() print("dispose ${n}") end,
    update = function() print("system ${n}") end })
  world.sig_tick:connect(function() print("handler ${n}") end)
  every(0, function() print("timer ${n}") end)`;

const MISCHIEF = `
  registerComponent("extra") registerSystem("t", { update = print }) removeSystem("other") getSystem("s").enabled = false
  level, fresh, config.deep.n, string.extra = 2, true, 2, print
  shared.bump() setmetatable(config, {}) table.remove(list, 1) package.loaded.shared = nil require "unseen"
  world.gravity, world.maxSpeed, world.data.score = { 0, 1, 0 }, 5, 2
  world.data = {}
  rat.bag.items.stone = 1
  math.random() hud:set("line", "new") camera:follow(rat) input:press("a") saveGame("slot")
  event("alarm"):emit() connection:disconnect() timer:cancel()`;

const SCRIPT = `
  level, config, list, world.data.score = 1, { deep = { n = 1 } }, { 1, 2, 3 }, 1
  rat = spawnEntity("Rat") rat.bag.weight = 4
  connection = event("alarm"):connect(function() print("alarm") end) timer = after(9, print)
  registerSystem("other", { update = function() end, dispose = function() print("other went") end })`;

const FILES = {
  [A]: version(1, "weight = 0"),
  "blueprints/b.lua": 'shared = require "shared"',
  "shared.lua": "local n = 0 return { bump = function() n = n + 1 return n end }",
  "unseen.lua": 'loads = (loads or 0) + 1 every(0, function() print("unseen") end)',
};

describe("a reload that fails", () => {
  it.each([
    ["a syntax error", "x = = 1", "near '='"],
    ["a runtime error", 'error("no")', "no"],
    ["a spent budget", "while true do end", "instruction limit"],
    ["a bad blueprint", 'registerEntityBluePrint("Ant", { health = { max = "x" } })', "health.max"],
    ["an unknown parent in use", 'registerEntityBluePrint("Rat", { extends = "Nope" })', "Nope"],
    ["an unknown component in use", 'registerEntityBluePrint("Rat", { nope = {} })', "nope"],
    ["a missing mesh", 'registerEntityBluePrint("Rat", { collision = { mesh = "no.obj" } })', "no.obj"],
    ["a wrong query", 'registerSystem("u", { query = { "nope" }, each = print })', "nope"],
    ["a cycle of systems", 'registerSystem("u", { update = print, before = "s", after = "s" })', "cycle"],
    ["quit", "quit(3)", "may not quit"],
    ["a wait", "wait()", "may not wait"],
    ["a spawn", 'spawnEntity("Rat")', "may not spawn"],
    ["a destroy", "rat:destroy()", "change entities"],
    ["a write to a field", "rat.health.max = 3", "change entities"],
    ["a set", 'rat:set("health", { max = 3 })', "change entities"],
    ["a method that writes", "rat.health:damage(3)", "change entities"],
    ["a load", "world:load(world:save())", "change entities"],
  ])("on %s changes nothing", (_, fault, words) => {
    const run = project(FILES, SCRIPT, { maxInstructions: 1e6 });
    const { engine } = run;
    expect(run.takePrinted()).toEqual(["init 1"]);
    const before = engine.save();
    const message = run.refuse({ [A]: `${version(2, "size = 1")}${MISCHIEF}\n${fault}` });
    expect(message).toContain(words);
    expect(message).toMatch(/^blueprints\/a\.lua:\d+: /);
    expect(engine.save()).toBe(before);
    expect([engine.exitCode, engine.display.hud.size, engine.display.camera.state.followed]).toEqual([undefined, 0, 0]);
    expect(engine.world.systems.list().map(({ name }) => name)).toEqual(["s", "other"]);
    engine.step();
    expect(run.takePrinted()).toEqual(["system 1", "timer 1", "handler 1"]);
    run.lua(`same(level, 1) same(fresh, nil) same(config.deep.n, 1) same(string.extra, nil) same(getmetatable(config), nil)
      same(table.concat(list), "123") same(shared.bump(), 1) same(require "shared", shared) same(rat.bag:n(), 1)
      same(loads, nil) require "unseen" same(loads, 1)
      same(input:isDown("a"), false) same(loadGame("slot"), false) same(connection.connected, true) same(timer.active, true)
      fails(function() query("extra") end, "no component")`);
    run.save({ [A]: version(3, "weight = 0") });
    run.lua("same(rat.health.max, 30) same(rat.bag.weight, 4)");
  });

  it("does what it had put off once it succeeds", () => {
    const run = project(FILES, SCRIPT);
    run.save({ [A]: version(2, "size = 1") + MISCHIEF });
    expect(run.printed).toEqual(["init 1", "dispose 1", "other went", "alarm", "init 2"]);
    run.lua('same(level, 2) assert(input:isDown("a")) same(connection.connected, false) same(timer.active, false)');
  });

  it("waits for the blueprint when a component drops a field that it sets", () => {
    const blueprint = (fields: string): string => `registerEntityBluePrint("Rat", { c = { ${fields} } })`;
    const component = (fields: string): string => `registerComponent("c", { fields = { ${fields} } })`;
    const run = project(
      { [A]: component("a = 0, b = 0"), "blueprints/b.lua": blueprint("a = 1") },
      'rat = spawnEntity("Rat") rat.c.b = 2',
    );
    expect(run.refuse({ [A]: component("z = 0, b = 0") })).toContain("blueprints/b.lua:1");
    run.save({ "blueprints/b.lua": blueprint("z = 5") });
    run.lua("same(rat.c.z, 5) same(rat.c.b, 2)");
  });
});
