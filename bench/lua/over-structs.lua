-- Runs a workload in LuaJIT's fastest form: an array of C structs for each argument of `each`.
-- It is given a function that loads the workload, since the workload needs `vec3` first.
local loadWorkload, size = ...
local ffi = require("ffi")
local sqrt = math.sqrt

ffi.cdef("typedef struct { double x, y, z; } vector;")
local vec3
vec3 = ffi.metatype("vector", {
  __add = function(a, b)
    return vec3(a.x + b.x, a.y + b.y, a.z + b.z)
  end,
  __sub = function(a, b)
    return vec3(a.x - b.x, a.y - b.y, a.z - b.z)
  end,
  __mul = function(a, factor)
    return vec3(a.x * factor, a.y * factor, a.z * factor)
  end,
  __index = {
    length = function(self)
      return sqrt(self.x * self.x + self.y * self.y + self.z * self.z)
    end,
    normalized = function(self)
      local length = self:length()
      return length == 0 and vec3(0, 0, 0) or vec3(self.x / length, self.y / length, self.z / length)
    end,
  },
})

local workload = loadWorkload(vec3)
local each, DT = workload.each, 1 / 60

local destroyed = {}
local Entity = ffi.metatype("struct { int index; }", {
  __index = {
    destroy = function(self)
      destroyed[#destroyed + 1] = self.index
    end,
  },
})

-- A string field becomes an enum, which LuaJIT compares with a string and sets from one at no cost.
local function arrayOf(name)
  local members = {}
  for key, value in pairs(workload.create(1)[name]) do
    local kind = type(value) == "number" and "double" or "vector"
    if type(value) == "string" then
      kind = "enum { " .. table.concat(workload.words, ", ") .. " }"
    end
    members[#members + 1] = kind .. " " .. key .. ";"
  end
  table.sort(members)
  local array = ffi.new(ffi.typeof("$[?]", ffi.typeof("struct { " .. table.concat(members) .. " }")), size + 1)
  for i = 1, size do
    array[i] = workload.create(i)[name]
  end
  return array
end

local firsts, seconds, count = arrayOf(workload.query[1]), arrayOf(workload.query[2]), size

local function run()
  local as, bs, visit = firsts, seconds, each
  for i = 1, count do
    visit(Entity(i), as[i], bs[i], DT)
  end
  for gone = #destroyed, 1, -1 do
    local i = destroyed[gone]
    as[i], bs[i] = as[count], bs[count]
    count, destroyed[gone] = count - 1, nil
  end
end

local function asTable(struct, name)
  local fields = workload.create(1)[name]
  for key, value in pairs(fields) do
    fields[key] = type(value) == "string" and workload.words[tonumber(struct[key]) + 1] or struct[key]
  end
  return fields
end

local function checksum()
  local sum = 0.0
  for i = 1, count do
    sum = sum + workload.value(asTable(firsts[i], workload.query[1]), asTable(seconds[i], workload.query[2]))
  end
  return sum
end

return run, checksum
