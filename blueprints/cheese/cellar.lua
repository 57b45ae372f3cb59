---A block of plain colour. A child's position and size are relative to its parent's.
---@param color string
---@param position Vector
---@param scale Vector
---@return Blueprint
local function block(color, position, scale)
  return { transform = { position = position, scale = scale }, render = { color = color } }
end

registerEntityBluePrint("CellarKeeper", {
  transform = { y = 0.7, scale = { 0.9, 1.4, 0.7 } },
  render = { color = "#4f9dff" },
  collision = { body = "static" },
  health = { max = 100 },
  children = {
    block("#ffd9b3", { 0, 0.27, 0.5 }, { 0.76, 0.3, 0.06 }), -- face
    block("#20242e", { -0.17, 0.29, 0.53 }, { 0.1, 0.09, 0.04 }), -- eyes
    block("#20242e", { 0.17, 0.29, 0.53 }, { 0.1, 0.09, 0.04 }),
    block("#27406b", { 0, -0.35, 0 }, { 1.02, 0.3, 1.02 }), -- trousers
    block("#3f84dd", { -0.6, -0.05, 0 }, { 0.2, 0.42, 0.4 }), -- arms
    block("#3f84dd", { 0.6, -0.05, 0 }, { 0.2, 0.42, 0.4 }),
  },
})

registerEntityBluePrint("CellarStone", { render = { color = "#6b6259" }, collision = { body = "static" } })

---@type Blueprint[]
local furniture = {
  { extends = "CellarStone", transform = { y = -0.25, scale = { 9, 0.5, 6 } } },
  { extends = "CellarStone", transform = { y = 2.25, z = -3.2, scale = { 9, 5.5, 0.4 } } },
}
for shelf = 1, 3 do
  local y = shelf * 1.25
  table.insert(furniture, block("#8a5a33", { 0, y, -2.55 }, { 8, 0.1, 0.9 }))
  for x = -3.5 + shelf % 2 / 2, 3.5 do
    table.insert(furniture, {
      transform = { position = { x, y + 0.2, -2.55 }, scale = { 0.75, 0.3, 0.75 } },
      render = { mesh = "cylinder", color = shelf == 2 and "#b8503c" or "#c9a562" },
    })
  end
end

registerEntityBluePrint("Cellar", { transform = {}, children = furniture })
