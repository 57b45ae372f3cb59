-- Two armies fight it out. Units are classes three deep, which call the methods that they override.
local ROUNDS = tonumber(arg[1]) or 150

local seed = 11
local function roll(sides)
  seed = (seed * 1103 + 12345) % 1000003
  return seed % sides + 1
end

local Object = {}
Object.__index = Object

function Object:extend()
  local class = { super = self, __call = self.__call }
  class.__index = class
  return setmetatable(class, self)
end

function Object:__call(...)
  local instance = setmetatable({}, self)
  instance:init(...)
  return instance
end

function Object:is(class)
  local ancestor = getmetatable(self)
  while ancestor do
    if ancestor == class then
      return true
    end
    ancestor = getmetatable(ancestor)
  end
  return false
end

local Unit = Object:extend()
Unit.armour, Unit.power = 0, 6

function Unit:init(army, health)
  self.army = army
  self.health, self.maxHealth = health, health
  self.effects = {}
end

function Unit:isAlive()
  return self.health > 0
end

function Unit:damage()
  return roll(self.power)
end

function Unit:hurt(amount)
  self.health = math.max(0, self.health - math.max(1, amount - self.armour))
end

function Unit:act(enemies)
  enemies[roll(#enemies)]:hurt(self:damage(), self)
end

function Unit:update(enemies)
  for i = #self.effects, 1, -1 do
    if not self.effects[i]:apply(self) then
      table.remove(self.effects, i)
    end
  end
  if self:isAlive() then
    self:act(enemies)
  end
end

local Burning = Object:extend()

function Burning:init(turns)
  self.turns = turns
end

function Burning:apply(unit)
  unit:hurt(2)
  self.turns = self.turns - 1
  return self.turns > 0
end

local Knight = Unit:extend()
Knight.armour = 2

function Knight:init(army)
  Knight.super.init(self, army, 90)
  self.rage = 0
end

function Knight:hurt(amount, attacker)
  Knight.super.hurt(self, amount, attacker)
  self.rage = math.min(self.rage + 1, 5)
end

function Knight:damage()
  return Knight.super.damage(self) + self.rage
end

local Paladin = Knight:extend()

function Paladin:act(enemies)
  local friend = self.army[roll(#self.army)]
  if friend:isAlive() and friend.health < friend.maxHealth / 2 then
    friend.health = friend.health + 3
  else
    Paladin.super.act(self, enemies)
  end
end

local Archer = Unit:extend()
Archer.power = 10

function Archer:init(army)
  Archer.super.init(self, army, 50)
  self.arrows = 12
end

function Archer:damage()
  if self.arrows == 0 then
    return 1
  end
  self.arrows = self.arrows - 1
  return Archer.super.damage(self)
end

local Mage = Unit:extend()

function Mage:init(army)
  Mage.super.init(self, army, 40)
end

function Mage:act(enemies)
  local target = enemies[roll(#enemies)]
  target:hurt(target:is(Knight) and 6 or 3, self)
  table.insert(target.effects, Burning(roll(3)))
end

local KINDS = { Knight, Paladin, Archer, Mage }

local function raise(size)
  local army = {}
  for i = 1, size do
    army[i] = KINDS[roll(#KINDS)](army)
  end
  return army
end

local function attack(army, enemies)
  for _, unit in ipairs(army) do
    unit:update(enemies)
  end
  for i = #enemies, 1, -1 do
    if not enemies[i]:isAlive() then
      table.remove(enemies, i)
    end
  end
end

local checksum = 0
for _ = 1, ROUNDS do
  local red, blue = raise(120), raise(120)
  while #red > 0 and #blue > 0 do
    attack(red, blue)
    red, blue = blue, red
    checksum = checksum + 1
  end
  for _, unit in ipairs(#red > 0 and red or blue) do
    checksum = checksum + unit.health
  end
end
print(checksum)
