local json = {}

function json.encode(value)
  if type(value) == "number" then return ("%.14g"):format(value) end
  if type(value) == "string" then
    return '"' .. value:gsub('[%c"\\]', function(c) return ("\\u%04x"):format(c:byte()) end) .. '"'
  end
  local parts = {}
  for key, item in pairs(value) do
    parts[#parts + 1] = (#value > 0 and "" or json.encode(key) .. ":") .. json.encode(item)
  end
  return (#value > 0 and "[%s]" or "{%s}"):format(table.concat(parts, ","))
end

local function read(text, from)
  local first, at = text:match("^[%s,:]*(.)()", from)
  if first == '"' then
    local body, after = text:match('^(.-)"()', at)
    body = body:gsub("\\u(%x%x%x%x)", function(hex) return utf8.char(tonumber(hex, 16)) end):gsub("\\n", "\n")
    return body, after
  elseif first == "[" or first == "{" then
    local result = {}
    while not text:find("^%s*[%]}]", at) do
      local key = #result + 1
      if first == "{" then key, at = read(text, at) end
      result[key], at = read(text, at)
    end
    return result, text:match("[%]}]()", at)
  end
  local numeral, after = text:match("^([-+.%deE]+)()", at - 1)
  return tonumber(numeral), after
end

function json.decode(text) return (read(text, 1)) end

return json
