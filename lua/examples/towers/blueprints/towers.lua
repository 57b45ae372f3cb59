local grid = require("grid")

registerComponent("tower", {
  fields = {
    price = field.integer(0), -- all that it has cost, which is also the price of the next level
    level = field.integer(1),
    range = 2.5,
    damage = 0,
    reload = 1,
    waiting = 0,
    shot = "",
  },
  requires = { "obstacle" },
  methods = {
    upgrade = function(tower)
      local e = tower.entity
      tower.price, tower.level = tower.price * 2, tower.level + 1
      tower.damage, tower.range = tower.damage * 2.1, tower.range + 0.3
      e:set("label", { text = ("★"):rep(tower.level - 1), color = "#ffc93c", offset = { 0, 0, 0.75 } })
      tween(e.transform, { scale = { 1, 0.8 + 0.2 * tower.level, 1 } }, 0.4, "outBack")
    end,
  },
})

registerComponent("shot", {
  fields = { target = field.entity(), damage = 0, speed = 12, splash = 0, chill = 0, sound = "" },
})

registerEntityBlueprint("Archer", {
  tower = { price = 20, damage = 6, reload = 0.6, shot = "Arrow" },
  render = { mesh = "assets/archer.glb" },
})
registerEntityBlueprint("Cannon", {
  tower = { price = 45, damage = 16, reload = 1.6, range = 2.2, shot = "Ball" },
  render = { mesh = "assets/cannon.glb" },
})
registerEntityBlueprint("Frost", {
  tower = { price = 35, damage = 2, reload = 1, range = 2, shot = "Flake" },
  render = { mesh = "assets/frost.glb" },
})

registerEntityBlueprint("Arrow", {
  shot = { sound = "assets/arrow.wav" },
  transform = { scale = { 0.06, 0.06, 0.4 } },
  render = { color = "#fff4e0" },
})
registerEntityBlueprint("Ball", {
  shot = { speed = 7, splash = 1.1, sound = "assets/boom.wav" },
  transform = { scale = 0.24 },
  render = { mesh = "sphere", color = "#232838" },
})
registerEntityBlueprint("Flake", {
  shot = { speed = 8, splash = 0.9, chill = 1.6, sound = "assets/frost.wav" },
  transform = { scale = 0.18 },
  render = { mesh = "sphere", color = "#7fdcff" },
})
registerEntityBlueprint("Blast", {
  transform = { scale = 0.3 },
  render = { mesh = "sphere", opacity = 0.7 },
  lifetime = { seconds = 0.3 },
})

local creeps = query("creep")

registerSystem("shoot", {
  query = { "tower", "transform" },
  each = function(_, tower, transform, dt)
    tower.waiting = tower.waiting - dt
    if tower.waiting > 0 then return end
    -- The beetle that is nearest to the keep is the one to stop.
    local target, least = nil, math.huge
    for _, e in ipairs(creeps:near(transform.position, tower.range)) do
      local left = grid.distances()[grid.key(e.creep.goal)]
      if left < least then target, least = e, left end
    end
    tower.waiting = target and tower.reload or 0.1
    if not target then return end
    transform:lookAt(target)
    local muzzle = transform.position + vec3(0, 0.85, 0)
    spawnEntity(tower.shot, { transform = { position = muzzle }, shot = { target = target, damage = tower.damage } })
  end,
})

---@param shot ShotComponent
---@param at vec3
local function hit(shot, at)
  playSound(shot.sound, { at = at, volume = 0.5 })
  if shot.splash > 0 then
    local color = shot.chill > 0 and "#7fdcff" or "#ffa040"
    local blast = spawnEntity("Blast", { transform = { position = at }, render = { color = color } })
    tween(blast.transform, { scale = shot.splash * 2 }, 0.3, "outCubic")
    tween(blast.render, { opacity = 0 }, 0.3)
  end
  for _, e in ipairs(shot.splash > 0 and creeps:near(at, shot.splash) or { shot.target }) do
    e.creep.chilled = math.max(e.creep.chilled, shot.chill)
    e.health:damage(shot.damage)
  end
end

registerSystem("fly", {
  query = { "shot", "transform" },
  each = function(e, shot, transform, dt)
    if not shot.target then return e:destroy() end
    local goal = shot.target.transform.position + vec3(0, 0.2, 0)
    local way = goal - transform.position
    transform:lookAt(goal)
    if way:length() > shot.speed * dt then return transform:translate(way:normalized() * shot.speed * dt) end
    hit(shot, goal)
    e:destroy()
  end,
})
