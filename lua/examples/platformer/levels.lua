-- The levels, which run along +X. A piece is placed by the middle of its top. A jump is 1.9 m high and 4.5 m long.

---@param name string
---@param x number
---@param y number
---@param z number
---@param overrides? table
---@return Entity
local function put(name, x, y, z, overrides)
  local e = spawnEntity(name, overrides)
  e.transform:translate(x, y, z)
  return e
end

local function island(x, y, z, width, depth)
  put("Island", x, y - 0.5, z, { transform = { scale = { width, 1, depth } } })
  if depth < 5 then return end
  for along = 0.8 - width / 2, width / 2 - 0.5, 2.3 do
    put("Tree", x + along, y, z - depth / 2 + 0.6, { transform = { scale = 0.85 + 0.25 * math.sin(x + along * 4) } })
  end
end

---Rises 0.3 m for each 0.7 m, from (x, y).
local function stairs(x, y, z, steps)
  for step = 1, steps do
    put("Stone", x + (step - 0.5) * 0.7, y + step * 0.3 - 0.4, z, { transform = { scale = { 0.7, 0.8, 3 } } })
  end
end

---Goes there and back in `seconds`.
local function raft(x, y, z, way, seconds)
  local from = vec3(x, y - 0.2, z)
  put("Raft", x, y - 0.2, z, { lift = { from = from, to = from + vec3(way), seconds = seconds } })
end

local function turntable(x, y, z, degreesPerSecond)
  put("Turntable", x, y - 0.2, z, { spin = { degrees = degreesPerSecond } })
end

---An arc of coins, `height` high in its middle.
local function coins(x, y, z, count, height)
  for index = 0, count - 1 do
    put("Coin", x + index - (count - 1) / 2, y + 0.8 + height * math.sin(math.pi * (index + 0.5) / count), z)
  end
end

local function beetle(x, y, z, reach)
  put("Beetle", x, y, z, { patrol = { from = x - reach, to = x + reach } })
end

---The last island: a wall too high to jump, the door in it, and the flag.
local function gate(x, y, z)
  island(x + 1, y, z, 12, 8)
  for side = -1, 1, 2 do
    local wall = put("Stone", x, y + 1.6, z + side * 2.5, { transform = { scale = { 0.8, 3.2, 3 } } })
    -- The nearer half would hide the hero.
    if side == 1 then wall.render.opacity = 0.35 end
  end
  put("Stone", x, y + 2.9, z, { transform = { scale = { 0.8, 0.6, 2 } } })
  put("Door", x, y, z)
  coins(x + 2.5, y, z, 2, 0)
  put("Goal", x + 5.5, y, z)
end

local levels = {
  { name = "Morning Meadows", sky = "#8fd0ff", sun = "#fff0d8", air = "#f0f4ff" },
  { name = "Beetle Bridge", sky = "#a8e6e0", sun = "#fffbe8", air = "#e8fff8" },
  { name = "Mushroom Tops", sky = "#d8c4f5", sun = "#fff0e0", air = "#f4e8ff" },
  { name = "Evening Rafts", sky = "#ffb88c", sun = "#ffd0a0", air = "#ffe4e0" },
  { name = "Starlit Steps", sky = "#222a55", sun = "#8490d0", air = "#8088c8" },
}

levels[1].lay = function()
  island(2, 0, 0, 12, 6); coins(4, 0, 0, 3, 0); stairs(8, 0, 0, 5)
  island(15, 1.5, 0, 7, 5); coins(19.7, 1.5, 0, 3, 1.3)
  island(25.5, 1.5, 0, 9, 5); beetle(26, 1.5, 0, 2.5); coins(26, 1.5, 1.5, 3, 0)
  raft(32, 1.5, 0, { 0, 4, 0 }, 6); coins(32, 4, 0, 1, 0)
  island(37.5, 5.5, 0, 7, 5); put("Checkpoint", 36, 5.5, -0.8); coins(42, 5.5, 0, 3, 1.2)
  island(45, 5, 1, 3, 3); island(50, 4.5, -1, 3, 3); coins(45, 5, 1, 1, 0); put("Key", 50, 4.5, -1)
  raft(54, 4.5, 0, { 7, 0, 0 }, 7); coins(57.5, 4.5, 0, 4, 0)
  gate(68.5, 4.5, 0)
end

levels[2].lay = function()
  island(0, 0, 0, 8, 6); coins(5.3, 0, 0, 3, 1.2)
  island(14.5, 0, 0, 16, 2.4); beetle(12, 0, 0, 2); beetle(18, 0, 0, 2); coins(15, 1, 0, 5, 0.6)
  stairs(22.5, 0, 0, 6); island(29.7, 1.8, 0, 6, 5); put("Checkpoint", 28.5, 1.8, -0.8)
  turntable(37.5, 1.8, 0, 50); coins(37.5, 1.8, 1.6, 2, 0); turntable(44.5, 1.8, 0, -70); coins(44.5, 1.8, -1.6, 2, 0)
  island(51, 2.4, 0, 3, 3); raft(55, 2.4, 0, { 0, 5, 0 }, 6); coins(55, 5, 0, 1, 0)
  island(66, 7.4, 0, 17, 5); put("Checkpoint", 58.5, 7.4, -0.8); coins(66, 8.4, 0, 6, 0.5)
  beetle(63, 7.4, 1, 1.5); beetle(66.5, 7.4, -0.6, 2); beetle(70, 7.4, 1, 1.5); put("Key", 73.5, 7.4, 0)
  gate(82, 7.4, 0)
end

levels[3].lay = function()
  island(1, 0, 0, 10, 6); put("Mushroom", 5, 0, 0); coins(7, 4.5, 0, 3, 1)
  island(12, 3.5, 0, 6, 3); put("Mushroom", 14.2, 3.5, 0); coins(16, 8, 0, 3, 1)
  island(22, 7, 0, 8, 5); put("Checkpoint", 20, 7, -0.8); beetle(23.5, 7, 0.8, 1.5)
  for step = 0, 3 do
    island(29.5 + step * 4.6, 6 - step, step % 2 * 2 - 1, 2.4, 2.4)
    coins(29.5 + step * 4.6, 6 - step, step % 2 * 2 - 1, 1, 0)
  end
  turntable(49.5, 3, 0, 60); put("Key", 49.5, 3, 0)
  island(57.5, 3, 0, 7, 5); put("Checkpoint", 55.5, 3, -0.8); put("Mushroom", 60.2, 3, 0); coins(62, 7.5, 0, 3, 1)
  island(66, 6.5, 0, 4, 3); raft(70.5, 6.5, 0, { 6, 0, 0 }, 5); coins(73.5, 6.5, 0, 4, 0)
  gate(84, 6.5, 0)
end

levels[4].lay = function()
  island(0, 0, 0, 8, 6); raft(6.5, 0, 0, { 6, 0, 0 }, 5); coins(9.5, 0, 0, 4, 0)
  island(18, 0, 0, 7, 5); put("Mushroom", 20, 0, 0); coins(22, 4.5, 0, 3, 1)
  island(28, 4, 0, 9, 5); beetle(27, 4, 1, 2); beetle(29, 4, -0.6, 2.5); coins(28, 4, 0, 3, 1)
  raft(35.5, 4, -3, { 0, 0, 6 }, 5); raft(40, 4, 3, { 0, 0, -6 }, 5); coins(37.7, 4, 0, 3, 1.2)
  island(46, 4, 0, 6, 5); put("Checkpoint", 45, 4, -0.8); stairs(49, 4, 0, 8); coins(52, 5.6, 0, 3, 0.4)
  island(56.1, 6.4, 0, 3, 3); island(61, 5.4, 2, 2.5, 2.5); island(65.5, 4.4, -1, 2.5, 2.5); put("Key", 65.5, 4.4, -1)
  raft(69.5, 4.4, 0, { 5, 4, 0 }, 7); coins(72, 6.4, 0, 2, 0)
  gate(82, 8.4, 0)
end

levels[5].lay = function()
  island(0, 0, 0, 8, 6); coins(5.5, 0, 0, 3, 1.2)
  for step = 0, 3 do
    island(7.5 + step * 4.4, 0.8 + step * 0.8, step % 2 * 2 - 1, 2.2, 2.2)
    coins(7.5 + step * 4.4, 0.8 + step * 0.8, step % 2 * 2 - 1, 1, 0)
  end
  island(29, 3.2, 0, 10, 5); put("Checkpoint", 25, 3.2, -0.8); beetle(29.5, 3.2, 0.8, 2); beetle(30, 3.2, -0.6, 3)
  raft(36.5, 3.2, 0, { 0, 3, 0 }, 4); raft(41, 9.2, 0, { 0, -3, 0 }, 4); coins(41, 9.2, 0, 1, 0)
  island(45.8, 9.2, 0, 4.6, 3); put("Mushroom", 47.4, 9.2, 0); coins(49, 13.5, 0, 3, 1)
  island(53.5, 12.5, 0, 7, 5); put("Checkpoint", 52, 12.5, -0.8)
  raft(59.5, 12.5, 0, { 5, 0, 0 }, 4); raft(73.5, 12.5, 0, { -5, 0, 0 }, 4); coins(66.5, 12.5, 0, 3, 1.2)
  island(78, 12.5, 0, 3, 3); put("Key", 78, 12.5, 0); stairs(79.5, 12.5, 0, 5)
  gate(88, 14, 0)
end

---@param number integer
function levels.build(number)
  levels[number].lay()
  for x = -20, 110, 7 do
    local size = 1.6 + math.sin(x * 2) / 2
    put("Cloud", x, 3 * math.sin(x) + x / 10 - 8, -14 + 6 * math.cos(x * 3), { transform = { scale = size } })
  end
  -- A high sun puts the hero's shadow where it will land.
  spawnEntity({
    transform = { rotation = { 70, 150, 0 } },
    light = { kind = "directional", color = levels[number].sun },
  })
  spawnEntity({ light = { kind = "ambient", color = levels[number].air } })
end

return levels
