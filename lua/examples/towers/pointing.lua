-- The preview under the pointer: the tower, its range, its price, and the way that the beetles would then take.
local grid = require("grid")
local rules = require("rules")

local pointing = {}

---A tall tower covers the cells behind it, so what is pointed at counts before where.
---@return vec3
function pointing.cell()
  local under = input.pointer.entity
  return grid.cellAt(under and under:has("obstacle") and under.transform.position or input.pointer.point)
end

---@param path vec3[]
local function showTrail(path)
  local dots = query("dot", "transform")
  for index = #dots + 1, #path do spawnEntity("Dot", { transform = { position = path[index] } }) end
  local index = 0
  for dot, _, transform in dots:each() do
    index = index + 1
    if path[index] then transform.position = path[index] else dot:destroy() end
  end
end

function pointing.update()
  local game, preview = rules.game(), getEntity("preview")
  if not preview then return end
  local cell = pointing.cell()
  preview.enabled = game ~= nil and grid.contains(cell)
  -- A search in every tick would be wasted on a pointer at rest.
  if not game or (cell == preview.transform.position and world.tick % 12 ~= 0) then return end

  local price, refusal, distances = rules.quote(game.tool, cell)
  local blueprint, there = getEntityBlueprint(game.tool), grid.obstacleAt(cell)
  local tower = there and there.tower or blueprint and blueprint.tower
  local ghost, reach = table.unpack(preview:children())
  local color = refusal and "#ff5a5a" or "white"
  preview.transform.position = cell
  preview.label.text = refusal and "" or ("%+d gold"):format(-price)
  ghost.render.visible = blueprint ~= nil and not there
  ghost:set("render", { mesh = blueprint and blueprint.render.mesh, color = color })
  reach.render.color = color
  reach.transform.scale = tower and { tower.range * 2, 0.02, tower.range * 2 } or { 1, 0.02, 1 }
  showTrail(grid.path(distances or grid.distances()))
end

return pointing
