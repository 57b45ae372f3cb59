-- Finds paths across a map of swamps and walls, with A* and a binary heap.
local ROUNDS = tonumber(arg[1]) or 250
local WIDTH, HEIGHT = 96, 96

local seed = 7
local function random(n)
  seed = (seed * 1103 + 12345) % 1000003
  return seed % n + 1
end

local Heap = {}
Heap.__index = Heap

function Heap.new(before)
  return setmetatable({ items = {}, size = 0, before = before }, Heap)
end

function Heap:push(item)
  local items = self.items
  self.size = self.size + 1
  local i = self.size
  items[i] = item
  while i > 1 do
    local parent = math.floor(i / 2)
    if not self.before(items[i], items[parent]) then
      break
    end
    items[i], items[parent] = items[parent], items[i]
    i = parent
  end
end

function Heap:pop()
  local items = self.items
  local top = items[1]
  items[1] = items[self.size]
  items[self.size] = nil
  self.size = self.size - 1
  local i = 1
  while true do
    local left, right, best = i * 2, i * 2 + 1, i
    if left <= self.size and self.before(items[left], items[best]) then
      best = left
    end
    if right <= self.size and self.before(items[right], items[best]) then
      best = right
    end
    if best == i then
      return top
    end
    items[i], items[best] = items[best], items[i]
    i = best
  end
end

local map = {}
for y = 1, HEIGHT do
  map[y] = {}
  for x = 1, WIDTH do
    local roll = random(10)
    map[y][x] = { x = x, y = y, wall = roll <= 2, cost = roll == 3 and 4 or 1 }
  end
end

local DIRECTIONS = { { 1, 0 }, { -1, 0 }, { 0, 1 }, { 0, -1 } }

local function neighbours(tile)
  local found = {}
  for _, direction in ipairs(DIRECTIONS) do
    local row = map[tile.y + direction[2]]
    local other = row and row[tile.x + direction[1]]
    if other and not other.wall then
      table.insert(found, other)
    end
  end
  return found
end

local function estimate(a, b)
  return math.abs(a.x - b.x) + math.abs(a.y - b.y)
end

local function findPath(start, goal)
  local open = Heap.new(function(a, b)
    return a.score < b.score
  end)
  local cameFrom, costs, closed = {}, { [start] = 0 }, {}
  open:push({ tile = start, score = 0 })
  while open.size > 0 do
    local tile = open:pop().tile
    if tile == goal then
      local path = {}
      while tile do
        table.insert(path, 1, tile)
        tile = cameFrom[tile]
      end
      return path, costs[goal]
    end
    if not closed[tile] then
      closed[tile] = true
      for _, other in ipairs(neighbours(tile)) do
        local cost = costs[tile] + other.cost
        if cost < (costs[other] or math.huge) then
          costs[other], cameFrom[other] = cost, tile
          open:push({ tile = other, score = cost + estimate(other, goal) })
        end
      end
    end
  end
  return nil
end

local function openTile()
  local tile
  repeat
    tile = map[random(HEIGHT)][random(WIDTH)]
  until not tile.wall
  return tile
end

local checksum = 0
for _ = 1, ROUNDS do
  local path, cost = findPath(openTile(), openTile())
  checksum = checksum + (path and #path * 7 + cost or 1)
end
print(checksum)
