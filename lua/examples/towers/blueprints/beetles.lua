local grid = require("grid")

registerComponent("creep", {
  fields = { speed = 1.3, bounty = field.integer(3), bite = 1, goal = vec3(0, 0, 0), chilled = 0 },
  requires = { "health" },
})

registerEntityBlueprint("Prize", {
  label = { color = "#ffc93c", offset = { 0, 0.5, 0 } },
  velocity = { y = 1.2 },
  lifetime = { seconds = 0.7 },
})

registerEntityBlueprint("Beetle", {
  creep = {},
  transform = { scale = 0.55 },
  render = { mesh = "assets/beetle.glb", color = "#e2474b" },
  animation = { clip = "walk" },
  health = {
    max = 24,
    sig_died = function(self)
      local game, position = getEntity("game").game, self.transform.position
      game.gold = game.gold + self.creep.bounty
      spawnEntity("Prize", { transform = { position = position }, label = { text = "+" .. self.creep.bounty } })
      playSound("assets/coin.wav", { at = position, volume = 0.35, pitch = 0.9 + math.random() * 0.3 })
      self:destroy()
    end,
  },
})

registerEntityBlueprint("Runner", {
  extends = "Beetle",
  creep = { speed = 2.4, bounty = 2 },
  transform = { scale = 0.42 },
  render = { color = "#ffc93c" },
  health = { max = 14 },
})

registerEntityBlueprint("Brute", {
  extends = "Beetle",
  creep = { speed = 0.9, bounty = 8, bite = 2 },
  transform = { scale = 0.75 },
  render = { color = "#5a6fe0" },
  health = { max = 80 },
})

registerEntityBlueprint("Queen", {
  extends = "Beetle",
  creep = { speed = 0.7, bounty = 40, bite = 8 },
  transform = { scale = 1 },
  render = { color = "#c45ae0" },
  label = { text = "Queen" },
  health = {
    max = 300,
    sig_damaged = function(self) self.label.text = ("Queen %d"):format(math.ceil(self.health.current)) end,
  },
})

registerSystem("crawl", {
  query = { "creep", "transform", "animation" },
  each = function(e, creep, transform, animation, dt)
    creep.chilled = math.max(creep.chilled - dt, 0)
    animation.speed = creep.speed * (creep.chilled > 0 and 0.5 or 1)
    local way, stride = creep.goal - transform.position, animation.speed * dt
    if way:length() > stride then return transform:translate(way:normalized() * stride) end
    transform.position = creep.goal
    local onward = grid.stepFrom(creep.goal, grid.distances())
    if onward then
      creep.goal = onward
      transform:lookAt(onward)
    else
      playSound("assets/alarm.wav", { volume = 0.5 })
      getEntity("game").health:damage(creep.bite)
      e:destroy()
    end
  end,
})
