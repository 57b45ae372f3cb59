-- Runs a habit over plain tables. It has only as much of the engine as the habits with peers use, and checks nothing.
local habit, create, size = ...

local Transform = {
  __index = function(t) return vec3(t.x, t.y, t.z) end,
  __newindex = function(t, _, position) t.x, t.y, t.z = position.x, position.y, position.z end,
}
local byId = { hero = { transform = setmetatable({ x = 3.5, y = 0.0, z = 4.0 }, Transform) } }
_G.getEntity = function(id) return byId[id] end
_G.input = { down = {}, isDown = function(self, key) return self.down[key] == true end }

local mobs = {}
for i = 1, size do
  mobs[i] = create(i)
  setmetatable(mobs[i].transform, Transform)
end

local function run()
  for i = 1, #mobs do
    local e = mobs[i]
    habit(e, e.transform, e.mob, 1 / 60)
  end
end

local function checksum()
  local sum = 0.0
  for _, e in ipairs(mobs) do sum = sum + e.transform.x + e.transform.y end
  return sum
end

return run, checksum
