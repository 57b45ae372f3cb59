local sqrt = math.sqrt

local config = { target = { x = 50.5, z = 25.5 }, maxSpeed = 8.5, maxForce = 20.5, slowRadius = 10.5 }

local function length(x, z)
  return sqrt(x * x + z * z)
end

local function limited(x, z, most)
  local size = length(x, z)
  if size > most then
    return x / size * most, z / size * most
  end
  return x, z
end

return {
  components = { motion = { x = 0, z = 0 } },
  query = { "transform", "motion" },
  create = function(i)
    return { transform = { x = i % 101 + 0.25, z = i % 53 + 0.25 }, motion = { x = i % 5 - 2.5, z = 0.5 } }
  end,
  each = function(_, t, v, dt)
    local pull = config.maxSpeed / config.slowRadius
    local wantX, wantZ = limited((config.target.x - t.x) * pull, (config.target.z - t.z) * pull, config.maxSpeed)
    local forceX, forceZ = limited((wantX - v.x) * 4, (wantZ - v.z) * 4, config.maxForce)
    v.x, v.z = v.x + forceX * dt, v.z + forceZ * dt
    t.x, t.z = t.x + v.x * dt, t.z + v.z * dt
  end,
  value = function(t, v)
    return t.x + t.z + length(v.x, v.z)
  end,
}
