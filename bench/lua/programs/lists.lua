-- The lists of a shooter: a log that only grows, bullets that come and go, a queue of orders and a deck of cards.
local ROUNDS = tonumber(arg[1]) or 7000

local seed = 5
local function random(n)
  seed = (seed * 1103 + 12345) % 1000003
  return seed % n + 1
end

local trail, hits, bullets, orders, undo, deck = {}, {}, {}, {}, {}, {}
for card = 1, 52 do
  table.insert(deck, card)
end

local function shuffle(list)
  for i = #list, 2, -1 do
    local j = random(i)
    list[i], list[j] = list[j], list[i]
  end
end

local function filter(list, keep)
  local kept = {}
  for _, item in ipairs(list) do
    if keep(item) then
      kept[#kept + 1] = item
    end
  end
  return kept
end

local checksum = 0
for frame = 1, ROUNDS do
  for _ = 1, 8 do
    table.insert(bullets, { x = 0, speed = random(9), life = 10 + random(30) })
  end
  for i = #bullets, 1, -1 do
    local bullet = bullets[i]
    bullet.x, bullet.life = bullet.x + bullet.speed, bullet.life - 1
    trail[#trail + 1] = bullet.x
    if bullet.life == 0 then
      table.insert(hits, table.remove(bullets, i))
    end
  end

  for _ = 1, 6 do
    table.insert(orders, random(4) == 1 and 1 or #orders + 1, frame)
  end
  while #orders > 60 do
    table.insert(undo, table.remove(orders, 1))
  end
  if frame % 50 == 0 then
    for _ = 1, math.min(#undo, 200) do
      checksum = (checksum + table.remove(undo)) % 1000003
    end
  end

  shuffle(deck)
  local far = filter(bullets, function(bullet)
    return bullet.x > 100
  end)
  checksum = (checksum * 31 + deck[1] + #far) % 1000003
end

for i = 1, #trail do
  checksum = (checksum + trail[i]) % 1000003
end
print(checksum + #hits + #undo)
