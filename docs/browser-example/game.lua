-- Balls fall through pegs and strike sparks. `ecs-run game.lua --view` runs the same file.

local hits = 0

registerComponent("spark", { fields = { size = 0.16 }, requires = { "velocity" } })

registerEntityBluePrint("Spark", { spark = {}, transform = { scale = 0.16 }, render = { color = "#ffc24a" } })

registerEntityBluePrint("Peg", {
  transform = { scale = 0.4 },
  render = { mesh = "sphere", color = "#566178" },
  collision = { mesh = "sphere", body = "static" },
})

registerEntityBluePrint("Ball", {
  transform = { scale = 0.5 },
  render = { mesh = "sphere", color = "#4be04b" },
  lifetime = { seconds = 10 },
  collision = {
    mesh = "sphere",
    bounciness = 0.6,
    sig_collision = function(_, _, point, force)
      hits = hits + 1
      for _ = 1, math.min(force, 8) do
        spawnEntity("Spark", {
          transform = { position = point },
          velocity = { x = math.random() * 6 - 3, y = math.random() * 4 },
        })
      end
    end,
  },
})

registerSystem("sparks", {
  query = { "spark", "transform", "velocity" },
  each = function(e, spark, transform, velocity, dt)
    velocity.y = velocity.y - 6 * dt
    spark.size = spark.size - 0.16 * dt
    if spark.size <= 0 then return e:destroy() end
    transform.scale = vec3(spark.size, spark.size, spark.size)
  end,
})

for row = 1, 6 do
  for x = -8 + row % 2 * 0.8, 8.1, 1.6 do
    spawnEntity("Peg", { transform = { x = x, y = row * 1.4 } })
  end
end

every(0.15, function() spawnEntity("Ball", { transform = { x = math.random() * 14 - 7, y = 11 } }) end)
input.sig_click:connect(function(_, point) spawnEntity("Ball", { transform = { x = point.x, y = point.y } }) end)

wait(3)
local sparks, heights = query({ "transform", with = { "spark" } }), 0
for _, transform in sparks:each() do heights = heights + transform.y end
print(("After 3 s: %d hits, and %d sparks at a mean height of %.9f m."):format(hits, #sparks, heights / #sparks))
