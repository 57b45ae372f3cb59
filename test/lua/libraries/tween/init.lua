local easing = require((...):gsub("%.init$", "") .. ".easing")
assert(debug.getinfo(1, "S").source:match("^@(.*)/init%.lua$") == "lib/tween")

return function(duration, subject, target, curve)
  local clock, start = 0, {}
  for key in pairs(target) do start[key] = subject[key] end
  return function(dt)
    clock = math.min(clock + dt, duration)
    local share = easing[curve](clock / duration)
    for key, from in pairs(start) do subject[key] = from + (target[key] - from) * share end
    return clock == duration
  end
end
