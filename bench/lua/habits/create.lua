-- The values that the i-th mob starts with.
local STATES = { "idle", "walk", "run" }

return function(i)
  return {
    transform = { x = i % 97 + 0.0, y = 0.0, z = i % 13 + 0.0 },
    mob = { speed = i % 5 + 0.5, timer = i % 10 / 10, step = i % 3 + 1, state = STATES[i % 3 + 1] },
  }
end
