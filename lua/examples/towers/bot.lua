-- Plays with the keys, the pointer and the buttons, as a person does: ecs-run main.lua --param bot=true --seconds 900
local grid = require("grid")
local rules = require("rules")

local bot = {}

local PLAN = { "Archer", "Archer", "Archer", "Cannon", "Archer", "Frost", "Archer", "Cannon" }
local ENOUGH_TOWERS, PLACES_TRIED = 16, 10

---@param key Key
local function tap(key)
  input:press(key)
  input:release(key)
end

---@param text string
function bot.press(text)
  for _, ui in query("ui"):each() do
    if ui.text == text then return ui:press() end
  end
  error("there is no button " .. text)
end

---@param tool string
---@param cell vec3
function bot.use(tool, cell)
  for number, name in ipairs(rules.TOOLS) do
    if name == tool then tap(tostring(number)) end
  end
  input:point(cell)
  tap("mouseleft")
end

---Of a few places on or by the path, the one that makes it longest and covers most of it.
---@return vec3?
local function goodPlace()
  local path = grid.path(grid.distances())
  local best, bestScore = nil, 0
  for _ = 1, PLACES_TRIED do
    local cell = path[math.random(#path)] + vec3(0, 0, math.random(-1, 1))
    local _, distances = rules.checkRoom(cell)
    local score = 0
    for _, step in ipairs(distances and grid.path(distances) or {}) do
      score = score + (step:distance(cell) < 2.5 and 2 or 1)
    end
    if score > bestScore then best, bestScore = cell, score end
  end
  return best
end

---Spends what there is to spend.
function bot.move()
  local towers = query("tower")
  if #towers >= ENOUGH_TOWERS then
    local cell = towers[math.random(#towers)].transform.position
    local _, refusal = rules.quote("Upgrade", cell)
    if not refusal then bot.use("Upgrade", cell) end
    return
  end
  local tool = PLAN[#towers % #PLAN + 1]
  local cell = rules.game().gold >= getEntityBlueprint(tool).tower.price and goodPlace()
  if cell then bot.use(tool, cell) end
end

---From the title, or from a game that is on, to its end.
---@return boolean won
---@return integer wave
function bot.play()
  if not rules.game() then bot.press("Play") end
  local moves = every(0.5, function()
    if rules.game() then bot.move() end
  end)
  after(3, tap, "space")
  local won, wave = event("over"):wait()
  moves:cancel()
  return won, wave
end

return bot
