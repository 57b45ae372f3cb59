-- The script of fuzz.test.ts. Half its calls are well formed, so that the other half meet a busy world.
-- luacheck: read globals MEMBERS GLOBALS complain
-- A generator of its own, since loading a save rewinds math.random.
local state = math.random(1, 2147483646) + 0.0
local function random(low, high)
  if not high then low, high = 1, low end
  state = state * 48271 % 2147483647
  return low + math.floor(state / 2147483647 * (high - low + 1))
end
local function pick(list) return list[random(#list)] end

local COMPONENTS = { "transform", "velocity", "collision", "render", "health", "lifetime", "bag", "tag" }
local BLUEPRINTS = { "Rat", "Nest", "Egg" }
local pools, everything = {}, {}
local depth, callsLeft = 0, 0
local act

local function keep(value)
  if type(value) ~= "userdata" then return end
  local name = tostring(value)
  local kind = name:match("^(%a+) of entity") or name:match("^component type") or name:match("sig_") and "signal"
    or name:match("^entity") or name:match("^%a+")
  kind = kind == "event" and "signal" or kind == "the" and "signal" or kind or "signal"
  pools[kind] = pools[kind] or {}
  local pool = pools[kind]
  pool[#pool < 8 and #pool + 1 or random(8)] = value
  everything[#everything < 60 and #everything + 1 or random(60)] = value
end

local function handler(...)
  for i = 1, select("#", ...) do keep((select(i, ...))) end
  act()
  act()
  return random(3) == 1
end

local cycle = {}
cycle.children = { cycle }
local ODD = {
  0, 1, -1, 0.5, 3, 1e308, -1e308, 1e-320, 0 / 0, math.huge, math.maxinteger, "", "a", "1", "\255", "__proto__", "x",
  "sig_died", "space", "cube", "static", "nowhere.obj", true, false, {}, { 1, 2, 3 }, { x = "far" }, cycle, print,
  coroutine.create(print), setmetatable({}, { __index = error }), vec3(1, 2, 3), vec3(0 / 0, 0, 0), vec3(1e308, 0, 0),
  handler, function() wait() act() end, function() error({}) end, field.entity(),
}
local KEYS = {
  "id", "parent", "extends", "children", "onSpawn", "enabled", "fields", "methods", "signals", "requires", "query",
  "each", "update", "init", "priority", "before", "with", "without", "changed", "min", "max", 1, 2, true,
}

local function anything(level)
  local roll = random(10)
  if roll <= 3 then return pick(ODD) end
  if roll <= 5 then return pick(everything) end
  if roll == 6 then return pick(COMPONENTS) end
  if roll == 7 then return random(2) == 1 and pick(BLUEPRINTS) or nil end
  if (level or 0) > 2 then return random(4) end
  local made = {}
  for _ = 1, random(2) do
    local keys = pick({ KEYS, COMPONENTS, MEMBERS[pick(COMPONENTS)] or KEYS })
    made[pick(keys)] = anything((level or 0) + 1)
  end
  return made
end

local function some(kind) return pick(pools[kind] or everything) end
local function living() return pick(query():toList()[1] and query():toList() or everything) end

local function blueprint()
  return {
    transform = { x = random(3), y = random(3) },
    collision = random(2) == 1 and { body = pick({ "dynamic", "static", "kinematic" }), sig_collision = handler },
    health = random(2) == 1 and { max = random(5), sig_died = handler, sig_changed = handler },
    bag = random(2) == 1 and { items = { random(3) } },
    children = random(3) == 1 and { { transform = {}, collision = {} }, { tag = true } } or nil,
    onSpawn = random(3) == 1 and handler or nil,
    sig_destroyed = random(3) == 1 and handler or nil,
  }
end

local saved
local SENSIBLE = {
  function() return spawnEntity(pick(BLUEPRINTS), { id = random(4) == 1 and "a" or nil }) end,
  function() return spawnEntity(blueprint()) end,
  function() return living():set(pick(COMPONENTS)) end,
  function() return living()[pick(COMPONENTS)] end,
  function() return living():remove(pick(COMPONENTS)) end,
  function() return living():clone() end,
  function() return living():destroy() end,
  function() return living():setParent(living()) end,
  function() living().enabled = random(2) == 1 end,
  function() return living().health:damage(2) end,
  function() return living():every(0.05, handler) end,
  function() living().bag.owner = living() end,
  function() return some("signal"):once(handler) end,
  function() return some("signal"):connect(handler) end,
  function() return world:component(pick(COMPONENTS))[pick(MEMBERS["component type"])]:once(handler) end,
  function() return query(pick(COMPONENTS))[pick({ "sig_entered", "sig_left" })]:once(handler) end,
  function() return world[pick({ "sig_spawned", "sig_destroyed", "sig_reloaded" })]:once(handler) end,
  function() return query({ pick(COMPONENTS), changed = pick(COMPONENTS) }) end,
  function() for e in query(pick(COMPONENTS)):each() do handler(e) end end,
  function() return registerSystem("s" .. random(3), { query = { pick(COMPONENTS) }, each = handler }) end,
  function() return registerEntityBluePrint(pick(BLUEPRINTS), blueprint()) end,
  function() return registerComponent("bag", { fields = { items = pick({ {}, 0 }), owner = field.entity() } }) end,
  function() return raycast({ 0, 9, 0 }, living().transform.position - { 0, 9, 0 }, 50) end,
  function() if saved and random(3) == 1 then world:load(saved) else saved = world:save() end end,
}

local function arguments()
  return table.unpack({ anything(), anything(), anything() }, 1, random(0, 3))
end

local KINDS = {}
for kind in pairs(MEMBERS) do KINDS[#KINDS + 1] = kind end

local function senseless()
  local roll, kind = random(6), pick(KINDS)
  local object, name = some(kind), pick(MEMBERS[kind])
  if roll == 1 then return _G[pick(GLOBALS)](arguments()) end
  if roll == 2 then
    return field[pick({ "number", "integer", "enum", "vec3" })](arguments()), object[anything() or 1]
  end
  if roll == 3 then object[name] = anything() return end
  local member = object[name]
  if type(member) ~= "function" then return member, object .. "", object + anything(), #object end
  if roll == 4 then return member(arguments()) end
  return member(object, arguments())
end

function act()
  if depth > 3 or callsLeft <= 0 then return end
  depth, callsLeft = depth + 1, callsLeft - 1
  local ok, result = pcall(random(2) == 1 and pick(SENSIBLE) or senseless)
  if ok then keep(result) else complain(tostring(result)) end
  depth = math.max(depth - 1, 0)
end

registerComponent("bag", { fields = { items = {}, owner = field.entity() } })
registerComponent("tag")
for _, name in ipairs(BLUEPRINTS) do registerEntityBluePrint(name, blueprint()) end
for _, value in ipairs({
  world, input, camera, hud, vec3(), newSignal(), world:component("bag"), spawnEntity("Rat"),
}) do
  keep(value)
end
while true do
  depth, callsLeft = 0, 300
  for _ = 1, 60 do startTask(act) depth = 0 end
  wait()
end
