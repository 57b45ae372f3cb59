-- A game that times its own ticks, so that the figure is the same whoever starts it.
local size, warmUp, ticks = tonumber(arg[1]), tonumber(arg[2]), tonumber(arg[3])

registerComponent("drift", { fields = { speed = 0.0, turns = 0.0 } })
for i = 1, size do
  spawnEntity({ transform = { x = i % 100 }, drift = { speed = 1 + i % 7 } })
end

local function bounced(x, speed)
  return (x > 100 and speed > 0 or x < 0 and speed < 0) and -speed or speed
end

registerSystem("drift", {
  query = { "transform", "drift" },
  each = function(_, transform, drift, dt)
    local speed = bounced(transform.x, drift.speed)
    if speed ~= drift.speed then drift.turns = drift.turns + 1 end
    drift.speed = speed
    transform.x = transform.x + speed * dt
  end,
})

local heat = {}
for i = 1, size do heat[i] = i % 10 + 0.5 end
registerSystem("heat", {
  update = function()
    for i = 2, #heat - 1 do heat[i] = (heat[i - 1] + heat[i] + heat[i + 1]) / 3 end
  end,
})

local score = 0
world.sig_tick:connect(function()
  score = score + 1 -- the breakpoint
end)

wait(warmUp * world.dt)
local began = os.clock()
wait(ticks * world.dt)
local seconds = os.clock() - began

local sum = score + heat[size // 2]
for _, transform, drift in query({ "transform", "drift" }):each() do sum = sum + transform.x + drift.turns end
print(seconds * 1e9 / ticks / size, sum)
quit()
