-- Runs a workload as a system, or from a query loop in a handler.
-- Returns a function that makes the next tick add up the checksum, and one that gives it.
local workload, size, form = ...

for name, fields in pairs(workload.components) do
  registerComponent(name, { fields = fields, methods = workload.methods and workload.methods[name] })
end
for i = 1, size do
  spawnEntity(workload.create(i))
end

if workload.before then
  registerSystem("before", { update = workload.before })
end

local loop
if form == "each" then
  registerSystem("work", { query = workload.query, each = workload.each })
else
  local each = workload.each
  loop = world.sig_tick:connect(function(dt)
    for e, a, b in query(workload.query):each() do
      each(e, a, b, dt)
    end
  end)
end

local value, sum = workload.value, 0.0

return function()
  if loop then
    loop:disconnect()
  else
    removeSystem("work")
  end
  registerSystem("sum", {
    query = workload.query,
    each = function(_, a, b)
      sum = sum + value(a, b)
    end,
  })
end, function()
  return sum
end
