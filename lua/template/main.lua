-- Roll about with the arrow keys, jump with space, and eat the cheese.
-- What things are is in blueprints/. This file sets the scene.

spawnEntity("Arena")
local player = spawnEntity("Player", { id = "player", transform = { y = 1 } })
camera:follow(player)

local function dropCheese()
  if query("food"):count() >= 8 then return end
  spawnEntity("Cheese", {
    transform = {
      position = { math.random(-7, 7), math.random(3, 6), math.random(-7, 7) },
      rotation = { math.random(0, 90), math.random(0, 90), 0 },
    },
  })
end

for _ = 1, 5 do dropCheese() end
every(2, dropCheese)

hud:set("keys", "arrows roll, space jumps")
hud:set("cheese", 0)
player.player.sig_ate:connect(function(eaten)
  hud:set("cheese", eaten)
  print("Cheese eaten: " .. eaten)
end)

print("The cheese is falling. To play: ecs-run main.lua --view")
