registerComponent("lift", {
  fields = { from = vec3(0, 0, 0), to = vec3(0, 0, 0), seconds = 5, clock = 0 },
  methods = {
    positionIn = function(lift, seconds)
      return lift.from:lerp(lift.to, (1 - math.cos(2 * math.pi * (lift.clock + seconds) / lift.seconds)) / 2)
    end,
  },
})

registerEntityBlueprint("Island", { collision = { body = "static" }, render = { mesh = "assets/island.glb" } })
registerEntityBlueprint("Stone", { collision = { body = "static" }, render = { color = "#cfc6b8" } })
registerEntityBlueprint("Tree", { render = { mesh = "assets/tree.glb" } })
registerEntityBlueprint("Cloud", { render = { mesh = "assets/cloud.glb" } })

registerEntityBlueprint("Raft", {
  lift = {},
  transform = { scale = { 2.6, 0.4, 2.6 } },
  collision = { body = "kinematic" },
  render = { mesh = "assets/raft.glb" },
})

registerEntityBlueprint("Turntable", {
  spin = {},
  transform = { scale = { 5, 0.4, 5 } },
  collision = { body = "kinematic", mesh = "cylinder" },
  render = { mesh = "cylinder", color = "#e9a93c" },
  children = {
    { transform = { y = 0.05, scale = { 0.96, 1, 0.12 } }, render = { color = "#fff4e0" } },
    { transform = { y = 0.06, scale = { 0.12, 1, 0.96 } }, render = { color = "#fff4e0" } },
  },
})

-- A kinematic body travels to where it is put, and carries whoever stands on it.
registerSystem("lift", {
  query = { "lift", "transform" },
  each = function(_, lift, transform, dt)
    lift.clock = lift.clock + dt
    transform.position = lift:positionIn(0)
  end,
})

-- It is static until the key is found. Then it is a body on a hinge, which the hero pushes open.
registerComponent("door", {
  methods = {
    unlock = function(door)
      door.entity:remove("label")
      door.entity:set("collision", { body = "dynamic" })
      door.entity:add("joint", { kind = "hinge", anchor = { 0, 0, -0.5 }, axis = { 0, 1, 0 }, min = -100, max = 100 })
    end,
  },
})

registerEntityBlueprint("Door", {
  door = {},
  transform = { y = 1.3, scale = { 0.16, 2.4, 1.7 } },
  collision = { body = "static", mass = 8, angularDamping = 3, collidesWith = "hero" },
  render = { mesh = "assets/door.glb" },
  label = { text = "Locked", offset = { 0, 2.2, 0 } },
})
