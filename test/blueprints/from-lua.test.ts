import { expect, it } from "vitest";
import { holds, play } from "../support/script.js";

it("points a clone's Lua tables at the copied tree", () => {
  holds(`
    registerComponent("bag", { fields = { items = {}, spare = {} } })
    local stranger = spawnEntity({})
    local rat = spawnEntity({ bag = {}, children = { { bag = {} } } })
    local tail = rat:children()[1]
    rat.bag.items = { tail, stranger, [rat] = true }
    tail.bag.items = { rat }
    local copy = rat:clone({ bag = { spare = { rat } } })
    same(copy.bag.items[1], copy:children()[1])
    same(copy.bag.items[2], stranger)
    same(copy.bag.items[copy], true)
    same(copy.bag.spare[1], rat)
    same(copy:children()[1].bag.items[1], copy)`);
});

it("spawns nothing when a table is too deep to copy", () => {
  holds(`
    registerComponent("bag", { fields = { items = {} } })
    local deep = {}
    for _ = 1, 300 do deep = { deep } end
    fails(function() spawnEntity({ health = {}, bag = { items = deep } }) end, "nesting limit")
    same(world:count(), 0)`);
});

it("says what a misplaced value was", () => {
  holds(`
    fails(function() spawnEntity({ onspawn = print }) end, "got a function; did you mean 'onSpawn'?")
    fails(function() spawnEntity({ transform = { 5, x = 1 } }) end, "a value that has no name")
    fails(function() spawnEntity({ childs = { {} } }) end, "did you mean 'children'?")`);
});

it("reloads tables, handlers and bodies", () => {
  holds(`
    registerComponent("bag", { fields = { items = {} } })
    local log, reloads = {}, 0
    local function define(n)
      registerEntityBluePrint("Rat", {
        bag = { items = { n } }, collision = { collidesWith = { "wall" .. n } }, render = { color = { n / 4, 0, 0 } },
        health = { max = n, sig_damaged = function(self, amount) log[#log + 1] = n end },
      })
    end
    world.sig_reloaded:connect(function() reloads = reloads + 1 end)
    define(1)
    local plain, stuffed = spawnEntity("Rat"), spawnEntity("Rat")
    table.insert(stuffed.bag.items, 9)
    define(1)
    world:load(world:save())
    plain, stuffed = getEntity(plain.id), getEntity(stuffed.id)
    define(2)
    same(reloads, 1)
    same(plain.bag.items[1], 2)
    same(stuffed.bag.items[1], 1)
    same(plain.collision.collidesWith[1], "wall2")
    same(plain.render.color, vec3(0.5, 0, 0))
    plain.health:damage(1)
    same(plain.health.current, 1)
    same(table.concat(log), "2")`);
});

it("can register a resolved copy again", () => {
  holds(`
    registerEntityBluePrint("Rat", { transform = { position = { 1, 2, 3 } }, collision = {}, render = {}, velocity = { 1, 0, 0 },
      children = { { transform = { z = 1 } } } })
    local copy = getEntityBluePrint("Rat")
    copy.transform.y = 5
    registerEntityBluePrint("Twin", copy)
    local twin = spawnEntity("Twin")
    same(twin.transform.position, vec3(1, 5, 3))
    same(twin:children()[1].transform.z, 1)`);
});

it("writes a script's blueprints as JSON", () => {
  const { engine } = holds(`
    registerComponent("bag", { fields = { items = {} } })
    registerEntityBluePrint("Rat", { bag = { items = { crumbs = 2, weights = { 1.0 } } } })`);
  expect(engine.blueprints.toJson()).toContain('"items": {"crumbs": 2, "weights": [1.0]}');
});

it("raises an error in onSpawn from the spawn and leaves nothing, unless it comes after a wait", () => {
  const { messages, printed } = play(`
    local fault = {}
    registerEntityBluePrint("Bad", { children = { {} }, onSpawn = function(self) self:every(1, print) error(fault) end })
    same(select(2, pcall(spawnEntity, "Bad", { id = "bad" })), fault)
    same(world:count(), 0)
    spawnEntity({ onSpawn = function() wait() error("late") end })
    wait(2) print(world:count())
    spawnEntity({ onSpawn = function()
      error("early") end })`);
  expect([messages(), printed]).toEqual([["game.lua:6: late", "game.lua:9: early"], ["1"]]);
});
