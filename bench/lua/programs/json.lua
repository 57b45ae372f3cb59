-- Writes a saved game as JSON and reads it back, in plain Lua.
local ROUNDS = tonumber(arg[1]) or 60

local json = {}

local ESCAPES = { ['"'] = '\\"', ["\\"] = "\\\\", ["\n"] = "\\n", ["\t"] = "\\t" }
local UNESCAPES = { ['"'] = '"', ["\\"] = "\\", n = "\n", t = "\t" }
local WORDS = { ["true"] = true, ["false"] = false }

local encoders = { boolean = tostring }

function json.encode(value)
  return assert(encoders[type(value)], "cannot be saved")(value)
end

function encoders.number(value)
  return string.format("%.14g", value)
end

function encoders.string(value)
  return '"' .. value:gsub('[%c"\\]', ESCAPES) .. '"'
end

function encoders.table(value)
  local parts = {}
  if value[1] ~= nil or next(value) == nil then
    for i, item in ipairs(value) do
      parts[i] = json.encode(item)
    end
    return "[" .. table.concat(parts, ",") .. "]"
  end
  for key in pairs(value) do
    parts[#parts + 1] = key
  end
  table.sort(parts)
  for i, key in ipairs(parts) do
    parts[i] = json.encode(key) .. ": " .. json.encode(value[key])
  end
  return "{" .. table.concat(parts, ", ") .. "}"
end

function json.decode(text)
  local at = 1

  local function peek()
    at = text:find("%S", at) or #text + 1
    return text:sub(at, at)
  end

  local function take(wanted)
    if peek() ~= wanted then
      return false
    end
    at = at + 1
    return true
  end

  local function readString()
    assert(take('"'), "expected a string")
    local result = ""
    while true do
      local char = text:sub(at, at)
      at = at + 1
      if char == '"' then
        return result
      elseif char == "\\" then
        char = UNESCAPES[text:sub(at, at)]
        at = at + 1
      end
      result = result .. char
    end
  end

  local function readValue()
    if take("{") then
      local object = {}
      repeat
        local key = readString()
        assert(take(":"), "expected a colon")
        object[key] = readValue()
      until not take(",")
      assert(take("}"), "expected a brace")
      return object
    elseif take("[") then
      local list = {}
      while not take("]") do
        list[#list + 1] = readValue()
        take(",")
      end
      return list
    elseif peek() == '"' then
      return readString()
    end
    local word = text:match("^[%w.+-]+", at)
    at = at + #word
    return tonumber(word) or WORDS[word]
  end

  return readValue()
end

local game = { version = 3, title = 'The "Long" Night\n', villagers = {} }
for id = 1, 150 do
  game.villagers[id] = {
    id = id,
    name = "villager number " .. id,
    awake = id % 3 == 0,
    position = { x = id * 1.25, y = 0, z = -id / 8 },
    bag = { { item = "bread", count = id % 5 }, { item = "rope\tcoil", count = 1 } },
    friends = { id % 7 + 1, id % 11 + 1, id % 13 + 1 },
  }
end

local checksum = 0
for round = 1, ROUNDS do
  local text = json.encode(game)
  game = json.decode(text)
  local villager = game.villagers[round % 150 + 1]
  villager.position.x = villager.position.x + 0.5
  checksum = (checksum * 31 + #text + #villager.name + villager.bag[1].count) % 1000003
end
print(checksum)
