import { expect, test } from "vitest";
import { bothWays, startHot } from "./both-ways.js";
import { script } from "./scripts.js";

const BODIES = Object.entries({
  movement: "t.x = t.x + m.a * dt",
  "a number that is an integer on one path only": `local s = 0 for i = 1, m.n % 3 do s = s + m.a end
      m.on = math.type(math.max(0, s)) == "integer"`,
  "integers that wrap": "m.n = m.n * 1103515245 + 12345 ~ m.n >> 3",
  "floor division and modulo of negatives": "m.a = m.n // -3 + m.n % -4 + m.a % -1.5 + m.a // 0.7",
  "rounding past 32 bits": "m.a = floor(m.b * 1e12) + floor(m.a)",
  "values that may be nil": "if e.health then m.a = e.health.max * (cfg.missing or 2) end",
  "helpers with several results and varargs": "m.a = sum(both(clamp(m.a, 0, 2), cfg.inner.gain))",
  "a local function that assigns a local": "local n = 1 local function add(x) n = n + x end add(m.a) add(2) m.b = n",
  "every kind of loop": `local n = 0
      while true do n = n + 1 if n > m.n then break end end
      repeat n = n - 2 until n < 0
      ::again:: n = n + 0.75 if n < 3 then goto again end
      for i = 1, math.huge do if i > 3 then break end n = n * i end
      m.a = n`,
  "tables with keys that vary": "m.a = speeds[m.state] + points[m.n % #points + 1].x + (list[m.n] or 0)",
  "ipairs and pairs": `for _, p in ipairs(points) do m.a = m.a + p.y end
      for name, n in pairs(speeds) do if name == m.state then m.b = n end end`,
  "inherited members": "m.a = object:twice(m.a)",
  "tables made on the spot":
    "local d = { x = t.x, y = 2 } d.y = d.y * m.a t.position = d m.aim = { 1, d.x, #{ 1, 2 } }",
  "a field name that varies": 'for _, axis in ipairs({ "x", "y", "z" }) do t[axis] = t[axis] + wind[axis] end',
  "a table of functions": "m.a = (m.on and handlers.run or handlers[m.state])(m.a)",
  "table fields": "m.bag.count = m.bag.count + m.bag[1]",
  "vec3 arithmetic": "m.aim = (V(1, 2, 3) - t.position):normalized():cross(wind) * dt + world.gravity / 2 t.scale = 2",
  "outside tables as vectors": `pull[2] = pull[2] + m.a t.position = t.position + pull + points[m.n % 3 + 1]
      t.scale = points[1] t:translate(pull) m.a = V(points[2]):distance(pull)`,
  lookAt: `t:lookAt(m.prey or pull) m.aim = t.rotation t:lookAt(t.x, m.a + 9, t.z) m.a = t.rotation.y
      t:lookAt(t.position) m.b = t.rotation.x t:lookAt(m.n, 2, 3)`,
  "the type of a function": `m.on = type(clamp) == "function" and type(floor) == type(handlers[m.state])`,
  "strings and enums": `if m.state == "idle" then m.state = "été" m.mood = "wild" else m.state = cfg.name end`,
  "reads of an entity that may be the visited one":
    "t.x = t.x + 1 t.y = player.transform.x + (m.prey or e).transform.x",
  "writes to other entities": "m.a = m.a + 1 if m.prey then m.prey.mob.a = m.a * 2 end playerMob.a = playerMob.a - m.a",
  "an entity's members": `m.on = e.id == "player" or e:has("enemy") and e.enabled and not e.parent and m.entity == e`,
  "the world and input": `m.a = world.time + world.dt + world.tick + (input:isDown("left") and 1 or 0) + world:count()`,
  getEntity: `m.a = getEntity("player").transform.y + (getEntity(m.n) and 1 or 0)`,
  methods: "t:translate(1, 0, m:feed(2)) t:setX(3) if e.health then e.health:damage(12) e.health:heal(1) end",
  "health's clamp": "if e.health then e.health.current = m.n * 4 e.health.max = 15 m.a = e.health.current end",
  accumulators: "total = total + m.a score = score + 1 cfg.total = cfg.total + m.n wind = wind + t.position best = e",
  "a cell reached by name and by key":
    "speeds.run = speeds.run + 1 speeds[m.state] = speeds[m.state] * 2 m.a = speeds.idle",
  "an entry that changes type within one call": "list[m.n % 2 + 1] = m.a m.b = list[1] list[m.n % 2 + 1] = 1",
  "random numbers": "m.a = math.random() + math.random(6) * math.random(-3, 3)",
  "a loop over a query":
    "for other, om in others:each() do if other ~= e then m.a = m.a + om.a / others:count() end end",
  "destroying the visited entity": "total = total + 1 if m.n + world.tick * 7 > 30 then e:destroy() end",
  "searches between moves": `t.z = t.z + dt for _, other in ipairs(others:near(t.position, 4)) do m.a = m.a + other.mob.n end
    local closest, distance = others:nearest({ x = t.x }) m.b = distance + closest.mob.a t.x = t.x + dt`,
  destroyLater: "if m.on then e:destroyLater() end",
});

test.each(BODIES)("compiles %s", (_, body) => {
  expect(bothWays(script(body))).toMatchObject({ errors: [], compiled: true });
  const { engine } = startHot(script(body));
  const { loop } = engine.systems.byName.get("subject");
  engine.step(60);
  const [before, { singleVisits }] = [loop.unit?.exits.map(({ taken }) => taken), loop];
  engine.step(5);
  // Once it has settled, no entity needs the interpreter.
  expect([loop.unit.exits.map(({ taken }) => taken), loop.singleVisits]).toEqual([before, singleVisits]);
});
