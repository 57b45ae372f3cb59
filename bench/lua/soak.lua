-- Each tick destroys the last wave and spawns the next. Every entity has a body that touches the floor, connections,
-- timers and tasks, none of which it ends itself.
local wave = ...

local counts = { destroyed = 0, collisions = 0 }
local alive = {}

spawnEntity({ transform = { y = -0.5, scale = { 200, 1, 200 } }, collision = { body = "static" } })
registerEntityBluePrint("Ball", {
  collision = { mesh = "sphere" },
  health = {
    sig_died = function(self)
      self:destroy()
    end,
  },
})

local function onCollision()
  counts.collisions = counts.collisions + 1
end

local function onDestroyed()
  counts.destroyed = counts.destroyed + 1
end

local function spawn(i)
  local e = spawnEntity("Ball", {
    transform = { x = i % 20 * 2, y = 0.5, z = i // 20 * 2 },
    velocity = { y = -1 },
  })
  e.collision.sig_collision:connect(onCollision)
  e.sig_destroyed:connect(onDestroyed)
  e:every(1000, function()
    e.health:heal(1)
  end)
  e:startTask(function()
    wait(1000)
  end)
  startTask(function()
    e.health.sig_changed:wait(1000)
  end)
  return e
end

world.sig_tick:connect(function()
  for i = 1, wave do
    if alive[i] then
      alive[i].health:damage(100)
    end
    alive[i] = spawn(i)
  end
end)

return counts
