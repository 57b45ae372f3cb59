-- Each villager's day is a coroutine, which yields from deep inside its errands.
local ROUNDS = tonumber(arg[1]) or 4000

local seed = 19
local function random(n)
  seed = (seed * 1103 + 12345) % 1000003
  return seed % n + 1
end

local town = { wood = 0, bread = 0, songs = 0 }
local running = {}

local function start(behaviour, ...)
  local thread = coroutine.create(behaviour)
  assert(coroutine.resume(thread, ...))
  running[#running + 1] = thread
end

local function pause(seconds)
  while seconds > 0 do
    seconds = seconds - coroutine.yield()
  end
end

local function walk(villager, x, y)
  while true do
    local dx, dy = x - villager.x, y - villager.y
    local distance = math.sqrt(dx * dx + dy * dy)
    local stride = villager.speed * coroutine.yield()
    if distance <= stride then
      villager.x, villager.y = x, y
      return
    end
    villager.x, villager.y = villager.x + dx / distance * stride, villager.y + dy / distance * stride
  end
end

local function stops(count)
  return coroutine.wrap(function()
    for _ = 1, count do
      coroutine.yield(random(20), random(20))
    end
  end)
end

local function sing(verses)
  for _ = 1, verses do
    pause(0.25)
    town.songs = town.songs + 1
  end
end

local errands = {
  function(villager)
    walk(villager, 2, 18)
    pause(random(4) / 2)
    town.wood = town.wood + 1
  end,
  function(villager)
    walk(villager, 10, 10)
    if town.wood > 0 then
      town.wood = town.wood - 1
      pause(1)
      town.bread = town.bread + 3
    end
  end,
  function(villager)
    for x, y in stops(3) do
      walk(villager, x, y)
      start(sing, random(3))
    end
  end,
}

for _ = 1, 400 do
  start(function(villager)
    while true do
      errands[random(#errands)](villager)
    end
  end, { x = random(20), y = random(20), speed = 4 + random(6) })
end

for _ = 1, ROUNDS do
  for i = #running, 1, -1 do
    local thread = running[i]
    assert(coroutine.resume(thread, 1 / 16))
    if coroutine.status(thread) == "dead" then
      running[i] = running[#running]
      running[#running] = nil
    end
  end
end
print(town.wood + town.bread * 7 + town.songs * 13 + #running)
