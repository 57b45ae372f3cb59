import { expect, it } from "vitest";
import { holds } from "../support/script.js";

it("brings Lua values back exactly, and saves the same bytes whether or not they were read", () => {
  const { printed } = holds(`
    registerComponent("bag", { fields = { items = {} } })
    local gone = spawnEntity({})
    local rat = spawnEntity({ id = "rat", bag = { items = { b = 1, a = 2.0, ["$x"] = { gone } } }, collision = {}, render = {} })
    gone:destroy()
    world.data = { -0.0, 0 / 0, 1 / 0, 2^40, "\\xff\\0é", vec3(1, 2, 3), { z = 1, ["10"] = 2, [10] = 3, [true] = 4, [0.5] = 5, [rat] = 6 } }
    wait(0.1)
    local save = world:save()
    world:load(save)
    same(world:save(), save)
    local data, items = world.data, getEntity("rat").bag.items
    same(1 / data[1], -1 / 0)
    same(data[2] ~= data[2], true)
    same(math.type(data[4]), "float")
    same(data[5], "\\xff\\0é")
    same(data[7][getEntity("rat")], 6)
    same(next(items), "b")
    same(math.type(items.a), "float")
    same(items["$x"][1]:isValid(), false)
    same(world:save(), save)
    print(save)`);
  expect(printed.join()).toContain('"items":{"b":1,"a":{"$float":2},"$$x":[{"$entity":0}]}');
});

it("names the path of a function, also in a shared table", () => {
  holds(`
    registerComponent("bag", { fields = { items = {} } })
    local items = spawnEntity({ id = "rat", bag = {} }).bag.items
    items.tools = { print }
    fails(function() world:save() end, 'entity "rat": bag.items.tools[1] is a function')
    items.again = items.tools
    fails(function() world:save() end, 'entity "rat": bag.items.tools[1] is a function')`);
});

it("goes on from a save that was loaded before the script registered anything", () => {
  const definitions = `
    registerEntityBluePrint("Rat", { mind = { wit = 1 }, collision = {}, health = { sig_died = function(self) self:destroy() end } })
    registerComponent("mind", { fields = { wit = 0, friend = field.entity(), notes = {} } })`;
  const first = holds(`${definitions}
    local rat = spawnEntity("Rat", { id = "rat" })
    rat.mind.wit, rat.mind.friend, rat.mind.notes = 7, rat, { rat, 1.0 }
    wait(0.5)`).engine;
  const save = first.save();
  const { warnings } = holds(
    `${definitions}
    local rat = getEntity("rat")
    same(world:save(), [==[${save}]==])
    same(rat.mind.wit, 7)
    same(rat.mind.notes[1], rat.mind.friend)
    wait(0.5)
    assert(rat.transform.y < -4.5)
    rat.health:damage(100)
    same(world:count(), 0)`,
    { setup: (engine) => engine.load(save) },
  );
  expect(warnings).toEqual([]);
});
