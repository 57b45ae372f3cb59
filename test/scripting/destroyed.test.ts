import { describe, expect, test } from "vitest";
import { holds, play } from "../support/script.js";

const SET_UP = `registerComponent("pet", { fields = { owner = field.entity() }, methods = { purr = function() end } })
local e, other = spawnEntity({ id = "player", transform = {}, health = {}, pet = {} }), spawnEntity({ transform = {}, pet = {} })
local t, h, pet, sig, gone, move, purr = e.transform, e.health, e.pet, e.transform.sig_moved, e.sig_destroyed, e.transform.setX, e.pet.purr
wait(2) e:destroy()
`;
const ENTITY = 'entity "player"';
const TRANSFORM = `transform of ${ENTITY}`;
const MOVED = `sig_moved of ${TRANSFORM}`;

const ENTITY_METHODS =
  "add set remove has components destroy destroyLater clone setParent children startTask after every";

describe("touching a destroyed object says where it was used and where it was destroyed", () => {
  test.each([
    ...["transform", "velocity", "blueprint", "enabled", "parent", "sig_destroyed", "nonsense"].map((name) => [
      `local _ = e.${name}`,
      `read '${name}'`,
      ENTITY,
    ]),
    ...ENTITY_METHODS.split(" ").map((name) => [`e:${name}()`, `called '${name}'`, ENTITY]),
    ["e.enabled = false", "wrote 'enabled'", ENTITY],
    ["other.destroy(e)", "called 'destroy'", ENTITY],
    ["for _ in pairs(e) do end", "called 'pairs'", ENTITY],
    ["other:setParent(e)", "called 'setParent'", ENTITY],
    ["other.pet.owner = e", "took a reference", ENTITY],
    ["spawnEntity({ parent = e })", "took a reference", ENTITY],
    ["other.transform:lookAt(e)", "called 'lookAt'", ENTITY],
    ["camera:follow(e)", "called 'follow'", ENTITY],
    ...["x", "position", "worldPosition", "entity", "sig_moved", "sig_changed"].map((name) => [
      `local _ = t.${name}`,
      `read '${name}'`,
      TRANSFORM,
    ]),
    ["t.x = 1", "wrote 'x'", TRANSFORM],
    ["t.position = { 1, 2, 3 }", "wrote 'position'", TRANSFORM],
    ["t:setPosition(1, 2, 3)", "called 'setPosition'", TRANSFORM],
    ["move(t, 1)", "called 'setX'", TRANSFORM],
    ["t:destroy()", "called 'destroy'", TRANSFORM],
    ["for _ in pairs(t) do end", "called 'pairs'", TRANSFORM],
    ["h:damage(1)", "called 'damage'", `health of ${ENTITY}`],
    ["pet:purr()", "called 'purr'", `pet of ${ENTITY}`],
    ["purr(pet)", "called 'purr'", `pet of ${ENTITY}`],
    ...["connect", "once", "disconnect", "emit", "wait"].map((name) => [
      `sig:${name}(print)`,
      `called '${name}'`,
      MOVED,
    ]),
    ["sig.x = 1", "wrote 'x'", MOVED],
    ["gone:connect(print)", "called 'connect'", `sig_destroyed of ${ENTITY}`],
  ])("%s", (code, use, object) => {
    expect(play(SET_UP + code).messages()).toEqual([
      `game.lua:5: ${use} on destroyed object: ${object}, destroyed at game.lua:4 (tick 120)`,
    ]);
  });
});

test("isValid, id and tostring still work", () => {
  holds(`${SET_UP}
    same(e:isValid(), false) same(t:isValid(), false) same(sig:isValid(), false) same(e.id, "player")
    same(tostring(e), 'entity "player" (destroyed)')
    same(tostring(t), 'transform of entity "player" (destroyed)')
    same(getEntity(e), nil) same(query("transform"):contains(e), false)`);
});

test("a handle stays dead when its id, its slot or its component comes back", () => {
  holds(`
    local e = spawnEntity({ id = "a", health = {} })
    local first = e.health
    e:remove("health")
    local second = e:add("health")
    same(first:isValid(), false) same(first == second, false)
    fails(function() return first.max end, "destroyed at game.lua:4")
    e:destroy()
    same(spawnEntity({ id = "a", health = {} }) == e, false)
    same(second:isValid(), false)`);
});

test("the place of death is the destroyLater, the parent's destroy, the engine's system or the host", () => {
  const { engine, messages } = holds(`
    local later, mayfly, parent = spawnEntity({}), spawnEntity({ lifetime = { seconds = 0.5 } }), spawnEntity({})
    local child = spawnEntity({ parent = parent })
    later:destroyLater()
    later:destroyLater()
    same(later:isValid(), true)
    parent:destroy()
    wait(1)
    fails(function() return later.enabled end, "destroyed at game.lua:4 (tick 1)")
    fails(function() return child.enabled end, "destroyed at game.lua:7 (tick 0)")
    fails(function() return mayfly.enabled end, "destroyed by the lifetime system (tick 30)")
    victim = spawnEntity({ id = "victim" })`);
  engine.world.destroy(engine.world.find("victim"));
  engine.run("return victim.enabled");
  expect(messages()[0]).toContain("destroyed by the host");
});

test("an entity that destroys itself in onSpawn comes back as a dead handle", () => {
  holds(`
    local e = spawnEntity({ onSpawn = function(self) self:destroy() end })
    fails(function() return e.enabled end, "destroyed at game.lua:2")
    local host = spawnEntity({ onSpawn = function(self) spawnEntity({ onSpawn = function() self:destroy() end }) end })
    fails(function() return host.enabled end, "entity 2, destroyed at game.lua:4")`);
});

test("rawset and setmetatable cannot revive or forge a handle", () => {
  holds(`${SET_UP}
    fails(function() rawset(e, "transform", {}) end)
    fails(function() setmetatable(e, {}) end)
    same(getmetatable(e), "locked")
    fails(function() other.destroy(setmetatable({}, { __index = other })) end, "colon")
    same(e:isValid(), false) same(other:isValid(), true)`);
});
