-- Files every entity in a grid, under a key that is built for its cell.
local Grid = {}
Grid.__index = Grid

function Grid.new(cellSize)
  return setmetatable({ cellSize = cellSize, cells = {} }, Grid)
end

function Grid:keyAt(x, z)
  return math.floor(x / self.cellSize) .. "," .. math.floor(z / self.cellSize)
end

function Grid:add(item, x, z)
  local key = self:keyAt(x, z)
  local cell = self.cells[key]
  if not cell then
    cell = {}
    self.cells[key] = cell
  end
  table.insert(cell, item)
  return #cell
end

local grid

return {
  components = { walker = { speed = 0, crowd = 0 } },
  query = { "transform", "walker" },
  create = function(i)
    return { transform = { x = i % 211 + 0.25, z = i % 157 + 0.25 }, walker = { speed = i % 7 - 2.5, crowd = 0 } }
  end,
  before = function()
    grid = Grid.new(8)
  end,
  each = function(e, t, walker, dt)
    t.x = t.x + walker.speed * dt
    walker.crowd = grid:add(e, t.x, t.z)
  end,
  value = function(t, walker)
    return t.x + walker.crowd
  end,
}
