return {
  components = { motion = { x = 0, y = 0, z = 0 } },
  query = { "transform", "motion" },
  create = function(i)
    return { transform = { x = i * 0.5, y = 1.5, z = 0.25 }, motion = { x = 1.5, y = i % 7 * 0.5, z = 0.5 } }
  end,
  each = function(_, t, v, dt)
    t.x = t.x + v.x * dt
    t.y = t.y + v.y * dt
    t.z = t.z + v.z * dt
  end,
  value = function(t)
    return t.x + t.y + t.z
  end,
}
