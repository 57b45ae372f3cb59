-- Walk about with the arrow keys, jump with space, and eat the cheese.
-- What things are is in blueprints/. This file sets the scene.

local function dropCheese()
  if query("food"):count() >= 8 then return end
  spawnEntity("Cheese", {
    transform = {
      position = { math.random(-7, 7), math.random(3, 6), math.random(-7, 7) },
      rotation = { math.random(0, 90), math.random(0, 90), 0 },
    },
  })
end

-- A saved game brings its own entities and timers.
if not world.loaded then
  spawnEntity("Arena")
  spawnEntity("Player", { id = "player", transform = { y = 1 } })
  for _ = 1, 5 do dropCheese() end
  world:setTimer("drop", 2, true)
end
world.sig_timer:connect(dropCheese)

local player = getEntity("player")
camera:follow(player)

hud:set("keys", "arrows walk, space jumps")
hud:set("cheese", player.player.eaten)
player.player.sig_ate:connect(function(eaten)
  hud:set("cheese", eaten)
  print("Cheese eaten: " .. eaten)
end)

print("The cheese is falling. To play: ecs-run main.lua --view")
