-- A flock as a designer would write it. Returns the function that gives its checksum.
local places, scenery, everything = ...
local RADIUS = 3

registerComponent("boid")
for _, place in ipairs(places) do
  spawnEntity({ boid = true, transform = { x = place.x, z = place.z }, velocity = { x = place.vx, z = place.vz } })
end
for i = 1, scenery do
  spawnEntity({ transform = { x = 10000 + i % 300, z = i / 300 } })
end

local boids = query("boid", "transform", "velocity")
registerSystem("flock", {
  query = boids,
  each = function(e, _, transform, velocity, dt)
    local x, z, count, pullX, pullZ = transform.x, transform.z, 0, 0, 0
    local near = everything and entitiesNear(transform.position, RADIUS) or boids:near(transform.position, RADIUS)
    for _, other in ipairs(near) do
      if other ~= e then
        local at, going = other.transform, other.velocity
        local dx, dz = at.x - x, at.z - z
        local draw = 0.3 - 1 / (dx * dx + dz * dz + 0.5)
        count, pullX, pullZ = count + 1, pullX + dx * draw + going.x, pullZ + dz * draw + going.z
      end
    end
    if count > 0 then
      velocity.x = velocity.x + (pullX / count - velocity.x) * dt
      velocity.z = velocity.z + (pullZ / count - velocity.z) * dt
    end
  end,
})

return function()
  local sum = 0
  for _, _, _, velocity in boids:each() do
    sum = sum + math.abs(velocity.x) + math.abs(velocity.z)
  end
  return sum
end
