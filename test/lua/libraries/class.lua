local subclasses = setmetatable({}, { __mode = "k" })

local function is(object, wanted)
  local class = getmetatable(object)
  while class and class ~= wanted do class = rawget(class, "super") end
  return class == wanted
end

local function instantiate(class, ...)
  local object = setmetatable({}, class)
  if object.init then object:init(...) end
  return object
end

return setmetatable({ _VERSION = "1.0" }, {
  __call = function(_, name, super)
    local class = { super = super, is = is, __tostring = function() return "instance of " .. name end }
    class.__index = class
    subclasses[class] = super
    return setmetatable(class, { __index = super, __call = instantiate })
  end,
})
