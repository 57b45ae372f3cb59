-- Runs a habit as a system. Returns a function that gives the checksum.
local habit, create, size = ...

registerComponent("mob", {
  fields = {
    speed = 1.5, timer = 0.0, step = field.integer(1), angry = false, aim = field.vec3(),
    state = "idle", season = "été", leader = "hero", key = "space", mood = field.enum({ "calm", "wild" }),
    target = field.entity(), friend = field.entity(), path = { 1, 2, 3 }, bag = { count = 0 },
  },
  methods = { pace = function(m, dt) return m.speed * dt end },
})
registerComponent("shield", { fields = { strength = 2 } })
registerComponent("beacon")
registerEntityBluePrint("Rat", { transform = {}, mob = {}, health = {} })
registerEntityBluePrint("Bat", { transform = {}, mob = {}, shield = {} })
world.data.visits, world.data.level, world.data.total = 0, 3, 0.0

spawnEntity({ id = "hero", transform = { x = 3.5, z = 4 }, health = {} })
for i = 1, 3 do spawnEntity({ transform = { x = i }, beacon = {} }) end
for i = 1, size do
  local mob = spawnEntity(i % 4 == 0 and "Bat" or "Rat", create(i))
  if i % 50 ~= 1 then mob.mob.target = getEntity(mob.id - 1) end
end
registerSystem("habit", { query = { "transform", "mob" }, each = habit })

return function()
  local sum = world.data.total
  for _, t in query("transform", "mob"):each() do sum = sum + t.x + t.y end
  return sum
end
