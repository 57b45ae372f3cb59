-- The board's cells, and the way across them. A cell is a metre square, and the middle one is at the origin.
local grid = { HALF_WIDTH = 6, HALF_DEPTH = 4, BURROW = vec3(-6, 0, 0), KEEP = vec3(6, 0, 0) }

local STEPS = { vec3(1, 0, 0), vec3(0, 0, 1), vec3(0, 0, -1), vec3(-1, 0, 0) }

---How many steps each cell is from the keep, by `grid.key`. One that has no way there is left out.
---@alias Distances table<integer, integer>

---@param cell vec3
---@return integer
function grid.key(cell)
  return math.floor(cell.z) * 100 + math.floor(cell.x)
end

---@param point vec3
---@return vec3
function grid.cellAt(point)
  return vec3(math.floor(point.x + 0.5), 0, math.floor(point.z + 0.5))
end

---@param cell vec3
---@return boolean
function grid.contains(cell)
  return math.abs(cell.x) <= grid.HALF_WIDTH and math.abs(cell.z) <= grid.HALF_DEPTH
end

---@type table<integer, integer[]>
local neighbours = {}
for x = -grid.HALF_WIDTH, grid.HALF_WIDTH do
  for z = -grid.HALF_DEPTH, grid.HALF_DEPTH do
    local cell, keys = vec3(x, 0, z), {}
    for _, step in ipairs(STEPS) do
      if grid.contains(cell + step) then keys[#keys + 1] = grid.key(cell + step) end
    end
    neighbours[grid.key(cell)] = keys
  end
end

local obstacles = query("obstacle", "transform")

---@param cell vec3
---@return Entity?
function grid.obstacleAt(cell)
  return (obstacles:nearest(cell, 0.4))
end

---A breadth-first search from the keep. One search serves every beetle.
---@param alsoBlocked? vec3
---@return Distances
function grid.search(alsoBlocked)
  local blocked = {}
  for _, _, transform in obstacles:each() do blocked[grid.key(transform.position)] = true end
  if alsoBlocked then blocked[grid.key(alsoBlocked)] = true end
  local queue = { grid.key(grid.KEEP) }
  local distances = { [queue[1]] = 0 }
  for _, key in ipairs(queue) do
    for _, beside in ipairs(neighbours[key]) do
      if not blocked[beside] and not distances[beside] then
        distances[beside] = distances[key] + 1
        queue[#queue + 1] = beside
      end
    end
  end
  return distances
end

-- The last search is not saved, since it follows from the obstacles. It is dropped whenever they change.
local known
local function forget() known = nil end
obstacles.sig_entered:connect(forget)
obstacles.sig_left:connect(forget)

---@return Distances
function grid.distances()
  known = known or grid.search()
  return known
end

---The next cell on the way to the keep; none at the keep itself.
---@param cell vec3
---@param distances Distances
---@return vec3?
function grid.stepFrom(cell, distances)
  for _, step in ipairs(STEPS) do
    if distances[grid.key(cell + step)] == distances[grid.key(cell)] - 1 then return cell + step end
  end
end

---@param distances Distances
---@return vec3[] cells from the burrow to the keep
function grid.path(distances)
  local cells = { grid.BURROW }
  for _, cell in ipairs(cells) do cells[#cells + 1] = grid.stepFrom(cell, distances) end
  return cells
end

return grid
