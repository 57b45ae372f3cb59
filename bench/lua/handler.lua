-- A small handler, and a function that says what it has been given.
local total = 0.0

return function(amount)
  total = total + amount
end, function()
  return total
end
