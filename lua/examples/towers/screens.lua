-- The menus and the panels. They are entities, so a save holds them too.
local rules = require("rules")

local screens = {}

local PANEL = "#16222be0"

---@param text string
---@param command string
---@param ui? table
---@return table
local function button(text, command, ui)
  ui = ui or {}
  ui.text = text
  return { extends = "Button", id = ui.width == nil and command or nil, command = { name = command }, ui = ui }
end

function screens.closeMenu()
  local menu = getEntity("menu box")
  if menu then menu:destroy() end
end

---@param title string
---@param text string
---@param choices [string, string][] each a button's text and its command
function screens.showMenu(title, text, choices)
  screens.closeMenu()
  local children = {
    { ui = { text = title, textSize = 60, color = "#ffc93c" } },
    { ui = { text = text, textSize = 22, padding = 8, visible = text ~= "" } },
  }
  for _, choice in ipairs(choices) do
    children[#children + 1] = button(choice[1], choice[2], { width = 280, textSize = 28 })
  end
  local box = { anchor = "center", background = PANEL, padding = 40, gap = 14 }
  spawnEntity({ id = "menu box", ui = box, children = children })
end

---A line of news in the open menu, or else one that fades.
---@param text string
---@param sound? string
function screens.say(text, sound)
  if sound then playSound(sound) end
  local menu, old = getEntity("menu box"), getEntity("news")
  if menu then return menu:children()[2]:set("ui", { text = text, visible = true }) end
  if old then old:destroy() end
  local ui = { text = text, anchor = "top", offset = { 0, 70 }, color = "#ffe08a", textSize = 28 }
  local news = spawnEntity({ id = "news", ui = ui, lifetime = { seconds = 1.8 } })
  tween(news.ui, { color = "transparent" }, 1.8, "inCubic")
end

function screens.showPanels()
  local tools = {}
  for number, tool in ipairs(rules.TOOLS) do
    local blueprint = getEntityBlueprint(tool)
    local price = blueprint and blueprint.tower.price .. " gold" or "a tower"
    tools[number] = button(("%s\n%s"):format(tool, price), tool, { textSize = 20 })
  end
  spawnEntity({ ui = { anchor = "bottom", layout = "row", background = PANEL, padding = 10 }, children = tools })
  spawnEntity({
    ui = { anchor = "topLeft", layout = "row", background = PANEL, padding = 12, gap = 18 },
    children = {
      { id = "gold", ui = { color = "#ffc93c" } },
      { id = "lives", ui = { color = "#e2474b", width = 110, height = 16 } },
      { id = "waves", ui = {} },
    },
  })
  spawnEntity({
    ui = { anchor = "topRight", layout = "row" },
    children = { button("", "speed"), button("Menu", "menu") },
  })
  spawnEntity(button("", "wave", { anchor = "topRight", offset = { 0, 64 }, background = "#3d9a50", textSize = 32 }))
end

function screens.update()
  local entity = getEntity("game")
  if not entity then return end
  local game = entity.game
  getEntity("gold").ui.text = game.gold .. " gold"
  getEntity("lives").ui.fill = entity.health.current / entity.health.max
  getEntity("waves").ui.text = ("Wave %d of %d"):format(game.wave, game:lastWave())
  getEntity("speed").ui.text = world.timeScale == 1 and "Faster" or "Slower"
  getEntity("wave"):set("ui", { text = game.wave == 0 and "Start" or "Next", visible = game:isResting() })
  for _, tool in ipairs(rules.TOOLS) do
    getEntity(tool).ui.background = tool == game.tool and "#d98a1f" or "#3b5568"
  end
end

return screens
