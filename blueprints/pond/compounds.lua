registerEntityBluePrint("Compound", {
  compound = {},
  collision = {
    mesh = "sphere",
    body = "static",
    sensor = true,
    ---@param self Entity
    ---@param otherId EntityId
    sig_collision = function(self, otherId)
      local other = getEntity(otherId)
      if other and other:has("microbe") then other.microbe:absorb(self) end
    end,
  },
})

registerEntityBluePrint("Glucose", {
  extends = "Compound",
  transform = { y = 0.15, scale = 0.38 },
  render = { mesh = "sphere", color = "#ffd54a" },
  compound = { energy = 10 },
})

registerEntityBluePrint("Phosphate", {
  extends = "Compound",
  transform = { y = 0.15, scale = 0.34, rotation = { 35, 0, 45 } },
  render = { mesh = "cube", color = "#d9a0ff" },
  compound = { energy = 5, healing = 30 },
})
