-- Makes islands from layers of gradient noise, lights them and counts their biomes.
local ROUNDS = tonumber(arg[1]) or 50
local SIDE, OCTAVES = 64, 4

local floor, sqrt, sin, cos = math.floor, math.sqrt, math.sin, math.cos

local order, gradientX, gradientY = {}, {}, {}
local seed = 31
for i = 0, 255 do
  order[i] = i
  gradientX[i], gradientY[i] = cos(i / 128 * math.pi), sin(i / 128 * math.pi)
end
for i = 255, 1, -1 do
  seed = (seed * 1103 + 12345) % 1000003
  local j = seed % (i + 1)
  order[i], order[j] = order[j], order[i]
end

local function fade(t)
  return t * t * t * (t * (t * 6 - 15) + 10)
end

local function lerp(a, b, t)
  return a + (b - a) * t
end

local function slope(cellX, cellY, x, y)
  local hash = order[(order[cellX % 256] + cellY) % 256]
  return gradientX[hash] * x + gradientY[hash] * y
end

local function noise(x, y)
  local cellX, cellY = floor(x), floor(y)
  x, y = x - cellX, y - cellY
  local across = fade(x)
  local low = lerp(slope(cellX, cellY, x, y), slope(cellX + 1, cellY, x - 1, y), across)
  local high = lerp(slope(cellX, cellY + 1, x, y - 1), slope(cellX + 1, cellY + 1, x - 1, y - 1), across)
  return lerp(low, high, fade(y))
end

local function layered(x, y)
  local total = 0
  for octave = 0, OCTAVES - 1 do
    total = total + noise(x * 2 ^ octave, y * 2 ^ octave) * 0.5 ^ octave
  end
  return total
end

local function biomeOf(height)
  return height < 0.1 and "sea" or height < 0.15 and "sand" or height < 0.4 and "grass" or "rock"
end

local counts, light = { sea = 0, sand = 0, grass = 0, rock = 0 }, 0
for island = 1, ROUNDS do
  local heights = {}
  for y = 0, SIDE - 1 do
    for x = 0, SIDE - 1 do
      local shore = math.exp(-((x / SIDE - 0.5) ^ 2 + (y / SIDE - 0.5) ^ 2) * 6)
      heights[y * SIDE + x + 1] = math.max(layered(x / 17.3 + island * 5.1, y / 17.3) + 0.6, 0) ^ 1.5 * shore
    end
  end
  for i = SIDE + 2, #heights do
    local biome = biomeOf(heights[i])
    counts[biome] = counts[biome] + 1
    local dx, dy = heights[i] - heights[i - 1], heights[i] - heights[i - SIDE]
    light = light + cos(island / 10) * (dx + dy + 0.2) / sqrt(dx * dx + dy * dy + 0.04)
  end
end
print(counts.sea + counts.sand * 3 + counts.grass * 5 + counts.rock * 7 + floor(math.abs(light)))
