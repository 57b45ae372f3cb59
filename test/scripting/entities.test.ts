import { describe, expect, test } from "vitest";
import { holds, play } from "../support/script.js";

test("one entity or component is always the same value", () => {
  holds(`
    local e = spawnEntity({ transform = {}, health = {} })
    local seen = { [e] = 1, [e.health] = 2 }
    same(seen[getEntity(e.id)], 1) same(seen[e["health"]], 2) same(e.health.entity, e)
    same(math.type(e.id), "integer") same(getEntity(nil), nil) same(getEntity("1"), nil)
    same(getEntity(spawnEntity({ id = "named" }) and e.id + 1), nil)
    local names = {}
    for name, component in pairs(e) do names[#names + 1] = name same(e[name], component) end
    for name, value in pairs(e.health) do names[#names + 1] = name same(value, 100) end
    same(table.concat(names, " "), "transform health max current")
    same(table.concat(e:components(), " "), "transform health")`);
});

test("add, set, remove and has", () => {
  holds(`
    local e = spawnEntity({})
    local v = e:add("velocity", { 1, 2, 3 })
    same(e:has("velocity", "transform"), true) same(e:has("velocity", "health"), false)
    fails(function() e:add("velocity") end, "already has velocity")
    same(e:set("velocity", { y = 9 }), v) same(v.x, 1) same(v.y, 9)
    fails(function() e:set("velocity", { x = 5, y = "up" }) end, "velocity.y")
    same(v.x, 1)
    fails(function() e:remove("transform") end, "velocity requires it")
    same(e:remove("velocity"), true) same(e:remove("velocity"), false)
    e.transform:destroy()
    same(#e:components(), 0)`);
});

test("a field keeps the type of its default", () => {
  holds(`
    registerComponent("all", {
      fields = { n = 0, i = field.integer(1, { max = 5 }), s = "a", b = false, v = field.vec3(1, 2, 3), t = { { 1 } },
        mood = field.enum({ "calm", "wild" }), prey = field.entity() },
      signals = { "sig_done" },
      methods = { later = function(self, n) wait(0.1) self.sig_done:emit(n) return n + 1 end },
    })
    local c, other = spawnEntity({ all = true }).all, spawnEntity({ all = {} })
    c.n, c.i, c.s, c.v, c.prey = 3, 2.0, "\\255\\0", { y = 4 }, other
    same(math.type(c.n), "float") same(math.type(c.i), "integer") same(c.s, "\\255\\0") same(c.v, vec3(0, 4, 0))
    c.t[1][1] = 7
    same(c.t[1][1], 7) same(c.t, c.t) same(other.all.t[1][1], 1) same(c.prey, other)
    other:destroy()
    same(c.prey, nil) same(c:later(1), 2)
    fails(function() c.i = 6 end, "all.i", "at most 5")
    fails(function() c.n = "3" end, "all.n", "number")
    fails(function() c.n = math.huge end, "infinity")
    fails(function() c.s = nil end, "all.s", "nil")
    fails(function() c.prey = 1 end, "all.prey", "entity")
    fails(function() c.t = print end, "all.t", "function")`);
});

test("sig_changed fires for a different value only, with the value as the field gives it", () => {
  const { printed } = holds(`
    registerComponent("c", { fields = { n = 0, items = {}, prey = field.entity() } })
    local e = spawnEntity({ id = "me", c = {} })
    e.c.sig_changed:connect(function(name, value) print(name, type(value) == "table" and value == e.c.items or value) end)
    world:component("c").sig_changed:connect(function(entity, name) print("any", entity.id, name) end)
    e.c.n = 0 e.c.n = 2
    e.c.items[1] = 1 e.c.items = e.c.items e.c.items = {}
    e.c.prey = e`);
  expect(printed.join("|").replaceAll("\t", " ")).toBe(
    'any me n|n 2.0|any me items|items true|any me prey|prey entity "me"',
  );
});

test("children are local to their parent, and are cloned and destroyed with it", () => {
  holds(`
    registerEntityBluePrint("Rat", { transform = { x = 10 }, children = { { transform = { x = 1 } } } })
    local rat = spawnEntity("Rat")
    local twin = rat:clone({ transform = { x = 20 } })
    local tail = twin:children()[1]
    same(tail.parent, twin) same(twin.blueprint, "Rat") same(tail.transform.worldPosition, vec3(21, 0, 0))
    tail:setParent(rat)
    rat.enabled = false
    same(query("transform"):count(), 1)
    rat:destroy()
    same(world:count(), 1)`);
});

test("getEntityBluePrint gives a resolved copy", () => {
  holds(`
    local function hello() end
    registerEntityBluePrint("Animal", { health = { max = 5 }, onSpawn = hello })
    registerEntityBlueprint("Rat", { extends = "Animal", transform = { y = 1 } })
    local rat = getEntityBluePrint("Rat")
    same(rat.health.max, 5) same(rat.transform.y, 1) same(rat.onSpawn, hello) same(getEntityBluePrint("Cat"), nil)
    rat.health.max = 9
    same(spawnEntity("Rat").health.max, 5) same(spawnEntity(rat).health.max, 9)`);
});

test("names that mean something to JavaScript are plain text", () => {
  holds(`
    for _, name in ipairs({ "__proto__", "constructor", "toString", 'a"b\\\\c' }) do
      registerComponent(name, { fields = { [name] = 1 }, methods = { hasOwnProperty = function() return 7 end } })
      registerEntityBluePrint(name, { [name] = { [name] = 2 } })
      local e = spawnEntity(name, { id = name })
      same(e[name][name], 2) same(e[name]:hasOwnProperty(), 7) same(getEntityBluePrint(name)[name][name], 2)
      world:load(world:save())
      same(getEntity(name)[name][name], 2)
    end
    fails(function() return world.constructor end, "no member")`);
  expect(Object.keys(Object.prototype)).toEqual([]);
});

test("vec3 is a value", () => {
  holds(`
    local a = vec3(1, 2, 2)
    same(a + { 1, 1, 1 }, vec3(2, 3, 3)) same(2 * a - a, a) same(-a / 2, vec3(-0.5, -1, -1)) same(a * a, vec3(1, 4, 4))
    same(a:length(), 3) same(a:dot({ x = 1 }), 1) same(vec3():normalized(), vec3()) same(a:distance(vec3()), 3)
    same(vec3(1, 0, 0):cross({ 0, 1, 0 }), vec3(0, 0, 1)) same(a:lerp(vec3(), 0.5), a / 2)
    same(tostring(vec3(-1, -0.0, -0.25)), "vec3(-1, 0, -0.25)") same(tostring(vec3(1e20, 1 / 0, 10)), "vec3(1e+20, inf, 10)")
    same(select(3, table.unpack(a)), 2)`);
});

describe("a slip gets its mend", () => {
  test.each([
    ["return e.helth", "did you mean 'health'"],
    ["e:destory()", "did you mean 'destroy'"],
    ["e:damage(1)", "did you mean e.health:damage"],
    ["e.score = 1", "keeps its data in components"],
    ["e.health = nil", 'e:remove("health")'],
    ["e.health:damage(e)", "got an entity"],
    ["e.id = 3", "read-only"],
    ["e.destroy()", "write e:destroy(...)"],
    ["e.setParent(e)", "with a colon"],
    ["e.health.damage(5)", "write health:damage(...)"],
    ["e.pet.purr(5)", "write pet:purr(...)"],
    ["e.health.sig_died.connect(print)", "write sig:connect(...)"],
    ["world.count()", "write world:count(...)"],
    ["return e.health.curent", "health has no field 'curent'; did you mean 'current'"],
    ["e.health:damge(1)", "no method 'damge'; did you mean 'damage'"],
    ["return e.health.sig_dide", "no signal 'sig_dide'; did you mean 'sig_died'"],
    ["return e.health.died", "did you mean 'sig_died'"],
    ["e.health.sig_died = print", "sig_died:connect(fn)"],
    ["e.health.sig_died:Connect(print)", "did you mean 'connect'"],
    ["e.health.sig_died:connect()", "function expected"],
    ["e.transform.position.x = 1", "write transform.x = "],
    ["e.transform.scale.y = 1", "write transform.scale = vec3(transform.scale.x, ..., transform.scale.z)"],
    ["return vec3(1, 1, 1) + 1", "vec3(n, n, n)"],
    ['e:add("velocty")', "did you mean 'velocity'"],
    ["spawnEntity({ transfrom = {} })", "did you mean 'transform'"],
    ['spawnEntity({ "transform" })', "write transform = {}"],
    ['registerComponent("x", { feilds = {} })', "did you mean 'fields'"],
    ['registerComponent("health")', "built in"],
    ['registerComponent("x", { fields = { a = print } })', "the default of x.a"],
    ['query({ "transform", withuot = {} })', "did you mean 'without'"],
    ['for _ in query("transform") do end', "q:each()"],
    ['registerSystem("s", { each = print })', "no query"],
    ['registerSystem("s", { query = { "transfrom" }, each = print })', "did you mean 'transform'"],
    ['input:isDown("spcae")', "did you mean 'space'"],
    ["wait(-1)", "0 or more"],
    ["after(print, 1)", "number of seconds expected"],
    ['saveGame("../up")', "cannot name a save slot"],
  ])("%s", (code, mend) => {
    const { messages } = play(`registerComponent("pet", { methods = { purr = function() end } })
      local e = spawnEntity({ transform = {}, health = {}, pet = {} })
      ${code}`);
    expect(messages()).toEqual([expect.stringContaining(mend)]);
    expect(messages()[0]).toMatch(/^game\.lua:3: /);
  });
});
