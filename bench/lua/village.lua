-- A world to save: blueprints, overrides, string ids, children, entity fields and tables.
local size = ...

registerComponent("villager", { fields = { name = "", friend = field.entity(), bag = {} } })
registerEntityBluePrint("Villager", {
  transform = {},
  health = { max = 20 },
  villager = {},
  children = { { transform = { y = 2 }, render = { mesh = "sphere" } } },
})

local previous
for i = 1, size // 2 do
  previous = spawnEntity("Villager", {
    id = "villager " .. i,
    transform = { x = i / 7 },
    villager = { name = "number " .. i, friend = previous, bag = { "bread", coins = i } },
  })
end
