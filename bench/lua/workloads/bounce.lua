local GRAVITY, BOUNCINESS = 9.81, 0.9

return {
  components = { motion = { x = 0, y = 0 } },
  query = { "transform", "motion" },
  create = function(i)
    return { transform = { x = i * 0.5, y = i % 97 * 0.05 }, motion = { x = 0.5, y = i % 11 - 5.5 } }
  end,
  each = function(_, t, v, dt)
    v.y = v.y - GRAVITY * dt
    t.x = t.x + v.x * dt
    t.y = t.y + v.y * dt
    if t.y < 0 then
      t.y = -t.y
      v.y = -v.y * BOUNCINESS
    end
  end,
  value = function(t, v)
    return t.y + math.abs(v.y)
  end,
}
