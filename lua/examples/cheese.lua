-- A cheese that bounces higher every time, and a player who stands under it.
--   ecs-run lua/examples/cheese.lua [--view]
-- Its blueprints are in blueprints/cheese.

local HURTS = 2 -- a hit's force, in N·s
local FLATTENS = 5

---@param text string
---@param ... any
local function tell(text, ...)
  print(("%4.1f s  "):format(world.time) .. text:format(...))
end

local function play()
  world:clear()
  spawnEntity("Cellar", { id = "cellar" })
  local player = spawnEntity("CellarKeeper", { id = "player" })
  local cheese = spawnEntity("Cheese", { id = "cheese", transform = { y = 2 } })
  tell("A cheese slips off its shelf. The player below has %d health.", player.health.current)
  hud:set("health", ("%d"):format(player.health.current))

  player.collision.sig_collision:connect(function(otherId, _, force)
    local hit = ("The %s hits with %.1f N·s"):format(otherId, force)
    if force > FLATTENS then
      tell("%s, and the player is destroyed.", hit)
      player:destroy()
    elseif force > HURTS then
      player.health:damage(10)
      tell("%s. That hurt: %d health left.", hit, player.health.current)
      hud:set("health", ("%d"):format(player.health.current))
    else
      tell("%s, and bounces off.", hit)
    end
  end)

  -- This task ends with the cheese, so a restart leaves nothing of the last story running.
  cheese:startTask(function()
    local transform = player.transform
    player.sig_destroyed:wait()
    wait(0.5)
    hud:set("health", "flattened")

    local _, problem = pcall(function() transform:setPosition(3, 0.7, 0) end)
    tell("Too late to step aside. The engine refuses, and pcall catches the reason:\n        %s", problem)

    -- Without this it would bounce for ever. The run ends when nothing moves any more.
    cheese:set("collision", { bounciness = 0.3, lockRotation = false, angularVelocity = { 40, 90, 0 } })
  end)
end

input.sig_keyDown:connect(function(key)
  if key == "space" then play() end
end)

play()
hud:set("space", "once more")
