// A small world with every kind of field and outside value, for systems under test to work on.

const WORLD = `
registerComponent("mob", {
  fields = {
    a = 0, b = 1.5, unit = field.number(0.5, { min = 0, max = 1 }), n = field.integer(0), on = false, state = "idle",
    mood = field.enum({ "calm", "wild" }), aim = field.vec3(), prey = field.entity(), bag = { count = 0, 10, 20 },
  },
  methods = { feed = function(self, n) self.a = self.a + n; return self.a end },
})
registerComponent("enemy")
local cfg = { speed = 2.5, count = 3, flag = true, name = "run", inner = { gain = 0.25 }, total = 0 }
local speeds = { idle = 0, run = 4.5, ["été"] = -1 }
local points = { { x = 1, y = 2 }, { x = -3.5, y = 0 }, { x = 8, y = 1e9 } }
local list = { 3, 1.5, -7, 2147483647 }
local pull = { 0, -9.5, 1 }
local Base = { bonus = 2, twice = function(self, n) return n * self.bonus end }
local object = setmetatable({}, { __index = Base })
local total, label, wind, best = 0, "idle", vec3(1, 0, -2), nil
score = 0
local floor, sqrt, V = math.floor, math.sqrt, vec3
local function clamp(x, low, high) if x < low then return low elseif x > high then return high end return x end
local function both(x, y) return x + y, x - y end
local function sum(...) local a, b, c = ... return (a or 0) + (b or 0) + (c or 0) + select("#", ...) end
local function same(value) return value end
local function depth(n) if n <= 0 then return 0.5 end return n + depth(n - 1) end
local function accessors() return function() return total end, function(n) total = total + n end end
accessors()
local readTotal, addToTotal = accessors()
world.data.n = 1.5
local handlers = { idle = math.abs, run = function(n) return n * 2 end, ["été"] = function() return 1, 2 end }
local mobs = {}
for i = 1, 8 do
  mobs[i] = spawnEntity({
    id = i == 2 and "player" or nil,
    transform = { x = i - 4, y = i / 3, z = -i },
    mob = { a = (i - 3) * 1.25, n = i * 7 - 20, on = i % 2 == 0, state = ({ "idle", "run", "été" })[i % 3 + 1] },
    health = i % 3 ~= 0 and { max = 10 * i } or nil,
    enemy = i % 4 == 0 or nil,
  })
end
for i = 1, 7 do mobs[i].mob.prey = mobs[i * 3 % 8 + 1] end
local player, others = mobs[2], query("mob", "enemy")
local playerMob = player.mob
`;

const REPORT = `
registerSystem("changes", { query = { "mob", changed = { "mob" } }, priority = 1, each = function(e) print("changed", e.id) end })
world.sig_tick:connect(function()
  print(total, label, wind, best, score, cfg.total, cfg.count, speeds.idle, speeds.run, list[1], list[2], points[1].x)
end)`;

/** `body` is that of an each function of `e, t, m, dt`; `after` runs once it is registered. */
export function script(body: string, after = ""): string {
  return `${WORLD}
registerSystem("subject", { query = { "transform", "mob" }, each = function(e, t, m, dt)
${body}
end })
${after}${REPORT}`;
}
