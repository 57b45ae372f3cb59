-- Runs a workload as a system. Returns a function that makes the next tick add up the checksum, and one that gives it.
local workload, size, form = ...

for name, fields in pairs(workload.components) do
  registerComponent(name, { fields = fields })
end
for i = 1, size do
  spawnEntity(workload.create(i))
end

if form == "each" then
  registerSystem("work", { query = workload.query, each = workload.each })
else
  local each, matching = workload.each, query(workload.query)
  registerSystem("work", {
    update = function(dt)
      for e, a, b in matching:each() do
        each(e, a, b, dt)
      end
    end,
  })
end

local value, sum = workload.value, 0.0

return function()
  removeSystem("work")
  registerSystem("sum", {
    query = workload.query,
    each = function(_, a, b)
      sum = sum + value(a, b)
    end,
  })
end, function()
  return sum
end
