-- The flock of near.lua in plain Lua, with a grid whose cells are kept from tick to tick. It sorts nothing.
local boids = ...
local RADIUS, DT, ROW = 3, 1 / 60, 65536
local floor = math.floor
local heads, nexts, keys = {}, {}, {}

local function run()
  for i = 1, #keys do
    heads[keys[i]] = false
  end
  for i = 1, #boids do
    local boid = boids[i]
    local key = floor(boid.x / RADIUS) * ROW + floor(boid.z / RADIUS)
    keys[i], nexts[i], heads[key] = key, heads[key] or false, i
  end
  for i = 1, #boids do
    local boid, key = boids[i], keys[i]
    local x, z, count, pullX, pullZ = boid.x, boid.z, 0, 0, 0
    for row = key - ROW, key + ROW, ROW do
      for cell = row - 1, row + 1 do
        local j = heads[cell]
        while j do
          local other = boids[j]
          local dx, dz = other.x - x, other.z - z
          local square = dx * dx + dz * dz
          if square <= RADIUS * RADIUS and j ~= i then
            local draw = 0.3 - 1 / (square + 0.5)
            count, pullX, pullZ = count + 1, pullX + dx * draw + other.vx, pullZ + dz * draw + other.vz
          end
          j = nexts[j]
        end
      end
    end
    if count > 0 then
      boid.vx = boid.vx + (pullX / count - boid.vx) * DT
      boid.vz = boid.vz + (pullZ / count - boid.vz) * DT
    end
  end
  for i = 1, #boids do
    local boid = boids[i]
    boid.x, boid.z = boid.x + boid.vx * DT, boid.z + boid.vz * DT
  end
end

return run, function()
  local sum = 0
  for _, boid in ipairs(boids) do
    sum = sum + math.abs(boid.vx) + math.abs(boid.vz)
  end
  return sum
end
