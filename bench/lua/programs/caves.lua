-- Grows caves with a cellular automaton, keeps the largest, and draws it. It is written with globals, as a first
-- script often is.
-- luacheck: allow defined top
ROUNDS = tonumber(arg[1]) or 20
WIDTH, HEIGHT = 80, 60
WALL, FLOOR = 1, 0
seed = 23

function chance(percent)
  seed = (seed * 1103 + 12345) % 1000003
  return seed % 100 < percent
end

function newGrid(fill)
  local grid = {}
  for x = 0, WIDTH - 1 do
    grid[x] = {}
    for y = 0, HEIGHT - 1 do
      grid[x][y] = fill(x, y)
    end
  end
  return grid
end

function isWall(grid, x, y)
  return x < 0 or y < 0 or x >= WIDTH or y >= HEIGHT or grid[x][y] == WALL
end

function smooth(grid)
  return newGrid(function(x, y)
    local walls = 0
    for dx = -1, 1 do
      for dy = -1, 1 do
        if isWall(grid, x + dx, y + dy) then
          walls = walls + 1
        end
      end
    end
    return walls >= 5 and WALL or FLOOR
  end)
end

function flood(grid, seen, startX, startY)
  local cave, stack = {}, { { startX, startY } }
  while #stack > 0 do
    local cell = table.remove(stack)
    local x, y = cell[1], cell[2]
    if not isWall(grid, x, y) and not seen[y * WIDTH + x] then
      seen[y * WIDTH + x] = true
      table.insert(cave, cell)
      table.insert(stack, { x + 1, y })
      table.insert(stack, { x - 1, y })
      table.insert(stack, { x, y + 1 })
      table.insert(stack, { x, y - 1 })
    end
  end
  return cave
end

function keepLargest(grid)
  local seen, largest = {}, {}
  for x = 0, WIDTH - 1 do
    for y = 0, HEIGHT - 1 do
      if grid[x][y] == FLOOR and not seen[y * WIDTH + x] then
        local cave = flood(grid, seen, x, y)
        if #cave > #largest then
          cave, largest = largest, cave
        end
        for _, cell in ipairs(cave) do
          grid[cell[1]][cell[2]] = WALL
        end
      end
    end
  end
  return #largest
end

function draw(grid)
  local picture = ""
  for y = 0, HEIGHT - 1 do
    local row = ""
    for x = 0, WIDTH - 1 do
      row = row .. (grid[x][y] == WALL and "#" or ".")
    end
    picture = picture .. row .. "\n"
  end
  return picture
end

local checksum = 0
for _ = 1, ROUNDS do
  local grid = newGrid(function()
    return chance(45) and WALL or FLOOR
  end)
  for _ = 1, 5 do
    grid = smooth(grid)
  end
  checksum = (checksum * 31 + keepLargest(grid) + draw(grid):find(".", 1, true)) % 1000003
end
print(checksum)
