local bot = require("bot")
local grid = require("grid")
local rules = require("rules")

---A new game on a board with no rocks.
---@return GameComponent
local function play()
  require("main")
  bot.press("Play")
  for rock in query("obstacle"):each() do rock:destroy() end
  return rules.game()
end

test("the preview shows the price, and the way round a tower before it is built", function()
  play()
  input:point({ 0.2, 0, -0.3 })
  wait(0.2)
  expect.equal(getEntity("preview").transform.position, vec3(0, 0, 0))
  expect.equal(getEntity("preview").label.text, "-20 gold")
  expect.equal(#query("dot"), #grid.path(grid.distances()) + 2)
end)

test("a wall must leave a way through, and the beetles find it", function()
  local game = play()
  game.gold = 1000
  getSystem("shoot").enabled = false
  for z = -4, 4 do bot.use("Archer", vec3(0, 0, z)) end
  expect.equal(#query("tower"), 8)
  expect.equal(getEntity("news").ui.text, "Leave the beetles a way through")
  bot.press("Start")
  repeat wait() until query("creep"):nearest({ 0, 0, 4 }, 0.1)
  game.entity.health.sig_damaged:wait()
end)

test("a tower can be upgraded, and sold for less than it cost", function()
  local game = play()
  for _, tool in ipairs({ "Archer", "Upgrade", "Sell" }) do bot.use(tool, vec3(1, 0, 1)) end
  expect.equal(game.gold, 100 - 20 - 20 + 30)
end)

test("a game that is saved in mid-wave goes on just as it would have", function()
  play()
  for x = -3, 3, 2 do bot.use("Archer", vec3(x, 0, 1)) end
  bot.press("Start")
  wait(2.5)
  assert(#query("creep") > 0 and #rules.game().coming > 0)
  local function resume()
    bot.press("Resume")
    wait(20)
    return { rules.game().gold, rules.game().wave, #query("creep"), query("creep"):first().transform.position }
  end
  bot.press("Menu")
  bot.press("Save")
  local first = resume()
  bot.press("Menu")
  bot.press("Load")
  expect.equal(resume(), first)
end)

test("with no towers, the keep falls", function()
  play()
  bot.press("Start")
  expect.equal(event("over"):wait(), false)
end)

test("the bot gets through half the waves", function()
  require("main")
  startTask(bot.play)
  repeat wait(1) until rules.game().wave > 6
  expect.above(getEntity("game").health.current, 10)
end)
