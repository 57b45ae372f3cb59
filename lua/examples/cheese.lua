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

local function showHealth()
  local player = getEntity("player")
  hud:set("health", player and ("%d"):format(player.health.current) or "flattened")
end

---@param player Entity
local function flatten(player)
  local transform = player.transform
  player:destroy()
  local _, problem = pcall(function() transform:setPosition(3, 0.7, 0) end)
  tell("Too late to step aside. The engine refuses, and pcall catches the reason:\n        %s", problem)
  getEntity("cheese"):setTimer("settle", 0.5)
end

-- Handlers in blueprints, and named timers, go on after a load. So the story can be saved at any moment.
registerEntityBluePrint("Victim", {
  extends = "CellarKeeper",
  collision = {
    sig_collision = function(self, otherId, _, force)
      local hit = ("The %s hits with %.1f N·s"):format(otherId, force)
      if force > FLATTENS then
        tell("%s, and the player is destroyed.", hit)
        flatten(self)
      elseif force > HURTS then
        self.health:damage(10)
        tell("%s. That hurt: %d health left.", hit, self.health.current)
      else
        tell("%s, and bounces off.", hit)
      end
      showHealth()
    end,
  },
})

registerEntityBluePrint("FallingCheese", {
  extends = "Cheese",
  transform = { y = 2 },
  -- Without this it would bounce for ever. The run ends when nothing moves any more.
  sig_timer = function(self)
    self:set("collision", { bounciness = 0.3, lockRotation = false, angularVelocity = { 40, 90, 0 } })
  end,
})

local function play()
  world:clear()
  spawnEntity("Cellar", { id = "cellar" })
  local player = spawnEntity("Victim", { id = "player" })
  spawnEntity("FallingCheese", { id = "cheese" })
  tell("A cheese slips off its shelf. The player below has %d health.", player.health.current)
  showHealth()
end

input.sig_keyDown:connect(function(key)
  if key == "space" then play() end
end)

if world.loaded then showHealth() else play() end
hud:set("space", "once more")
