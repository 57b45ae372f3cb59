-- Encodes and decodes generated values with dkjson.
local json = require("dkjson")

local KEYS = { "id", "name", "weight", "tags", "inner", "alive" }

local function value(n, depth)
  local tags = {}
  for i = 1, n % 5 do tags[i] = i % 2 == 0 and n * i or ("tag\t\"%d\" é"):format(i) end
  local inner = depth > 0 and value(n * 7 % 101, depth - 1) or json.null
  return { id = n, name = "rat " .. n, weight = n / 8, tags = tags, inner = inner, alive = n % 3 == 0 }
end

for n = 1, 300 do
  local text = json.encode(value(n, n % 4), { keyorder = KEYS, indent = n % 10 == 0 })
  print(text)
  print(json.encode(json.decode(text, 1, json.null), { keyorder = KEYS }))
  print(select(2, json.decode(text:sub(1, n % 40) .. "}{")))
end
