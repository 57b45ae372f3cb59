-- Beetle Siege: build a maze of towers, and keep the beetles from the keep for twelve waves.
-- All that changes is in components and named timers, so a save holds the whole game, in mid-wave too.
local pointing = require("pointing")
local rules = require("rules")
local screens = require("screens")

world.background = "#20303c"
camera.fov = 30
camera:place({ 0, 19.5, 15 }, { 0, 0, 0.35 })

local function newBoard()
  world:clear()
  world.paused, world.timeScale = false, 1
  rules.layOut()
end

---What the buttons and keys do, by the name in a button's `command`.
---@type table<string, fun()>
local commands = {}

function commands.play()
  newBoard()
  spawnEntity("Game", { id = "game" })
  spawnEntity("Preview", { id = "preview" })
  screens.showPanels()
end

function commands.load()
  if not loadGame("siege") then screens.say("There is no saved game yet") end
end

function commands.save()
  local saved, why = pcall(saveGame, "siege")
  screens.say(saved and "Saved" or why)
end

function commands.menu()
  if not rules.game() then return end
  world.paused = not world.paused
  if not world.paused then return screens.closeMenu() end
  local choices = { { "Resume", "menu" }, { "Save", "save" }, { "Load", "load" }, { "Restart", "play" } }
  screens.showMenu("Paused", "", choices)
end

function commands.speed()
  world.timeScale = world.timeScale == 1 and 3 or 1
end

commands.wave = rules.startWave

local keys = { escape = "menu", padstart = "menu", space = "wave", f = "speed" }
for number, tool in ipairs(rules.TOOLS) do
  keys[tostring(number)] = tool
  commands[tool] = function()
    if rules.game() then rules.game().tool = tool end
  end
end

local function obey(command)
  commands[command]()
  screens.update()
end

event("command"):connect(obey)
input.sig_keyDown:connect(function(key)
  if keys[key] then obey(keys[key]) end
end)
-- On release, so that a finger can slide the preview into place first.
input.sig_keyUp:connect(function(key)
  if key ~= "mouseleft" or not rules.game() or world.paused then return end
  local refusal = rules.use(rules.game().tool, pointing.cell())
  if refusal then screens.say(refusal, "assets/refuse.wav") end
end)
world.sig_tick:connect(pointing.update)
every(0.1, screens.update)

event("over"):connect(function(won, wave)
  playSound(won and "assets/fanfare.wav" or "assets/alarm.wav")
  local news = won and "Every beetle is beaten." or ("You held out until wave %d."):format(wave)
  local choices = { { "Play again", "play" }, { "Load", "load" } }
  screens.showMenu(won and "The keep stands!" or "The keep has fallen", news, choices)
end)

if not world.loaded then
  newBoard()
  local help = "Beetles take the shortest way to your keep.\nBuild towers to make it a long one."
  screens.showMenu("Beetle Siege", help, { { "Play", "play" }, { "Continue", "load" } })
end

if param("bot", false) then
  local won, wave = require("bot").play()
  world:report("won", won)
  world:report("wave", wave)
  print(won and "The bot won." or ("The bot lost in wave %d."):format(wave))
  quit()
end
