-- The examples share one blueprints/ folder, so these start disabled, and lua/examples/pond.lua switches them on.

local THINKING_TIME = 0.25
local STARVING_DAMAGE = 5 -- in a second
local NOWHERE = vec3(0, 0, 0)

---@return vec3
local function anyDirection()
  local angle = math.random() * 2 * math.pi
  return vec3(math.cos(angle), 0, math.sin(angle))
end

---@param from vec3
---@param component string
---@param range number
---@return vec3? offset to the nearest entity with that component, if one is in range
local function nearest(from, component, range)
  if component == "" then return nil end
  for _, other in ipairs(entitiesNear(from, range)) do
    if other:has(component) then return other.transform.position - from end
  end
  return nil
end

registerSystem("pond.think", {
  enabled = false,
  query = { "instinct", "transform", "swimmer" },
  each = function(creature, instinct, transform, swimmer)
    if world.time < instinct.nextThought then return end
    instinct.nextThought = world.time + THINKING_TIME * (0.5 + math.random())

    local resting = creature:has("predator") and world.time < creature.predator.hungryAt
    local danger = nearest(transform.position, instinct.fears, instinct.caution)
    local food = not danger and nearest(transform.position, instinct.seeks, instinct.sight)
    if resting then
      swimmer.heading = NOWHERE
    elseif danger then
      swimmer.heading = -danger:normalized()
    elseif food then
      swimmer.heading = food:normalized()
    else
      swimmer.heading = (swimmer.heading + anyDirection() * 0.4):normalized() * 0.6
    end
  end,
})

---@param ... Key
---@return integer pressed 1 if any of the keys is down, else 0
local function anyOf(...)
  for _, key in ipairs({ ... }) do
    if input:isDown(key) then return 1 end
  end
  return 0
end

registerSystem("pond.steer", {
  enabled = false,
  query = { "swimmer", with = { "piloted" }, without = { "instinct" } },
  each = function(_, swimmer)
    local x, z = anyOf("right", "d") - anyOf("left", "a"), anyOf("down", "s") - anyOf("up", "w")
    swimmer.heading = vec3(x, 0, z):normalized()
  end,
})

local water = { radius = math.huge }

registerSystem("pond.swim", {
  enabled = false,
  query = { "swimmer", "transform", "velocity" },
  update = function()
    for _, pond in query("pond"):each() do water.radius = pond.radius end
  end,
  each = function(_, swimmer, transform, velocity, dt)
    local wanted = swimmer.heading * swimmer.speed
    local aground = transform.position:length() - (water.radius - 1.5)
    if aground > 0 then wanted = wanted - transform.position:normalized() * aground * 8 end

    local grip = math.min(swimmer.agility * dt, 1)
    velocity.x = velocity.x + (wanted.x - velocity.x) * grip
    velocity.z = velocity.z + (wanted.z - velocity.z) * grip
    velocity.y = -transform.y * 10 -- a bump must not lift it out of the water

    if math.abs(velocity.x) + math.abs(velocity.z) > 0.3 then
      local yaw = transform.rotation.y
      local turn = (math.deg(math.atan(velocity.x, velocity.z)) - yaw + 180) % 360 - 180
      transform.rotation = vec3(0, (yaw + turn * math.min(10 * dt, 1)) % 360, 0)
    end
  end,
})

registerSystem("pond.live", {
  enabled = false,
  query = { "microbe", "transform", "health" },
  each = function(_, microbe, transform, health, dt)
    microbe.energy = math.max(microbe.energy - microbe.appetite * dt, 0)
    if microbe.energy == 0 then health:damage(STARVING_DAMAGE * dt) end

    -- It swells in steps, since each new size makes a new collider.
    local fullness = math.floor(microbe.energy / microbe.dividesAt * 5) / 5
    transform.scale = vec3(0.8, 0.5, 1) * microbe.size * (1 + fullness * 0.4)
  end,
})

registerSystem("pond.wiggle", {
  enabled = false,
  query = { "flagellum", "transform" },
  each = function(_, flagellum, transform)
    transform.x = math.sin(world.time * 12 - flagellum.lag) * flagellum.reach
  end,
})

---@param blueprint string
---@param distance number from the middle of the pond
local function release(blueprint, distance)
  local spot = anyDirection() * distance
  spawnEntity(blueprint, { transform = { x = spot.x, z = spot.z } })
end

registerSystem("pond.restock", {
  enabled = false,
  query = { "pond" },
  each = function(_, pond)
    local shore = pond.radius - 1.5
    if query("compound"):count() < pond.compounds then
      release(math.random() < 0.15 and "Phosphate" or "Glucose", shore * math.sqrt(math.random()))
    end
    if query("grazer"):count() < pond.grazers then release("Grazer", shore) end
    if query("predator"):count() < pond.hunters then release("Hunter", shore) end
  end,
})
