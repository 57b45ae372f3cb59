assert(tonumber(_VERSION:match("[%d.]+$")) >= 5.3)

local function inspect(value, open)
  if type(value) == "string" then return (("%q"):format(value):gsub("\\\n", "\\n")) end
  if type(value) ~= "table" then return tostring(value) end
  open = open or setmetatable({}, { __mode = "k" })
  if open[value] then return "<cycle>" end
  open[value] = true
  local parts, names = {}, {}
  for i = 1, rawlen(value) do parts[i] = inspect(rawget(value, i), open) end
  for key in next, value do
    if type(key) == "string" and key:match("^[_%a][_%w]*$") then table.insert(names, key) end
  end
  table.sort(names)
  for _, name in ipairs(names) do parts[#parts + 1] = name .. " = " .. inspect(value[name], open) end
  open[value] = nil
  return "{ " .. table.concat(parts, ", ") .. " }"
end

return inspect
