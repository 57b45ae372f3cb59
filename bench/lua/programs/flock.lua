-- Birds that flock. They find their neighbours in a grid whose keys are strings such as "3,-7".
local ROUNDS = tonumber(arg[1]) or 160

local config = { birds = 600, size = 200, sight = 8, crowding = 3, topSpeed = 12, dt = 1 / 30 }

local seed = 3
local function random()
  seed = (seed * 1103 + 12345) % 1000003
  return seed / 1000003
end

local birds = {}
for i = 1, config.birds do
  birds[i] = { x = random() * config.size, y = random() * config.size, vx = random() * 8 - 4, vy = random() * 8 - 4 }
end

local function cellOf(bird)
  return math.floor(bird.x / config.sight), math.floor(bird.y / config.sight)
end

local function buildGrid()
  local grid = {}
  for _, bird in ipairs(birds) do
    local cx, cy = cellOf(bird)
    local key = cx .. "," .. cy
    grid[key] = grid[key] or {}
    table.insert(grid[key], bird)
  end
  return grid
end

local function steer(bird, grid)
  local cx, cy = cellOf(bird)
  local count, towardX, towardY, alongX, alongY, awayX, awayY = 0, 0, 0, 0, 0, 0, 0
  for dx = -1, 1 do
    for dy = -1, 1 do
      for _, other in ipairs(grid[(cx + dx) .. "," .. (cy + dy)] or {}) do
        local x, y = other.x - bird.x, other.y - bird.y
        local distance = math.sqrt(x * x + y * y)
        if other ~= bird and distance < config.sight then
          count = count + 1
          towardX, towardY = towardX + x, towardY + y
          alongX, alongY = alongX + other.vx, alongY + other.vy
          if distance < config.crowding then
            awayX, awayY = awayX - x, awayY - y
          end
        end
      end
    end
  end
  if count > 0 then
    bird.vx = bird.vx + (towardX / count * 0.5 + alongX / count * 0.8 + awayX * 3) * config.dt
    bird.vy = bird.vy + (towardY / count * 0.5 + alongY / count * 0.8 + awayY * 3) * config.dt
  end
end

local function fly(bird)
  local speed = math.sqrt(bird.vx * bird.vx + bird.vy * bird.vy)
  if speed > config.topSpeed then
    bird.vx, bird.vy = bird.vx / speed * config.topSpeed, bird.vy / speed * config.topSpeed
  end
  bird.x = math.min(math.max(bird.x + bird.vx * config.dt, 0), config.size)
  bird.y = math.min(math.max(bird.y + bird.vy * config.dt, 0), config.size)
  if bird.x == 0 or bird.x == config.size then
    bird.vx = -bird.vx
  end
  if bird.y == 0 or bird.y == config.size then
    bird.vy = -bird.vy
  end
end

for _ = 1, ROUNDS do
  local grid = buildGrid()
  for _, bird in ipairs(birds) do
    steer(bird, grid)
  end
  for _, bird in ipairs(birds) do
    fly(bird)
  end
end

local sum = 0
for _, bird in ipairs(birds) do
  sum = sum + bird.x + bird.y
end
print(math.floor(sum * 100))
