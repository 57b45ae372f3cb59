local CENTRE, PULL = vec3(10, 5, 10), 6.5

return {
  components = { orbit = { velocity = vec3(0, 0, 0) } },
  query = { "transform", "orbit" },
  create = function(i)
    return {
      transform = { position = vec3(i % 101 + 0.5, i % 13 + 0.5, i % 53 + 0.5) },
      orbit = { velocity = vec3(0.5, 1.5, i % 3 + 0.5) },
    }
  end,
  each = function(_, t, orbit, dt)
    local inward = (CENTRE - t.position):normalized()
    orbit.velocity = orbit.velocity + inward * (PULL * dt)
    t.position = t.position + orbit.velocity * dt
  end,
  value = function(t, orbit)
    return t.position:length() + orbit.velocity:length()
  end,
}
