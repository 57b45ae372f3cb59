-- A cloth of springs in the wind, written with a vector class and its operators.
local ROUNDS = tonumber(arg[1]) or 350
local SIDE, DT = 16, 1 / 60

local Vector = {}
Vector.__index = Vector

local function vector(x, y)
  return setmetatable({ x = x or 0, y = y or 0 }, Vector)
end

function Vector.__add(a, b)
  return vector(a.x + b.x, a.y + b.y)
end

function Vector.__sub(a, b)
  return vector(a.x - b.x, a.y - b.y)
end

function Vector.__mul(a, b)
  if type(a) == "number" then
    return vector(a * b.x, a * b.y)
  end
  return vector(a.x * b, a.y * b)
end

function Vector.__div(a, b)
  return vector(a.x / b, a.y / b)
end

function Vector.__unm(a)
  return vector(-a.x, -a.y)
end

function Vector.__eq(a, b)
  return a.x == b.x and a.y == b.y
end

function Vector:dot(other)
  return self.x * other.x + self.y * other.y
end

function Vector:length()
  return math.sqrt(self:dot(self))
end

local ZERO, GRAVITY = vector(), vector(0, -9.8)
local knots, springs = {}, {}

for row = 1, SIDE do
  for column = 1, SIDE do
    local knot = { position = vector(column, -row), velocity = ZERO, force = ZERO, pinned = row == 1 }
    if column > 1 then
      springs[#springs + 1] = { from = knots[#knots], to = knot, rest = 1 }
    end
    if row > 1 then
      springs[#springs + 1] = { from = knots[#knots + 1 - SIDE], to = knot, rest = 1 }
    end
    knots[#knots + 1] = knot
  end
end

local function step(wind)
  for _, spring in ipairs(springs) do
    local from, to = spring.from, spring.to
    local gap = to.position - from.position
    if gap ~= ZERO then
      local length = gap:length()
      local direction = gap / length
      local pull = direction * (400 * (length - spring.rest) + 2 * direction:dot(to.velocity - from.velocity))
      from.force = from.force + pull
      to.force = to.force + -pull
    end
  end
  for _, knot in ipairs(knots) do
    if not knot.pinned then
      knot.velocity = 0.99 * (knot.velocity + (knot.force + GRAVITY + wind) * DT)
      knot.position = knot.position + knot.velocity * DT
    end
    knot.force = ZERO
  end
end

for frame = 1, ROUNDS do
  step(vector(math.abs(frame % 120 - 60) / 10, 0))
end

local sum = 0
for _, knot in ipairs(knots) do
  sum = sum + knot.position:length()
end
print(math.floor(sum * 1000))
