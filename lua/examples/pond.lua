-- A microbe in a pond: absorb compounds, divide, and keep clear of the red hunters until your colony is big enough.
--   ecs-run lua/examples/pond.lua --view --watch
-- Its components, creatures and systems are in blueprints/pond. This file holds the rules, the keys and the display.

local SAVE_SLOT = "pond"

for _, name in ipairs({ "think", "steer", "swim", "live", "wiggle", "restock" }) do
  getSystem("pond." .. name).enabled = true
end

local colony = query("colonist")
local pilots = query("piloted")

---@param text string
---@param ... any
local function tell(text, ...)
  local news = text:format(...)
  print(("%5.1f s  %s"):format(world.time, news))
  hud:set("news", news)
end

---@param fraction number
---@return string
local function bar(fraction)
  local full = math.ceil(math.min(fraction, 1) * 10)
  return ("●"):rep(full) .. ("○"):rep(10 - full)
end

local function newGame()
  world:clear()
  spawnEntity("Founder", { id = "founder" })
  local pond = spawnEntity("Pond", { id = "pond" }).pond
  tell("Grow a colony of %d cells.", pond.goal)
end

---When the piloted cell dies, a daughter takes over.
---@param heir Entity
local function succeed(heir)
  local founder = getEntityBluePrint("Founder")
  heir:add("piloted")
  heir:add("fertile")
  heir.render.color = founder.render.color
  heir.swimmer.speed = founder.swimmer.speed
  heir.microbe.size = founder.microbe.size
  if world.data.steered then heir:remove("instinct") end
  tell("You died, and live on in a daughter.")
end

---@param pond PondComponent
local function judge(pond)
  if colony:count() > 0 and pilots:count() == 0 then succeed(colony:first()) end
  if pond.outcome ~= "open" then return end
  if colony:count() >= pond.goal then
    pond.outcome = "won"
    tell("Your colony thrives. You win!")
  elseif colony:count() == 0 then
    pond.outcome = "lost"
    tell("Your colony has died out.")
  end
end

---@param pond PondComponent
local function show(pond)
  local cell = pilots:first()
  camera:follow(cell)
  hud:set("colony", ("%d of %d"):format(colony:count(), pond.goal))
  hud:set("energy", bar(cell and cell.microbe.energy / cell.microbe.dividesAt or 0))
  hud:set("health", bar(cell and cell.health.current / cell.health.max or 0))
end

world.sig_tick:connect(function()
  for _, pond in query("pond"):each() do
    judge(pond)
    show(pond)
  end
end)

---@param cell Entity
local function listenTo(cell)
  cell.microbe.sig_divided:connect(function() tell("You divide. That makes %d cells.", colony:count()) end)
end

-- Connections are not saved. This catches a new game's cell, an heir, and one that a load brings, now or later.
pilots.sig_entered:connect(listenTo)
for cell in pilots:each() do listenTo(cell) end

---@type table<Key, fun()>
local commands = {
  r = newGame,
  k = function()
    saveGame(SAVE_SLOT)
    tell("Saved. L brings this moment back.")
  end,
  l = function() tell(loadGame(SAVE_SLOT) and "Loaded." or "There is no save yet. K keeps one.") end,
}

input.sig_keyDown:connect(function(key)
  if commands[key] then return commands[key]() end
  local cell = pilots:first()
  if not cell then return end
  -- Until the first key, the cell swims by its own instinct. So the game also plays itself without a viewer.
  world.data.steered = true
  cell:remove("instinct")
  if key == "space" then cell.microbe:dash() end
end)

hud:set("keys", "arrows swim, space dashes\nK keeps, L loads, R restarts")
if not world.loaded then newGame() end
