-- A swarm of moths, and the bat that they flee.
-- The examples share one blueprints/ folder, so these start disabled, and lua/examples/swarm.lua switches them on.

local BRAID = { radius = 20, thickness = 4.5, height = 8, twists = 2, roll = 0.4 }
local FRIGHT = { range = 6, push = 90 }

registerComponent("moth", {
  fields = {
    angle = 0, -- how far round the braid its place is, in radians
    pace = 0.2, -- in radians a second
    strand = 0, -- in degrees round the braid's core
    offset = vec3(0, 0, 0), -- from the middle of its strand
    pull = 5,
    drag = 2.5,
  },
  requires = { "velocity" },
})

registerComponent("bat", { fields = { speed = 14, goal = vec3(0, 0, 0) }, requires = { "velocity" } })

---@param side integer
---@return Blueprint
local function wing(side)
  return {
    transform = { x = side * 0.9, rotation = { 0, side * 20, side * 15 }, scale = { 1.8, 0.15, 0.6 } },
    render = { mesh = "sphere", color = "#aab2c8" },
  }
end

registerEntityBluePrint("Bat", {
  bat = {},
  transform = { y = BRAID.height, scale = { 1.2, 1, 2 } },
  render = { mesh = "sphere", color = "white" },
  children = { wing(-1), wing(1) },
})

---Where in the turning braid a moth belongs.
---@param moth MothComponent
---@return vec3
local function placeOf(moth)
  local twist = moth.angle * BRAID.twists + math.rad(moth.strand) + world.time * BRAID.roll
  local radius = BRAID.radius + math.cos(twist) * BRAID.thickness
  local height = BRAID.height + math.sin(twist) * BRAID.thickness
  return vec3(math.cos(moth.angle) * radius, height, math.sin(moth.angle) * radius) + moth.offset
end

---@return number metres mostly small, and now and then large
local function spread()
  return (math.random() - math.random()) * (0.5 + math.random() ^ 6 * 3)
end

registerSystem("swarm.settle", {
  enabled = false,
  query = { "moth", "transform", added = { "moth" } },
  each = function(_, moth, transform)
    moth.angle = math.random() * 2 * math.pi
    moth.pace = 0.12 + math.random() * 0.16
    moth.offset = vec3(spread(), spread(), spread())
    transform.position = placeOf(moth)
  end,
})

registerSystem("swarm.fly", {
  enabled = false,
  query = { "moth", "transform", "velocity" },
  each = function(_, moth, transform, velocity, dt)
    moth.angle = moth.angle + moth.pace * dt
    local pull = (placeOf(moth) - transform.position) * moth.pull
    velocity.x = velocity.x + (pull.x - velocity.x * moth.drag) * dt
    velocity.y = velocity.y + (pull.y - velocity.y * moth.drag) * dt
    velocity.z = velocity.z + (pull.z - velocity.z * moth.drag) * dt
  end,
})

-- What all the moths need to know is looked up once in a tick, and left here.
local threat = { x = 0, y = math.huge, z = 0 }

registerSystem("swarm.flee", {
  enabled = false,
  query = { "transform", "velocity", with = { "moth" } },
  update = function()
    threat.y = math.huge
    for _, transform in query({ "transform", with = { "bat" } }):each() do
      threat.x, threat.y, threat.z = transform.x, transform.y, transform.z
    end
  end,
  each = function(_, transform, velocity, dt)
    local x, y, z = transform.x - threat.x, transform.y - threat.y, transform.z - threat.z
    local distance = math.sqrt(x * x + y * y + z * z)
    if distance >= FRIGHT.range then return end
    local push = FRIGHT.push * (1 - distance / FRIGHT.range) / (distance + 0.1) * dt
    velocity.x, velocity.y, velocity.z = velocity.x + x * push, velocity.y + y * push, velocity.z + z * push
  end,
})

registerSystem("swarm.hunt", {
  enabled = false,
  query = { "bat", "transform", "velocity" },
  each = function(_, bat, transform, velocity, dt)
    if bat.goal:length() == 0 or transform.position:distance(bat.goal) < 4 then
      local angle = math.random() * 2 * math.pi
      bat.goal = vec3(math.cos(angle) * BRAID.radius, BRAID.height, math.sin(angle) * BRAID.radius)
    end
    local wanted = (bat.goal - transform.position):normalized() * bat.speed
    local flight = vec3(velocity.x, velocity.y, velocity.z):lerp(wanted, math.min(3 * dt, 1))
    velocity.x, velocity.y, velocity.z = flight.x, flight.y, flight.z
    transform.rotation = vec3(0, math.deg(math.atan(flight.x, flight.z)), 0)
  end,
})
