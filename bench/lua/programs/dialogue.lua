-- The text of an adventure: fills in templates, wraps lines, reads the player's commands and draws a status bar.
local ROUNDS = tonumber(arg[1]) or 28000

local seed = 17
local function pick(list)
  seed = (seed * 1103 + 12345) % 1000003
  return list[seed % #list + 1]
end

local NAMES = { "aldric", "brenna", "old tom", "the ferryman", "mother ash" }
local THINGS = { "rusty key", "lantern", "map of the marsh", "silver coin", "loaf" }
local LINES = {
  "{name} looks up from the fire. <b>You again?</b> I have told you that the {thing} costs {price} gold, and no less.",
  "They say that {name} lost a {thing} on the north road. Bring it back, and <i>{price} gold</i> is yours.",
  "  Take the {thing}, traveller.   {name} will not need it where the river goes, not for {price} winters.  ",
}
local COMMANDS = { "give 3 coins to Brenna", "  LOOK at   the lantern ", "buy 12 loaves from tom", "go north" }

local function trim(text)
  return text:match("^%s*(.-)%s*$")
end

local function titled(text)
  return (text:gsub("(%a)(%w*)", function(first, rest)
    return first:upper() .. rest
  end))
end

local function wrap(text, width)
  local lines, line = {}, ""
  for word in text:gmatch("%S+") do
    if #line + #word >= width then
      lines[#lines + 1] = line
      line = word
    else
      line = line == "" and word or line .. " " .. word
    end
  end
  lines[#lines + 1] = line
  return lines
end

local function parse(command)
  local verb, rest = trim(command):lower():match("^(%a+)%s*(.*)")
  local from, to = rest:find("%d+")
  return verb, from and tonumber(rest:sub(from, to)) or 1, rest:find("to ", 1, true) ~= nil
end

local function bar(label, value, most)
  local filled = math.floor(value / most * 20)
  local cells = ("#"):rep(filled) .. ("."):rep(20 - filled)
  return string.format("%-8s [%s] %3d/%d %5.1f%%", label, cells, value, most, value / most * 100)
end

local checksum = 0
local function show(text)
  for i = 1, #text, 7 do
    checksum = (checksum * 31 + text:byte(i)) % 1000003
  end
end

for turn = 1, ROUNDS do
  local values = { name = titled(pick(NAMES)), thing = pick(THINGS), price = tostring(turn % 90 + 10) }
  local speech = pick(LINES):gsub("{(%w+)}", values):gsub("</?%a>", "")
  show(table.concat(wrap(trim(speech), 32), "\n"))
  local verb, count, directed = parse(pick(COMMANDS))
  show("> " .. verb .. " x" .. count .. (directed and " (to someone)" or ""))
  show(bar("health", turn % 121, 120))
  show(("%02d:%02d"):format(math.floor(turn / 60) % 24, turn % 60))
end
print(checksum)
