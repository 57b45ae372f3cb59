local RADIUS = 16

---Looks random, but leaves the world's random numbers alone, and gives a reload the same scenery.
---@param n number
---@return number fraction from 0 to 1
local function scatter(n)
  return math.sin(n * 12.9898) * 437.585 % 1
end

---@type Blueprint[]
local scenery = {}

---@param blueprint string
---@param angle number in radians, round the pond
---@param distance number from its middle
---@param scale Vector|number
local function place(blueprint, angle, distance, scale)
  local position = { math.cos(angle) * distance, 0, math.sin(angle) * distance }
  local transform = { position = position, rotation = { 0, scatter(angle) * 360, 0 }, scale = scale }
  table.insert(scenery, { extends = blueprint, transform = transform })
end

-- The bank, and then ever deeper water.
for index, color in ipairs({ "#27452f", "#1d6672", "#195c6c", "#155265", "#12495e" }) do
  local width = RADIUS * ({ 12, 2.1, 1.8, 1.4, 0.9 })[index]
  table.insert(scenery, {
    transform = { y = index * 0.005 - 0.52, scale = { width, 1, width } },
    render = { mesh = "cylinder", color = color },
  })
end

for index = 1, 60 do
  local size = 1.3 + scatter(index) * 1.1
  place(index % 3 == 0 and "MossyStone" or "PondStone", index / 60 * 2 * math.pi, RADIUS + 1, { size, size * 0.6, 1.8 })
end

for index = 1, 7 do
  local angle, size = index * 0.9, 2 + scatter(index + 0.5) * 1.2
  place(index % 2 == 0 and "Lily" or "LilyPad", angle, RADIUS * (0.8 + scatter(index) * 0.15), { size, 0.12, size })
  for reed = 1, 5 do
    local height = 3 + scatter(index * reed) * 2.5
    place("Reed", angle + reed * 0.03, RADIUS + 2.2 + scatter(index + reed), { 0.14, height, 0.14 })
  end
end

---@type Blueprint[]
local flower = { { transform = { y = 2, scale = { 0.13, 2.5, 0.13 } }, render = { mesh = "sphere", color = "gold" } } }
for yaw = 0, 179, 45 do
  table.insert(flower, {
    transform = { y = 1.4, rotation = { 0, yaw, 0 }, scale = { 0.13, 2, 0.5 } },
    render = { mesh = "sphere", color = "#ffd3e6" },
  })
end

registerEntityBluePrint("PondStone", { render = { mesh = "sphere", color = "#76838a" } })
registerEntityBluePrint("MossyStone", { extends = "PondStone", render = { color = "#5b7560" } })
registerEntityBluePrint("Reed", { render = { mesh = "cylinder", color = "#6f9b4a" } })
registerEntityBluePrint("LilyPad", { render = { mesh = "cylinder", color = "#2f8055" } })
registerEntityBluePrint("Lily", { extends = "LilyPad", children = flower })

registerEntityBluePrint("Pond", {
  pond = { radius = RADIUS, goal = 8, compounds = 60, grazers = 8, hunters = 3 },
  transform = {},
  children = scenery,
})
