-- Run these with `ecs-run test`. Each gets a fresh world, with blueprints/ loaded.

test("the arrow keys move the player", function()
  spawnEntity("Arena")
  local player = spawnEntity("Player", { transform = { y = 0.6 } })
  input:press("right")
  wait(0.5)
  expect.near(player.transform.x, player.player.speed * 0.5, 0.5)
end)

test("the player eats cheese that falls on it", function()
  spawnEntity("Arena")
  local player = spawnEntity("Player", { transform = { y = 0.6 } })
  local cheese = spawnEntity("Cheese", { transform = { y = 2 } })
  wait(1)
  expect.equal(player.player.eaten, 1)
  assert(not cheese:isValid())
end)

test("the game keeps cheese on the ground", function()
  require("main")
  wait(3)
  expect.above(query("food"):count(), 0)
end)
