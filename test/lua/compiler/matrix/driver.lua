-- Runs one operation with each value in each position, as a constant, a variable and a call, after it has been warmed
-- on another type. It prints a line for each, which must not depend on what is compiled.
--
-- An operation is its code, with $1, $2 and so on for the operands, and then an operand of the usual type for each.
-- `values` and the operands are source text, which is read in `scope`.
local scope, describe = ...

local ROUNDS = 24

-- `operation` is warmed by `warm`. While `on` is false, `subject` is compiled around the other type's code.
local CASE = [[
local function pass(value) return value end
local function operation(on, a, b, c, d) if on then %s end end
local held = { %s }
local function warm() return operation(true, %s) end
local function subject(on) return operation(on, %s) end
return warm, subject]]

local NAMES = { "a", "b", "c", "d" }

-- Each gives the operand as the operation has it, and as `subject` passes it.
local FORMS = {
  { "literal", function(_, value) return "(" .. value .. ")", "nil" end },
  { "constant", function(name, value) return name, value end },
  { "variable", function(name) return name, "held[1]" end },
  { "call", function(name) return "pass(" .. name .. ")", "held[1]" end },
}

local function with(list, position, item)
  local copy = { table.unpack(list) }
  copy[position] = item
  return copy
end

local function outcome(ok, ...)
  local shown = table.pack(...)
  for i = 1, shown.n do shown[i] = describe(shown[i], ok) end
  return (ok and "" or "error ") .. table.concat(shown, ", ")
end

local function try(code, usual, position, form, warmedOn, value)
  local inside, passed = form(NAMES[position], value)
  local body = code:gsub("%$(%d)", function(n) return with(NAMES, position, inside)[tonumber(n)] end)
  local warmArguments = table.concat(with(usual, position, warmedOn), ", ")
  local source = CASE:format(body, value, warmArguments, table.concat(with(usual, position, passed), ", "))
  local warm, subject = assert(load(source, "=case", "t", scope))()
  for _ = 1, ROUNDS // 2 do pcall(warm) end
  for _ = 1, ROUNDS // 2 do subject(false) end
  local seen = {}
  for _ = 1, ROUNDS do
    local now = outcome(pcall(subject, true))
    if now ~= seen[#seen] then seen[#seen + 1] = now end
  end
  return table.concat(seen, " then ") .. "; after that " .. outcome(pcall(warm))
end

-- `shift` picks what to warm on: the usual operand for 0, and else the value so many places further in the list.
return function(values, shift, code, ...)
  local usual = { ... }
  for position = 1, #usual do
    for index, value in ipairs(values) do
      local step = (shift == 0 and value == usual[position]) and 1 or shift
      local warmedOn = step == 0 and usual[position] or values[(index + step - 1) % #values + 1]
      for _, form in ipairs(FORMS) do
        local result = try(code, usual, position, form[2], warmedOn, value)
        print(("$%d = %s as a %s, after %s: %s"):format(position, value, form[1], warmedOn, result))
      end
    end
  end
end
