-- An event bus whose listeners are closures, called through pcall with any number of arguments. A few of them fail.
local ROUNDS = tonumber(arg[1]) or 140000
local unpack = table.unpack or unpack

local function newBus()
  local listeners, queue, failures = {}, {}, 0
  local bus = {}

  function bus.on(name, listener)
    local list = listeners[name] or {}
    listeners[name] = list
    list[#list + 1] = listener
    return function()
      for i, other in ipairs(list) do
        if other == listener then
          return table.remove(list, i)
        end
      end
    end
  end

  function bus.once(name, listener)
    local off
    off = bus.on(name, function(...)
      off()
      return listener(...)
    end)
  end

  function bus.emit(name, ...)
    local list = listeners[name]
    for i = list and #list or 0, 1, -1 do
      local ok, problem = pcall(list[i], ...)
      if not ok then
        failures = failures + (type(problem) == "table" and problem.weight or 1)
      end
    end
  end

  function bus.later(...)
    queue[#queue + 1] = { n = select("#", ...), ... }
  end

  function bus.flush()
    local due = queue
    queue = {}
    for _, call in ipairs(due) do
      bus.emit(unpack(call, 1, call.n))
    end
    return failures
  end

  return bus
end

local function sum(...)
  local total = 0
  for i = 1, select("#", ...) do
    total = total + (select(i, ...) or 0)
  end
  return total
end

local function everyNth(n, action)
  local calls = 0
  return function(...)
    calls = calls + 1
    if calls % n == 0 then
      action(...)
    end
  end
end

local bus = newBus()
local score, gold = 0, 0

for level = 1, 6 do
  bus.on("hit", everyNth(level, function(target, ...)
    score = (score + #target + sum(...) * level) % 1000003
  end))
end
bus.on("hit", everyNth(3, function(target, amount)
  bus.later("loot", target, nil, amount)
end))
bus.on("loot", function(_, bonus, amount)
  gold = gold + (bonus or 1) + amount
end)
bus.on("buy", function(price)
  if price > gold then
    error({ weight = 3 })
  end
  assert(price % 16 ~= 0, "sold out")
  gold = gold - price
end)

local TARGETS = { "rat", "goblin", "dragon" }
local failures = 0
for turn = 1, ROUNDS do
  bus.once("turn", function(now)
    score = score + now - turn + 1
  end)
  bus.emit("hit", TARGETS[turn % 3 + 1], turn % 7, turn % 5, 2)
  bus.emit("hit", "wall", 1)
  if turn % 4 == 0 then
    bus.emit("buy", turn % 23)
  end
  bus.emit("turn", turn)
  failures = bus.flush()
end
print(score + gold + failures)
