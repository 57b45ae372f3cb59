import { expect, test } from "vitest";
import { bothWays } from "./both-ways.js";
import { script } from "./scripts.js";

const later = (change: string): string => `after(2 / 60, function() ${change} end)`;

const CASES: [name: string, body: string, after?: string][] = [
  ["a loop up to the greatest integer", "for i = math.maxinteger - 1, math.maxinteger do m.n = i m.a = m.a + 1 end"],
  ["a loop down to the least integer", "for i = math.mininteger + 1, math.mininteger, -1 do m.a = m.a + 1 end"],
  ["a step that wraps", "for i = 1, math.maxinteger, 1 << 30 do m.a = m.a + 1 end"],
  ["limits that no integer has", "for i = math.mininteger, -1e99 do m.a = 1 end for i = 1, 2.5 do m.n = i end"],
  [
    "the least integer",
    "local n = math.mininteger m.n = n // -1 ~ n % -1 ~ -n ~ math.abs(n) ~ m.n >> n ~ math.fmod(n, -1)",
  ],
  ["infinite divisors", "m.a = m.n // math.huge + (m.b % math.huge) total = m.n % -math.huge score = 1 / (0.0 * -m.n)"],
  ["wide random ranges", "m.n = math.random(math.mininteger, math.maxinteger) ~ math.random(0, math.maxinteger)"],
  ["a generator seeded again", "m.a = math.random() if m.on then print(m.a) end", later("math.randomseed(5)")],
  ["a generator loaded", "m.a = math.random() if m.on then print(m.a) end", later("world:load(world:save())")],
  ["a load in mid-run", "m.a = m.a + 1 if m.n == 8 and world.tick == 2 then world:load(world:save()) end"],
  ["a clear in mid-run", "total = total + 1 if m.n == 8 and world.tick == 2 then world:clear() end"],
  ["a quit in mid-run", "m.a = m.a + 1 if m.n == 8 and world.tick == 2 then quit() end"],
  ["a system that disables itself", 'm.a = m.a + 1 if m.n == 8 then getSystem("subject").enabled = false end'],
  ["an entity disabled ahead", "m.a = m.a + 1 if m.n == 1 then mobs[6].enabled = not mobs[6].enabled end"],
  ["a cached component removed", "m.a = playerMob.b", later("player:remove('mob') player:add('mob')")],
  [
    "a destroy in a tail call",
    "if m.on then return e:destroy() end",
    later("print(pcall(function() return player.mob end))"),
  ],
  [
    "a destroy of the remembered",
    "if best and best:isValid() then m.a = best.mob.n end best = e if m.on then e:destroy() end",
  ],
  ["a destroy under a reference", "m.a = m.prey and m.prey.mob.n or -1 if m.on then e:destroy() end"],
  [
    "a late __newindex",
    "cfg.total = cfg.total + 1 m.a = cfg.total",
    later("cfg.total = nil setmetatable(cfg, { __index = { total = 4 }, __newindex = print })"),
  ],
  [
    "a late __eq and __len",
    "m.on = cfg == speeds m.n = #list",
    later(
      "local meta = { __eq = function() return true end, __len = function() return 9 end } setmetatable(speeds, meta) setmetatable(list, meta)",
    ),
  ],
  [
    "a late __metatable and __pairs",
    "for _, n in pairs(speeds) do m.a = m.a + n end",
    later("setmetatable(speeds, { __metatable = 1, __pairs = function() return ipairs(list) end })"),
  ],
  ["a write to an inherited entry", "Base.bonus = Base.bonus + 1 m.a = object.bonus object.bonus = m.a + 1"],
  ["a global by name and by key", "score = score + 1 _G[m.on and 'score' or 'other'] = 5 m.a = score", "other = 1"],
  [
    "a table field that is shared",
    "m.bag.total = m.bag.total + 1 cfg.total = cfg.total * 2 m.a = m.bag.total",
    "for _, e in ipairs(mobs) do e.mob.bag = cfg end",
  ],
  ["world.data replaced", "world.data.n = world.data.n + 1", `world.data.n = 0 ${later("world.data = { n = 0.5 }")}`],
  [
    "keys of every type",
    "m.a = (list[m.on] or 0) + (list[e] or 0) + (list[m.n / 1] or 0) + (list[-0.0] or 0) + (list[m.state] or 0)",
    "list[true], list[player], list[0], list['1'], list.run = 1, 2, 4, 8, 16",
  ],
  [
    "a list that is sorted and shortened",
    "m.a = list[m.n % 4 + 1] or -1",
    later("table.sort(list) table.remove(list, 1)"),
  ],
  [
    "bytes that are no text",
    'm.on = m.state == "\\xff" label = m.state m.state = m.n > 0 and "\\xff" or "\\xc3\\xa9t\\xc3\\xa9" m.a = speeds[m.state] or 7',
  ],
  [
    "a vector's identity",
    "if m.on then wind = wind * 1 end",
    "local seen = {} every(1 / 60, function() print(seen[wind]) seen[wind] = 1 end)",
  ],
  [
    "a list filled backwards as a vector",
    "local p = {} p[3] = 1 p[2] = 2 p[1] = m.a t:setPosition(p) m.aim = p t:translate(wind + p)",
  ],
  [
    "a table whose axes may all be nil",
    "local p = { x = m.on and 1 or nil, y = m.n > 9 and 2 or nil } t.scale = p t:translate(p)",
  ],
  ["a table that stops being a vector", "t:translate(pull) m.aim = points[1]", later("pull[4] = 1 points[1].w = 1")],
  ["a vector table that gains an axis", "t.scale = points[1] t:setPosition(points[1])", later("points[1].z = -0.0")],
  ["a vector table with a metatable", "m.aim = points[1]", later("setmetatable(points[1], { __index = { z = 5 } })")],
  [
    "a vector table with an operator",
    "m.aim = points[1] + wind",
    later("setmetatable(points[1], { __add = function() return wind end })"),
  ],
  ["an entity that leaves with another", "m.a = m.a + 1 if m.n == 1 then mobs[6]:remove('mob') e:remove('mob') end"],
  [
    "an entity that leaves after another",
    "total = total + 1 if m.n == -13 then mobs[6]:destroy() elseif m.on then e:destroy() end",
  ],
  [
    "an entity whose slot is taken again",
    "total = total + 1 if m.on then e:destroy() spawnEntity({ transform = {}, mob = {} }) end",
  ],
  ["a look along a negative zero", "t.x = 0 t:lookAt(-0.0, m.a, m.n)"],
  ["a look past the greatest float", "t.x = -1e308 t:lookAt(m.on and 1e308 or 1, 0, 0)"],
  ["a look at a child", "t:lookAt(player)", later("player:setParent(mobs[1])")],
  ["a look at what has no place", "t:lookAt(m.on and best or 1)", "best = spawnEntity({ mob = {} })"],
  ["a search with a bad radius", "m.a = #others:near(t.position, 30 - m.n)"],
  ["a search that finds nothing", "m.prey = others:nearest(t.position, 25 - m.n)"],
  [
    "a search of a crowd that has just moved",
    "t.x = t.x + 3 m.a = #crowd:near(t.position, 3) t.y = t.y + 1 m.b = #crowd:near(t.position, 3)",
    "crowd = query('transform') for i = 1, 40 do spawnEntity({ transform = { x = i / 2, z = -i / 5 } }) end",
  ],
  ["a vector put back", "local old = wind wind = wind * 2 if m.on then wind = old end"],
  [
    "a closure from an earlier round",
    "local f for i = 1, 2 do local g = f f = function() return i end if g then m.a = g() end end",
  ],
  [
    "a closure that outlives a goto",
    "local f, n = nil, 0 ::top:: do local k = n n = n + 1 f = f or function() return k end if n < 3 then goto top end end m.a = f()",
  ],
  [
    "a table from an earlier call",
    "local function new(n) return { n } end local a, b for i = 1, 2 do a, b = new(i), a end m.a = a[1] * 10 + b[1]",
  ],
  [
    "a table in flight",
    "local function new(n) return { n } end local function add(a, b) return a[1] * 10 + b[1] end m.a = add(new(1), new(m.n))",
  ],
  [
    "a table returned on two paths",
    "local function new(n) local p = { x = n } if n > 0 then return p end local q = { x = 1 } if n < -9 then q.x = 2 end return q end m.a = new(m.n).x",
  ],
  ["a local changed by its callee", "local n = 1 local function bump() n = n + 1 return n end m.a = n + bump() * n"],
  [
    "a loop variable assigned",
    "for i = 1, 3 do i = i * 2.5 m.a = m.a + i end for i, n in ipairs(list) do i = 9 m.b = m.b + n end",
  ],
  ["next given a key", "for _, n in next, speeds, 'idle' do m.a = m.a + n end"],
  [
    "a query that gains an order",
    "m.prey = others:first()",
    later("others:sortBy(function(a, b) return a.mob.n > b.mob.n end)"),
  ],
  [
    "a method replaced",
    "m:feed(1)",
    later("registerComponent('mob', { fields = { a = 0 }, methods = { feed = function(self) self.a = 9 end } })"),
  ],
  [
    "a component that comes later",
    "if e.late then m.a = e.late.n end",
    later("registerComponent('late', { fields = { n = 4 } }) player:add('late')"),
  ],
  [
    "death and a listener to both",
    "if e.health then e.health:damage(7) e.health.max = e.health.max * 0.5 end",
    "player.health.sig_died:connect(print) player.health.sig_changed:connect(print)",
  ],
  [
    "an _ENV of its own",
    "local _ENV = cfg total, count = speed, count + 1 local function f() return speed end m.a = f()",
  ],
];

test.each(CASES)("%s gives the interpreter's result", (_, body, after) => {
  const run = bothWays(script(body, after), { maxInstructions: 50_000 }, 5);
  expect(run.compiled).toBe(true);
});
