---@param x number
---@param z number
---@param size number
---@return Blueprint
local function hole(x, z, size)
  return { extends = "CheeseHole", transform = { x = x, z = z, scale = { size, 1.02, size * 1.3 } } }
end

registerEntityBluePrint("CheeseHole", { render = { mesh = "cylinder", color = "#d9901a" } })

registerEntityBluePrint("Cheese", {
  transform = { scale = { 0.9, 0.35, 0.7 } },
  render = { mesh = "cheese/wedge.obj", color = "#ffcf3f" },
  collision = {
    mesh = "cheese/wedge.obj",
    mass = 0.25,
    bounciness = 1.2, -- above 1, so each bounce is higher than the last
    lockRotation = true,
  },
  children = { hole(-0.27, 0.2, 0.16), hole(-0.22, -0.17, 0.12), hole(0.08, 0.02, 0.13) },
})
