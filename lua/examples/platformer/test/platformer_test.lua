local bot = require("test.bot")

---@return Entity hero
local function play()
  require("main")
  bot.press("Play")
  return getEntity("hero")
end

test("the hero picks up coins and walks up the stairs", function()
  local hero = play()
  bot.steer(vec3(1, 0, 0))
  wait(2.6)
  expect.near(hero.transform.y, 1.5 + 0.7, 0.1)
  expect.contains(getEntity("coins").ui.text, "3 of")
end)

test("a raft lifts the hero", function()
  local hero = play()
  hero.transform.position = query("lift"):first().transform.position + vec3(0, 1, 0)
  wait(3)
  expect.near(hero.transform.y, 5.5 + 0.7, 0.1)
end)

test("the door holds until the key is found, and then swings on its hinge", function()
  local hero = play()
  local door = query("door"):first()
  local doorway = door.transform.position
  local function walkAtTheDoor()
    hero.transform.position = doorway + vec3(-2, -0.5, 0)
    bot.steer(vec3(1, 0, 0))
    wait(1)
  end
  walkAtTheDoor()
  expect.below(hero.transform.x, doorway.x)
  hero.transform.position = query("key"):first().transform.position
  wait(0.1)
  walkAtTheDoor()
  expect.above(hero.transform.x, doorway.x + 0.5)
  expect.near(door.transform:toWorld({ 0, 0, -0.5 }), doorway - vec3(0, 0, 0.85), 0.05)
end)

test("a fall leads back to the checkpoint", function()
  local hero = play()
  hero.transform.position = { 36, 6.5, 0 }
  bot.steer(vec3(0, 0, 1))
  wait(1)
  bot.steer(vec3(0, 0, 0))
  wait(2)
  expect.near(hero.transform.position, { 36, 6.2, 0 }, 0.2)
end)

test("the bot gets home, and Continue leads to the last level", function()
  play()
  for _ = 1, 4 do
    bot.finishLevel()
    bot.press("Next level")
  end
  bot.finishLevel()
  expect.equal(getEntity("menu"):children()[1].ui.text, "You are home!")
  event("command"):emit("continue")
  expect.equal({ world.data.level, getEntity("menu") }, { 5 })
end)
