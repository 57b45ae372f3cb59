-- The vector class that a plain Lua game would have.
local setmetatable, sqrt = setmetatable, math.sqrt

local Vector = {}
Vector.__index = Vector

local function new(x, y, z)
  return setmetatable({ x = x, y = y, z = z }, Vector)
end

function Vector.__add(a, b)
  return new(a.x + b.x, a.y + b.y, a.z + b.z)
end

function Vector.__sub(a, b)
  return new(a.x - b.x, a.y - b.y, a.z - b.z)
end

function Vector.__mul(a, factor)
  return new(a.x * factor, a.y * factor, a.z * factor)
end

function Vector:length()
  return sqrt(self.x * self.x + self.y * self.y + self.z * self.z)
end

function Vector:normalized()
  local length = self:length()
  if length == 0 then
    return new(0, 0, 0)
  end
  return new(self.x / length, self.y / length, self.z / length)
end

return new
