-- What a player may do, and what it costs.
local grid = require("grid")

local rules = { TOOLS = { "Archer", "Cannon", "Frost", "Upgrade", "Sell" } }

local ROCKS, TOP_LEVEL = 7, 3

---The `game` component, while a game is on.
---@return GameComponent?
function rules.game()
  local entity = getEntity("game")
  return entity and not entity.game.over and entity.game or nil
end

function rules.startWave()
  if rules.game() and not world.paused then rules.game():startWave() end
end

---Why nothing can stand on a cell, or else the way to the keep if something did.
---@param cell vec3
---@return string? refusal
---@return Distances? distances
function rules.checkRoom(cell)
  if not grid.contains(cell) then return "Build on the lawn" end
  if grid.obstacleAt(cell) or cell == grid.BURROW or cell == grid.KEEP then return "That place is taken" end
  local distances = grid.search(cell)
  if not distances[grid.key(grid.BURROW)] then return "Leave the beetles a way through" end
  for _, creep, transform in query("creep", "transform"):each() do
    local inTheWay = grid.cellAt(transform.position) == cell or not distances[grid.key(creep.goal)]
    if inTheWay then return "A beetle is in the way" end
  end
  return nil, distances
end

function rules.layOut()
  spawnEntity("Board")
  for _ = 1, ROCKS do
    local cell = vec3(math.random(-4, 4), 0, math.random(-grid.HALF_DEPTH, grid.HALF_DEPTH))
    if not rules.checkRoom(cell) then
      spawnEntity("Rock", { transform = { position = cell, rotation = { 0, math.random(360), 0 } } })
    end
  end
end

---What a tool would cost on a cell (less than 0 for a sale), and why it cannot be used there, if so.
---@param tool string
---@param cell vec3
---@return integer price
---@return string? refusal
---@return Distances? distances if a tower were built there
function rules.quote(tool, cell)
  local there = grid.obstacleAt(cell)
  local tower = there and there.tower
  local price, refusal, distances
  if tool ~= "Upgrade" and tool ~= "Sell" then
    price, refusal, distances = getEntityBlueprint(tool).tower.price, rules.checkRoom(cell)
  elseif not tower then
    return 0, "Point at a tower"
  elseif tool == "Sell" then
    price = -(tower.price * 3 // 4)
  else
    price, refusal = tower.price, tower.level == TOP_LEVEL and "It is at its best" or nil
  end
  return price, refusal or (price > rules.game().gold and "Not enough gold" or nil), distances
end

---@param tool string
---@param cell vec3
---@return string? refusal
function rules.use(tool, cell)
  local price, refusal = rules.quote(tool, cell)
  if refusal then return refusal end
  rules.game().gold = rules.game().gold - price
  playSound(tool == "Sell" and "assets/coin.wav" or "assets/build.wav", { at = cell })
  if tool == "Sell" then
    grid.obstacleAt(cell):destroy()
  elseif tool == "Upgrade" then
    grid.obstacleAt(cell).tower:upgrade()
  else
    spawnEntity(tool, { transform = { position = cell } })
  end
end

return rules
