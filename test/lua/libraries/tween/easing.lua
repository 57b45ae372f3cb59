local pow = rawget(math, "pow")

return {
  inCubic = function(t) return pow(t, 3) end,
  linear = assert(load("return ..."))
}
