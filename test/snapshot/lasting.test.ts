// What a game in Lua keeps through a load, and what it is told of the rest.
import { describe, expect, it } from "vitest";
import { holds, start } from "../support/script.js";

const PURSE = `
  local Purse = {}
  Purse.__index = Purse
  function Purse:earn(gold) self.gold = self.gold + gold end`;

describe("tables", () => {
  it("stay shared between fields, keys and world.data, with their cycles, classes and order", () => {
    holds(`${PURSE}
      registerClass("Purse", Purse)
      registerComponent("bag", { fields = { items = {} } })
      local purse = setmetatable({ z = 1, gold = 2.0, [3] = "c", [1] = "a" }, Purse)
      purse.itself = purse
      local rat = spawnEntity({ id = "rat", bag = {} })
      purse.owner, rat.bag.items = rat, purse
      world.data = { [purse] = "key", list = { purse, setmetatable({ gold = 0 }, Purse) } }
      world.data.root = world.data
      local save = world:save()
      world:load(save)
      same(world:save(), save)
      purse = getEntity("rat").bag.items
      purse:earn(1)
      world.data.list[2]:earn(1)
      same(world.data.root.list[1].itself.gold, 3)
      same(math.type(purse.gold), "float")
      same(world.data[purse], "key")
      same(purse.owner, getEntity("rat"))
      local keys = {}
      for key in pairs(purse) do keys[#keys + 1] = key end
      same(table.concat(keys, " "), "z gold 3 1 itself owner")`);
  });

  it("may lead on for ever, as the cells of a grid do", () => {
    holds(`
      local first = { number = 1 }
      local last = first
      for number = 2, 5000 do last.next = { number = number, previous = last } last = last.next end
      world.data.first = first
      world:load(world:save())
      last = world.data.first
      while last.next do same(last.next.previous, last) last = last.next end
      same(last.number, 5000)`);
  });

  it("keep integers of 64 bits apart from floats", () => {
    holds(
      `world.data = { math.maxinteger, math.mininteger, (1 << 53) + 1, 1 << 40, 2^40, 2^63, [1 << 60] = true }
      local save = world:save()
      world:load(save)
      same(world:save(), save)
      same(table.concat(world.data, " "),
        "9223372036854775807 -9223372036854775808 9007199254740993 1099511627776 1099511627776.0 9.2233720368548e+18")
      same(world.data[1 << 60], true)
      world:load((save:gsub('"version":2', '"version":1')))
      same(math.type(world.data[4]), "float")`,
      { edition: 2 },
    );
  });

  it("get a class that the script registers after the load, and are told of one that it does not", () => {
    const game = `${PURSE} registerClass("Purse", Purse)`;
    const save = holds(`${game} world.data.purse = setmetatable({ gold = 1 }, Purse)`).engine.save();
    const setup = (engine: { load(save: string): void }) => engine.load(save);
    expect(holds(`${game} world.data.purse:earn(1)`, { setup }).warnings).toEqual([]);
    const { warnings, engine } = holds("same(world.data.purse.gold, 1)", { setup });
    expect(warnings).toEqual([expect.stringContaining("class 'Purse' in world.data")]);
    expect(engine.save()).toBe(save);
  });

  it("warn once of a metatable that is no class", () => {
    const { warnings } = holds(`
      world.data.grid = {}
      for i = 1, 9 do world.data.grid[i] = setmetatable({}, { __index = table }) end
      world:save() saveGame("slot")`);
    expect(warnings).toEqual([expect.stringMatching(/world.data.grid\[1\] has a metatable.*registerClass/)]);
  });

  it.each([
    ['{"$table":1}}', '{"$table":7}}', "world.data points at the shared table 7"],
    ['"holds":[]', '"holds":7', "no table"],
    ['"holds":[]', '"holds":{"$table":1}', "no table"],
    ['{"table":1,', '{"table":0,', '"tables" must be'],
  ])("refuse a damaged reference, and the world stays: %#", (from, to, cause) => {
    const { engine } = holds("world.data.a = {} world.data.b = world.data.a");
    const save = engine.save();
    expect(() => engine.load(save.replace(from, to))).toThrow(cause);
    expect(engine.save()).toBe(save);
  });
});

describe("what a blueprint starts", () => {
  it("ends with the entity if onStart started it, and so is not doubled by a load", () => {
    const { warnings } = holds(`
      local ticks, loops = 0, 0
      registerEntityBluePrint("Tower", { onStart = function()
        world.sig_tick:connect(function() ticks = ticks + 1 end)
        while true do wait() loops = loops + 1 end
      end })
      spawnEntity("Tower", { id = "tower" })
      world:load(world:save())
      for _ = 1, 3 do wait() end
      getEntity("tower"):destroy()
      wait(0.1)
      same(ticks, 2)
      same(loops, 3)`);
    expect(warnings).toEqual([]);
  });

  it("is told of once if onSpawn started it, in this process or in another", () => {
    const game = `
      registerEntityBluePrint("Tower", { onSpawn = function(self) self:every(1, print) end })
      registerEntityBluePrint("Ear", { onSpawn = function() event("noise"):connect(print) end })
      registerEntityBluePrint("Idler", { onSpawn = function() wait(100) end })
      registerEntityBluePrint("Flash", { onSpawn = function(self) self:after(0, tostring, 1) wait() end })`;
    const first = holds(`${game}
      for _, name in ipairs({ "Tower", "Tower", "Ear", "Idler", "Flash" }) do spawnEntity(name) end
      wait(0.1)
      local save = world:save()
      world:load(save)
      world:load(save)
      same(world:save(), save)`);
    const expected = ["Tower", "Ear", "Idler"].map((name) => expect.stringMatching(`'${name}'.*onStart`));
    expect(first.warnings).toEqual(expected);
    expect(holds(game, { setup: (engine) => engine.load(first.engine.save()) }).warnings).toEqual(expected);
  });

  it("starts under --load once the script has defined what it calls", () => {
    const game = `
      registerEntityBluePrint("Tower", { onStart = function(self) greet(self.id) end })
      function greet(id) print("hello", id) end
      if not world.loaded then spawnEntity("Tower") end`;
    const save = start(game).engine.save();
    const { printed, errors } = start(game, { setup: (engine) => engine.load(save) });
    expect([printed, errors]).toEqual([["hello\t1"], []]);
  });

  it("is told of at the save if a spawned table gave it", () => {
    const { warnings } = holds("for _ = 1, 2 do spawnEntity({ sig_timer = print }) end world:save()");
    expect(warnings).toEqual([expect.stringContaining("entity 1 got its sig_timer")]);
  });
});

it("leaves the names onStart, formerly and setTimer to a project that has such components", () => {
  holds(`
    registerEntityBluePrint("Old", { onStart = { n = 2 }, formerly = true, setTimer = {} })
    for _, name in ipairs({ "onStart", "formerly", "setTimer" }) do registerComponent(name, { fields = { n = 1 } }) end
    local old = spawnEntity("Old")
    same(old.onStart.n + old.formerly.n + old.setTimer.n, 4)`);
});

it("has named timers on entities and on the world", () => {
  holds(`
    local rat = spawnEntity({})
    rat:setTimer("bite", 0.5, true)
    world:setTimer("wave", 0.75)
    same(rat.sig_timer:wait(), "bite")
    same(world.sig_timer:wait(), "wave")
    same(world.tick, 45)
    same(rat:cancelTimer("bite"), true)
    same(world:cancelTimer("wave"), false)
    fails(function() rat:setTimer("bite", 1, print) end, "sig_timer")
    fails(function() rat:setTimer(1, "bite") end, "timer name expected")`);
});
