-- Sorts what games sort: sprites by depth in every frame, a table of scores, names and plain numbers.
local ROUNDS = tonumber(arg[1]) or 500

local seed = 13
local function random(n)
  seed = (seed * 1103 + 12345) % 1000003
  return seed % n + 1
end

local SYLLABLES = { "ka", "ri", "mo", "zen", "tu", "al", "bo", "shi", "ne", "gor" }

local sprites, players = {}, {}
for id = 1, 500 do
  sprites[id] = { id = id, layer = random(3), y = random(6000) / 10 }
end
for id = 1, 200 do
  players[id] = { name = SYLLABLES[random(10)] .. SYLLABLES[random(10)] .. id, score = 0, deaths = 0 }
end

local function drawnBefore(a, b)
  if a.layer ~= b.layer then
    return a.layer < b.layer
  elseif a.y ~= b.y then
    return a.y < b.y
  end
  return a.id < b.id
end

local function by(...)
  local keys = { ... }
  return function(a, b)
    for _, key in ipairs(keys) do
      if a[key] ~= b[key] then
        return a[key] > b[key]
      end
    end
    return false
  end
end

local checksum = 0
for _ = 1, ROUNDS do
  for _, sprite in ipairs(sprites) do
    sprite.y = sprite.y + (random(21) - 11) / 4
  end
  table.sort(sprites, drawnBefore)

  local names, times = {}, {}
  for i, player in ipairs(players) do
    player.score, player.deaths = player.score + random(5), player.deaths + random(2) - 1
    names[i] = player.name
  end
  table.sort(players, by("score", "deaths", "name"))
  table.sort(names)

  for i = 1, 1000 do
    times[i] = random(100000) / 8
  end
  table.sort(times)

  checksum = (checksum * 31 + sprites[250].id + players[1].score + #names[100] + math.floor(times[500])) % 1000003
end
print(checksum)
