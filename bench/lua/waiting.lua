-- Starts many tasks that wait inside a call. Returns a function that says how many are waiting.
local size, start, pause = ...

local waiting = 0

local function rest(seconds)
  waiting = waiting + 1
  pause(seconds)
  waiting = waiting - 1
end

for i = 1, size do
  start(function()
    rest(1000 + i)
  end)
end

return function()
  return waiting
end
