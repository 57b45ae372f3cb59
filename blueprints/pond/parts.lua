-- Lists of children for the creatures. A child's position and size are relative to its parent, which faces +Z.
local parts = {}

---@param color string
---@param position Vector
---@param scale Vector|number
---@return Blueprint
local function blob(color, position, scale)
  return { transform = { position = position, scale = scale }, render = { mesh = "sphere", color = color } }
end

---@param children Blueprint[]
local function addEyes(children)
  for side = -1, 1, 2 do
    table.insert(children, blob("white", { side * 0.19, 0.33, 0.26 }, { 0.26, 0.4, 0.22 }))
    table.insert(children, blob("#101820", { side * 0.19, 0.46, 0.3 }, { 0.14, 0.22, 0.12 }))
  end
end

---Eyes, a nucleus and a whipping tail.
---@param nucleus string
---@param tail string
---@return Blueprint[]
function parts.cell(nucleus, tail)
  local children = { blob(nucleus, { 0, 0.33, -0.13 }, { 0.42, 0.42, 0.34 }) }
  addEyes(children)
  for index = 1, 4 do
    local width = 0.26 - index * 0.04
    local bead = blob(tail, { 0, 0.15, -0.4 - index * 0.17 }, { width, width * 1.5, 0.28 })
    bead.flagellum = { reach = index * 0.05, lag = index * 0.9 }
    table.insert(children, bead)
  end
  return children
end

---Eyes, and a ring of spines.
---@param color string
---@return Blueprint[]
function parts.spines(color)
  local children = {}
  addEyes(children)
  for yaw = 0, 359, 30 do
    local angle = math.rad(yaw)
    local spine = blob(color, { math.sin(angle) * 0.5, 0.12, math.cos(angle) * 0.5 }, { 0.08, 0.14, 0.42 })
    spine.transform.rotation = { 0, yaw, 0 }
    table.insert(children, spine)
  end
  return children
end

return parts
