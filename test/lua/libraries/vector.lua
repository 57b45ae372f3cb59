assert(not pcall(require, "ffi"))
local atan2 = rawget(math, "atan2") or math.atan
local Vector = {}
Vector.__index = Vector

local function new(x, y) return setmetatable({ x = x, y = y }, Vector) end

function Vector.__add(a, b) return new(a.x + b.x, a.y + b.y) end
function Vector.__unm(a) return new(-a.x, -a.y) end
function Vector.__mul(a, b) return type(a) == "number" and b * a or new(a.x * b, a.y * b) end
function Vector.__eq(a, b) return a.x == b.x and a.y == b.y end
function Vector.__len(a) return math.sqrt(a.x ^ 2 + a.y ^ 2) end
function Vector.__tostring(a) return ("(%g, %g)"):format(a.x, a.y) end
function Vector:angle() return math.deg(atan2(self.y, self.x)) end

return new
