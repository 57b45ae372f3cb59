-- Runs a workload over plain tables, with no ECS in the way: one dense array for each argument of `each`.
local workload, size = ...

local each, DT = workload.each, 1 / 60
local entities, firsts, seconds, destroyed = {}, {}, {}, {}

local Entity = {}
Entity.__index = Entity

function Entity:destroy()
  destroyed[#destroyed + 1] = self.index
end

local classes = {}
for name, methods in pairs(workload.methods or {}) do
  classes[name] = { __index = methods }
end

for i = 1, size do
  local components = workload.create(i)
  for name, class in pairs(classes) do
    setmetatable(components[name], class)
  end
  entities[i] = setmetatable({ index = i }, Entity)
  firsts[i], seconds[i] = components[workload.query[1]], components[workload.query[2]]
end

local function run()
  local es, as, bs, visit = entities, firsts, seconds, each
  if workload.before then
    workload.before()
  end
  for i = 1, #es do
    visit(es[i], as[i], bs[i], DT)
  end
  for gone = #destroyed, 1, -1 do
    local i, last = destroyed[gone], #es
    es[last].index = i
    es[i], as[i], bs[i] = es[last], as[last], bs[last]
    es[last], as[last], bs[last], destroyed[gone] = nil, nil, nil, nil
  end
end

local function checksum()
  local sum = 0.0
  for i = 1, #entities do
    sum = sum + workload.value(firsts[i], seconds[i])
  end
  return sum
end

return run, checksum
