-- Traders who gather, craft and swap goods. Every bag is a table by name, walked with pairs.
local ROUNDS = tonumber(arg[1]) or 1600

local seed = 29
local function random(n)
  seed = (seed * 1103 + 12345) % 1000003
  return seed % n + 1
end

local ITEMS = {
  wood = { weight = 2, price = 1 },
  ore = { weight = 5, price = 3 },
  herb = { weight = 1, price = 2 },
  hide = { weight = 3, price = 4 },
  water = { weight = 1, price = 1 },
  plank = { weight = 1, price = 3, needs = { wood = 2 } },
  ingot = { weight = 4, price = 9, needs = { ore = 2, wood = 1 } },
  potion = { weight = 1, price = 12, needs = { herb = 3, water = 1 }, bonus = { health = 5 } },
  sword = { weight = 6, price = 40, needs = { ingot = 2, plank = 1, hide = 1 }, bonus = { attack = 4, speed = -1 } },
  shield = { weight = 8, price = 30, needs = { ingot = 1, plank = 3 }, bonus = { armour = 3, speed = -2 } },
  boots = { weight = 2, price = 15, needs = { hide = 2 }, bonus = { speed = 3, armour = 1 } },
}
local RAW = { "wood", "ore", "herb", "hide", "water" }
local CRAFTED = { "plank", "ingot", "potion", "sword", "shield", "boots" }

local function copy(value)
  if type(value) ~= "table" then
    return value
  end
  local result = {}
  for key, item in pairs(value) do
    result[key] = copy(item)
  end
  return result
end

local function add(bag, name, count)
  local total = (bag[name] or 0) + count
  bag[name] = total ~= 0 and total or nil
end

local function totalOf(bag, property)
  local total = 0
  for name, count in pairs(bag) do
    total = total + ITEMS[name][property] * count
  end
  return total
end

local function craft(bag, name)
  for part, count in pairs(ITEMS[name].needs) do
    if (bag[part] or 0) < count then
      return false
    end
  end
  for part, count in pairs(ITEMS[name].needs) do
    add(bag, part, -count)
  end
  add(bag, name, 1)
  return true
end

local function statsOf(trader)
  local stats = copy(trader.base)
  for name in pairs(trader.bag) do
    for stat, amount in pairs(ITEMS[name].bonus or {}) do
      stats[stat] = stats[stat] + amount
    end
  end
  return stats
end

local TEMPLATE = { gold = 0, bag = { water = 2 }, base = { health = 20, attack = 1, armour = 0, speed = 5 } }
local traders, market = {}, {}
for i = 1, 100 do
  traders[i] = copy(TEMPLATE)
end

for _ = 1, ROUNDS do
  for _, trader in ipairs(traders) do
    local bag, stats = trader.bag, statsOf(trader)
    add(bag, RAW[random(#RAW)], stats.speed > 4 and 2 or 1)
    craft(bag, CRAFTED[random(#CRAFTED)])
    if totalOf(bag, "weight") > 90 + stats.armour then
      trader.gold = trader.gold + totalOf(bag, "price")
      for name, count in pairs(bag) do
        add(market, name, count)
        bag[name] = nil
      end
    elseif next(bag) and random(10) == 1 then
      local other = traders[random(#traders)]
      trader.bag, other.bag = other.bag, bag
    end
  end
end

local checksum = totalOf(market, "weight")
for _, trader in pairs(traders) do
  checksum = checksum + trader.gold + totalOf(trader.bag, "price")
end
print(checksum)
