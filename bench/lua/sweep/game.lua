-- Hunters shoot at the nearest of the prey that wanders in, for a minute of game time.
local hunters, score = {}, 0
for i = 1, 8 do hunters[i] = spawnEntity{ transform = { x = 4 * i, z = 5 } } end

local waves = every(0.1, function()
  local prey = spawnEntity{
    transform = { z = 10 * math.random() },
    velocity = { 1 + 3 * math.random(), 0, 0 },
    health = { max = math.random(3) },
    lifetime = { seconds = 15 },
  }
  prey.sig_destroyed:connect(function() score = score + 1 end)
end)

local shots = every(0.1, function()
  for _, hunter in ipairs(hunters) do
    for _, other in ipairs(entitiesNear(hunter.transform.position, 2)) do
      if other:has("health") and math.random() < 0.2 then other:destroy() end
    end
  end
end)

wait(59)
waves:cancel()
shots:cancel()
world:report("score", score)
quit()
