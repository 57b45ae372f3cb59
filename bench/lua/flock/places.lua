-- Boids scattered over a square that grows with their number, so that each has about ten neighbours.
local size = ...
local side, seed, places = math.sqrt(size * 2.8), 1.0, {}

local function random()
  seed = seed * 16807 % 2147483647
  return seed / 2147483647
end

for i = 1, size do
  places[i] = { x = random() * side, z = random() * side, vx = random() * 4 - 2, vz = random() * 4 - 2 }
end
return places
