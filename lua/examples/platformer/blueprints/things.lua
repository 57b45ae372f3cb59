-- What the hero can touch.
registerComponent("coin")
registerComponent("key")
registerComponent("spin", { fields = { degrees = 160 } })
registerComponent("patrol", { fields = { from = 0, to = 0, speed = 1.6 }, requires = { "velocity" } })
registerComponent("command", { fields = { name = "" } })

---A collider that only the hero sets off.
---@param touched fun(self: Entity, hero: Entity)
---@param body? string
---@return table
local function trigger(touched, body)
  return {
    body = body or "static",
    sensor = true,
    collidesWith = "hero",
    sig_collision = function(self, heroId) touched(self, getEntity(heroId)) end,
  }
end

---Leaves only the look of a thing, which changes for a moment and goes.
---@param self Entity
---@param change table
local function vanish(self, change)
  for _, name in ipairs({ "coin", "key", "patrol", "velocity", "collision" }) do self:remove(name) end
  self:add("lifetime", { seconds = 0.4 })
  tween(self.transform, change, 0.4, "outCubic")
  tween(self:children()[1].render, { opacity = 0 }, 0.4, "inQuad")
end

registerEntityBlueprint("Coin", {
  coin = {},
  transform = { scale = 0.8 },
  -- Only the look turns, since physics has to follow a collider that does.
  children = { { spin = {}, render = { mesh = "assets/coin.glb" } } },
  collision = trigger(function(self)
    playSound("assets/coin.wav", { pitch = 0.95 + math.random() * 0.1 })
    vanish(self, { y = self.transform.y + 1.5 })
  end),
})

registerEntityBlueprint("Key", {
  key = {},
  transform = { y = 1, scale = 1.3 },
  children = { { spin = { degrees = 90 }, render = { mesh = "assets/key.glb" } } },
  light = { color = "gold", range = 4, intensity = 0.5 },
  collision = trigger(function(self)
    playSound("assets/chime.wav")
    for _, door in query("door"):each() do door:unlock() end
    vanish(self, { scale = 3 })
  end),
})

registerEntityBlueprint("Mushroom", {
  transform = { y = 0.4, scale = { 1.3, 0.8, 1.3 } },
  render = { mesh = "assets/mushroom.glb" },
  collision = trigger(function(self, hero)
    playSound("assets/bounce.wav")
    hero.hero.sinceGround = 1
    hero.character:jump(17)
    self.transform.scale = { 1.6, 0.4, 1.6 }
    tween(self.transform, { scale = { 1.3, 0.8, 1.3 } }, 0.5, "outBounce")
  end),
})

registerEntityBlueprint("Beetle", {
  patrol = {},
  transform = { y = 0.35, scale = 0.8 },
  children = {
    { transform = { y = -0.44, scale = 1.25 }, render = { mesh = "assets/beetle.glb" }, animation = { clip = "walk" } },
  },
  collision = trigger(function(self, hero)
    if hero.transform.y < self.transform.y + 0.6 then return hero.hero:goBack() end
    playSound("assets/thud.wav")
    hero.character:jump(9)
    vanish(self, { y = self.transform.y - 0.3, scale = { 1.2, 0.05, 1.2 } })
  end, "kinematic"),
})

---A pole with a banner, in a sensor as wide as an island.
---@param color string
---@param touched fun(self: Entity, hero: Entity)
---@return table
local function flag(color, touched)
  return {
    transform = { y = 2, scale = { 1, 4, 8 } },
    collision = trigger(touched),
    children = {
      { transform = { y = 0.03, x = 0.5, scale = { 0.9, 0.14, 0.006 } }, render = { color = color } },
      { transform = { y = -0.5, scale = { 1, 1 / 4, 1 / 8 } }, render = { mesh = "assets/flag.glb" } },
    },
  }
end

registerEntityBlueprint("Checkpoint", flag("white", function(self, hero)
  playSound("assets/chime.wav", { pitch = 0.75 })
  hero.hero.checkpoint = self.transform.position + vec3(0, -1, 0.8)
  tween(self:children()[1].render, { color = "#3d9a50" }, 0.5)
  self:remove("collision")
end))

registerEntityBlueprint("Goal", flag("#f0508a", function(self)
  self:remove("collision")
  event("finished"):emit()
end))

registerEntityBlueprint("Button", {
  command = {},
  ui = { button = true, sig_pressed = function(self) event("command"):emit(self.command.name) end },
})

registerSystem("spin", {
  query = { "spin", "transform" },
  each = function(_, spin, transform) transform.rotation = vec3(0, world.time * spin.degrees, 0) end,
})

registerSystem("patrol", {
  query = { "patrol", "transform", "velocity" },
  each = function(_, patrol, transform, velocity)
    if transform.x >= patrol.to then velocity.x = -patrol.speed end
    if transform.x <= patrol.from or velocity.x == 0 then velocity.x = patrol.speed end
    transform.rotation = vec3(0, velocity.x > 0 and 90 or -90, 0)
  end,
})
