-- Skyhop: run and jump from island to island, find the key, and reach the flag.
local levels = require("levels")

world.gravity = { 0, -26, 0 }

local PANEL = "#1d2b4ad8"
local HELP = "Arrows or W A S D run,\nand space jumps.\nA finger steers too."

---@param text string
---@param command string
---@param ui table
---@return table
local function button(text, command, ui)
  ui.text = text
  return { extends = "Button", command = { name = command }, ui = ui }
end

---@param title string
---@param text string
---@param choices [string, string][] each a button's text and its command; Enter takes the first
local function showMenu(title, text, choices)
  local children = {
    { ui = { text = title, textSize = 56, color = "#ffc93c" } },
    { ui = { text = text, padding = 8 } },
  }
  for _, choice in ipairs(choices) do
    children[#children + 1] = button(choice[1], choice[2], { width = 280, textSize = 28, background = "#f2703c" })
  end
  local box = { anchor = "left", offset = { 30, 0 }, background = PANEL, padding = 36, gap = 14 }
  spawnEntity({ id = "menu", ui = box, children = children })
end

---@param number integer
local function enter(number)
  world:clear()
  world.paused, world.background = false, levels[number].sky
  spawnEntity({ sound = { file = "assets/music.wav", loop = true, volume = 0.4 } })
  levels.build(number)
  world.data.level, world.data.coins, world.data.began = number, #query("coin"), world.time
  local hero = spawnEntity("Hero", { id = "hero" })
  camera:follow(hero, { distance = 15, yaw = -18, pitch = 24, smoothing = 0.2 })
end

---@param number integer
local function play(number)
  enter(number)
  spawnEntity({
    ui = { anchor = "topLeft", layout = "row", background = PANEL, padding = 14, gap = 24 },
    children = { { id = "coins", ui = { color = "#ffc93c" } }, { id = "clock", ui = {} }, { id = "task", ui = {} } },
  })
  spawnEntity(button("Pause", "pause", { anchor = "topRight", background = PANEL }))
  spawnEntity(button("Jump", "jump", { anchor = "bottomRight", width = 150, height = 130, background = "#1d2b4a80" }))
  local name = spawnEntity({ ui = { text = levels[number].name, textSize = 56, anchor = "top", offset = { 0, 90 } } })
  name:add("lifetime", { seconds = 3 })
  tween(name.ui, { offset = { 0, -100 } }, 3, "inBack")
  -- A browser may refuse to keep a save, which is no reason to stop playing.
  pcall(saveGame, "progress")
end

---What the buttons do, by the name in their `command`.
---@type table<string, fun()>
local commands = {}

function commands.start() play(1) end
function commands.again() play(world.data.level) end
function commands.onward() play(world.data.level + 1) end
function commands.jump() getEntity("hero").hero:askToJump() end

function commands.continue()
  if not loadGame("progress") then play(1) end
end

function commands.pause()
  if getEntity("menu") and not world.paused then return end
  world.paused = not world.paused
  if not world.paused then return getEntity("menu"):destroy() end
  showMenu("Paused", HELP, { { "Resume", "pause" }, { "Restart level", "again" } })
end

event("command"):connect(function(name) commands[name]() end)
input.sig_keyDown:connect(function(key)
  local menu = getEntity("menu")
  if key == "escape" or key == "padstart" then commands.pause() end
  if menu and (key == "enter" or key == "pada") then menu:children()[3].ui:press() end
end)

---@return string
local function score()
  return ("%d of %d coins"):format(world.data.coins - #query("coin"), world.data.coins)
end

world.sig_tick:connect(function()
  if getEntity("menu") or not getEntity("coins") then return end
  getEntity("coins").ui.text = score()
  getEntity("clock").ui.text = ("%d s"):format(math.floor(world.time - world.data.began))
  getEntity("task").ui.text = query("key"):first() and "Find the key" or "Reach the flag"
end)

event("finished"):connect(function()
  playSound("assets/fanfare.wav")
  local result = ("%s in %.1f seconds"):format(score(), world.time - world.data.began)
  if world.data.level < #levels then
    showMenu("Well hopped!", result, { { "Next level", "onward" }, { "Try again", "again" } })
  else
    showMenu("You are home!", result, { { "Play again", "start" } })
  end
end)

if not world.loaded then
  enter(1)
  showMenu("Skyhop", HELP, { { "Play", "start" }, { "Continue", "continue" } })
end
