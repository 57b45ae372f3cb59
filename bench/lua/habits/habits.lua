-- What designers write in a system, one habit each, as the `each` of a query for transform and mob.
-- All of them ran compiled in the first release, so none may use anything newer.
local habits = {}

local floor, sqrt = math.floor, math.sqrt
local config = { speed = 2.5, limits = { low = -50, high = 50 }, keys = { left = "left", right = "d" }, hero = "hero" }
local speeds = { idle = 0, walk = 1, run = 3 }
local following = { idle = "walk", walk = "run", run = "idle" }

-- Library

local function clamp(x, low, high) return math.max(low, math.min(high, x)) end

function habits.clamp(_, t, m, dt) t.x = clamp(t.x + m.speed * dt, -50, 50) end

habits["nested-maths"] = function(_, t, m, dt)
  t.x = t.x + math.abs(math.sin(m.speed)) * dt + math.min(1, math.abs(m.timer), sqrt(m.speed)) * dt
end

habits["maths-of-helpers"] = function(_, t, m, dt)
  t.x = t.x + math.max(0, clamp(m.speed, 1, 2)) * dt + math.fmod(t.z, clamp(m.speed, 2, 3)) * dt
end

function habits.rounding(_, t, m, dt)
  local whole, part = math.modf(m.speed)
  t.x = t.x + (floor(m.speed) + math.ceil(m.timer) + whole + part) * dt
end

habits["number-types"] = function(_, t, m, dt)
  if math.type(m.step) == "integer" then t.x = t.x + (math.tointeger(t.z) or tonumber(m.speed)) * dt end
end

function habits.angles(_, t, m, dt) t.x = t.x + math.cos(math.rad(math.deg(math.atan(t.z, m.speed)))) * dt end

function habits.random(_, t, _, dt) t.x = t.x + (math.random() + math.random(6) + math.random(-3, floor(t.z))) * dt end

function habits.checks(e, t, m, dt)
  assert(m.speed > 0, "a mob must move")
  if type(m.speed) == "number" and type(e) == "userdata" and type(m.state) == "string" then t.x = t.x + dt end
end

-- Functions and control

local function sum(...)
  local total = 0
  for i = 1, select("#", ...) do total = total + select(i, ...) end
  return total
end

function habits.varargs(_, t, m, dt) t.x = t.x + sum(m.speed, m.timer, 1) * dt + select(-1, 1, dt) end

local function polar(angle, length) return math.cos(angle) * length, math.sin(angle) * length end

habits["several-results"] = function(_, t, m, dt) t:translate(0, polar(m.timer, m.speed * dt)) end

habits["local-function"] = function(_, t, m, dt)
  local moved = 0
  local function move(by) moved = moved + by * dt end
  move(m.speed)
  move(m.timer)
  t.x = t.x + moved
end

habits["component-method"] = function(_, t, m, dt) t.x = t.x + m:pace(dt) end

local function steer(t, m, dt)
  local dx, dz = 3.5 - t.x, 4 - t.z
  local distance = sqrt(dx * dx + dz * dz)
  if distance > 30 then
    m.timer = m.timer + dt
  elseif distance > 10 then
    m.timer = math.max(0, m.timer - dt)
  elseif distance < 0.5 then
    return
  end
  local pace = m.speed * (m.timer > 1 and 2 or 1) * dt
  if m.angry then pace = pace * 1.5 end
  if m.step > 2 then pace = pace * 0.5 end
  t.x = clamp(t.x + dx / distance * pace, config.limits.low, config.limits.high)
  t.z = clamp(t.z + dz / distance * pace, config.limits.low, config.limits.high)
end

habits["long-helper"] = function(_, t, m, dt) steer(t, m, dt) end

function habits.loops(_, t, m, dt)
  local n = 0
  while n < m.step do n = n + 1 end
  repeat n = n - 0.75 until n < 0
  for i = 1, 4 do
    if i > m.step then break end
    n = n + i
  end
  t.x = t.x + n * dt
end

local function factorial(n) return n <= 1 and 1 or n * factorial(n - 1) end

function habits.recursion(_, t, m, dt) t.x = t.x + factorial(m.step) * dt end

habits["rare-call"] = function(e, t, m, dt)
  if t.x > 96.9 and t.z == 12 then
    t.x = 0
    event("wrapped"):emit(e)
  end
  t.x = clamp(t.x + m.speed * dt, -5, 200)
end

-- Strings

local brains = {
  idle = function(m)
    m.timer = m.timer + 0.1
    if m.timer > 1 then return "walk" end
  end,
  walk = function(m)
    m.timer = m.timer - 0.05
    if m.timer < 0.5 then return "run" end
  end,
  run = function(m)
    m.timer = 0
    return "idle"
  end,
}

function habits.states(_, t, m, dt)
  m.state = brains[m.state](m) or m.state
  t.x = t.x + speeds[m.state] * dt
end

habits["state-table"] = function(_, t, m, dt)
  m.state = following[m.state]
  t.x = t.x + speeds[m.state] * dt
end

habits["state-choice"] = function(_, t, m, dt)
  local state = m.state
  if t.x > 50 then state = "run" elseif state == "idle" and m.speed > 2 then state = "walk" end
  m.state = state
  t.x = t.x + (state == "run" and 3 or 1) * dt
end

local Mood = { CALM = "calm", WILD = "wild" }

function habits.enum(_, t, m, dt)
  m.mood = m.mood == Mood.CALM and Mood.WILD or Mood.CALM
  if m.mood == Mood.WILD then t.x = t.x + dt end
end

habits["same-state"] = function(_, t, m, dt)
  if m.target and m.target.mob.state == m.state then t.x = t.x + dt end
end

local accented = { ["été"] = "hiver", hiver = "été" }

habits["accented-state"] = function(_, t, m, dt)
  m.season = accented[m.season]
  if m.season == "été" then t.x = t.x + dt end
end

-- Vectors

local wind, pull = vec3(1, 0, -2), { 0, -9.8, 0 }

function habits.vectors(_, t, m, dt)
  local way = (wind - t.position):normalized()
  t.position = t.position + way:cross(wind):lerp(way, 0.5) * m.speed * dt / (1 + way:dot(way) + way:length())
end

habits["table-as-vector"] = function(_, t, _, dt) t.position = t.position + (wind + pull) * dt + { x = dt } end

habits["vector-field"] = function(_, t, m, dt)
  m.aim = -m.aim + vec3(m.speed, 0, math.abs(t.z))
  if m.aim ~= wind then t.x = t.x + m.aim.x * dt end
end

habits["vector-choice"] = function(_, t, m, dt) t.position = t.position + (m.speed > 2 and wind or m.aim) * dt end

local function limited(v, most) return v:length() > most and v:normalized() * most or v end

habits["vector-limit"] = function(_, t, m, dt)
  local wanted = m.aim + vec3(m.speed, 0, 0)
  m.aim = limited(wanted, 3)
  t.x = t.x + wanted.x * dt
end

habits["tables-on-the-spot"] = function(_, t, m, dt)
  local d = { x = m.speed, y = m.timer }
  d.y = d.y * 2
  t.position = { t.x + d.x * dt, d.y, t.z }
end

habits["table-in-a-loop"] = function(_, t, m, dt)
  local sums = m.angry and { x = 1, y = 0 } or { x = 0, y = 0 }
  for _, share in ipairs({ 1, 2, m.speed }) do sums.x, sums.y = sums.x + share * dt, sums.y + share end
  t.x, t.y = t.x + sums.x, sums.y
end

-- Fields and methods

function habits.fields(_, t, m, dt)
  m.angry, m.step = not m.angry, m.step % 3 + 1
  if m.angry then t.x = t.x + m.step * dt end
end

habits["entity-field"] = function(e, t, m, dt)
  m.friend = m.step == 1 and e or nil
  m.step = m.step % 3 + 1
  if m.friend == e then t.x = t.x + dt end
end

function habits.target(_, t, m, dt)
  if m.target then t.x = t.x + (m.target.transform.x - t.x) * dt end
end

habits["valid-target"] = function(_, t, m, dt)
  local target = m.target
  if target and target:isValid() and target.health then t.x = t.x + target.health.current * dt end
end

habits["table-field"] = function(_, t, m, dt)
  m.step = m.step % #m.path + 1
  m.bag.count = m.bag.count + 1
  t.x = t.x + m.path[m.step] * dt
end

local AXES = { "x", "y", "z" }

habits["field-by-name"] = function(_, t, _, dt)
  for _, axis in ipairs(AXES) do t[axis] = t[axis] + dt end
end

function habits.setters(_, t, m, dt)
  t:setX(t.x + dt)
  t:setY(math.abs(m.timer))
  t:setPosition(t.x, t.y, math.min(t.z, 9))
  t:translate(wind * dt)
end

function habits.health(e, t, _, dt)
  if e.health then
    e.health:damage(math.abs(dt))
    e.health:heal(dt / 2)
    t.x = e.health.current
  end
end

-- Entities

local function hero() return getEntity("hero") end

function habits.chase(_, t, m, dt)
  t.position = t.position + (hero().transform.position - t.position):normalized() * m.speed * dt
end

habits["entity-by-variable"] = function(_, t, _, dt)
  local found = getEntity(config.hero)
  if found and not getEntity("nobody") then t.x = t.x + found.transform.x * dt end
end

habits["entity-by-field"] = function(_, t, m, dt) t.x = t.x + getEntity(m.leader).transform.z * dt end

habits["entity-by-number"] = function(e, t, _, dt)
  local before = getEntity(e.id - 1)
  if before then t.x = t.x + before.transform.z * dt end
end

local player

habits["kept-entity"] = function(e, t, _, dt)
  player = player or hero()
  if e ~= player and player:isValid() then t.x = t.x + t.position:distance(player.transform.position) * dt * dt end
end

habits["look-at"] = function(_, t)
  t:lookAt(hero())
  t.y = t.rotation.y / 1000
end

habits["world-position"] = function(_, t, _, dt) t.x = t.x + t.worldPosition.z * dt end

habits["entity-members"] = function(e, t, _, dt)
  if e.enabled and not e.parent and e.id ~= "hero" and e:has("mob", "transform") then t.x = t.x + dt end
end

function habits.blueprint(e, t, _, dt)
  if e.blueprint == "Rat" then t.x = t.x + dt end
end

habits["optional-component"] = function(e, t, _, dt)
  local shield = e.shield
  if shield then t.x = t.x + shield.strength * dt end
end

local NEEDS = { "shield", "health" }

habits["has-by-variable"] = function(e, t, m, dt)
  if e:has(NEEDS[m.step % 2 + 1]) then t.x = t.x + dt end
end

habits["destroy-later"] = function(e, t, _, dt)
  if t.z == 12 and t.x > 90 then e:destroyLater() end
  t.x = t.x + dt
end

function habits.destroy(e, t, _, dt)
  t.x = t.x + dt
  if t.z == 12 and t.x > 90 then
    e:destroy()
    return
  end
  t.y = t.y + dt
end

-- The world

function habits.keys(_, t, _, dt)
  if not input:isDown("left") then t.x = t.x + dt end
end

local function axis(less, more) return (input:isDown(more) and 1 or 0) - (input:isDown(less) and 1 or 0) end

habits["bound-keys"] = function(_, t, m, dt)
  t.x = t.x + (axis(config.keys.left, config.keys.right) + axis("Up", "s") + 1) * dt
  if input:isDown(m.key) then t.x = 0 end
end

function habits.clock(_, t, _, dt)
  t.x = t.x + (world.time + world.dt + world.tick % 3 + world.gravity.y + 1 / world.maxSpeed) * dt
end

habits["world-data"] = function(_, t, _, dt)
  world.data.visits = world.data.visits + 1
  t.x = t.x + world.data.level * dt + 1 / world:count()
end

local beacons

habits["query-first"] = function(_, t, _, dt)
  beacons = beacons or query("transform", "beacon")
  t.x = t.x + beacons:first().transform.x * dt / beacons:count()
end

habits["query-each"] = function(_, t, _, dt)
  beacons = beacons or query("transform", "beacon")
  for _, place in beacons:each() do t.x = t.x + place.x * dt end
end

habits["query-on-the-spot"] = function(_, t, _, dt)
  for _, place in query("transform", "beacon"):each() do t.x = t.x + place.x * dt end
  t.x = t.x + query("beacon"):count() * dt
end

-- Outside variables

local Animal = { pace = 1.5 }
Animal.__index = Animal
function Animal:stride(dt) return self.pace * self.legs * dt end
local Rat = setmetatable({ legs = 4 }, Animal)
Rat.__index = Rat
local rat = setmetatable({}, Rat)

function habits.inherited(_, t, _, dt) t.x = t.x + rat:stride(dt) * config.speed end

local waypoints = { { x = 1, z = 2 }, { x = -3.5, z = 0 }, { x = 8, z = 1 } }

function habits.lists(_, t, m, dt)
  for _, point in ipairs(waypoints) do t.x = t.x + point.z * dt end
  t.x = t.x + waypoints[m.step].x * dt
end

local ROUTE = { { x = 1, y = 2, z = 3 }, { x = 5, z = 1 }, { 1, 2, 3 } }

function habits.route(_, t, m, dt) t.position = t.position:lerp(ROUTE[m.step], dt) end

function habits.pairs(_, t, m, dt)
  for state, speed in pairs(speeds) do
    if state ~= m.state then t.x = t.x + speed * dt end
  end
end

local total, tally, latest = 0, { idle = 0, walk = 0, run = 0 }, "idle"

function habits.totals(_, t, m, dt)
  total, tally[m.state], latest = total + m.speed, tally[m.state] + 1, m.state
  if total > 0 and latest ~= "run" then t.x = t.x + dt end
end

local weight, counts = 0, { light = 0.0 }

habits["running-total"] = function(_, _, m, dt)
  weight, counts.light = weight + m.speed, counts.light + m.timer * dt
  world.data.total = weight + counts.light
end

return habits
