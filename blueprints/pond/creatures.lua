-- Run the pond with --watch, change a number or a colour here, and save: the living creatures take it.
local parts = require("pond.parts")

registerEntityBluePrint("Swimmer", {
  render = { mesh = "sphere" },
  collision = { mesh = "cylinder", gravityScale = 0, lockRotation = true, friction = 0, bounciness = 0.4 },
  swimmer = {},
})

registerEntityBluePrint("Microbe", {
  extends = "Swimmer",
  microbe = {},
  instinct = { seeks = "compound", fears = "predator" },
  health = {
    max = 70,
    ---@param self Entity
    sig_died = function(self)
      spawnEntity("Glucose", { transform = { x = self.transform.x, z = self.transform.z } })
      self:destroyLater()
    end,
  },
})

registerEntityBluePrint("Daughter", {
  extends = "Microbe",
  colonist = true,
  render = { color = "#4fc98a" },
  swimmer = { speed = 3.2 },
  children = parts.cell("#1f7a52", "#9be8bd"),
})

registerEntityBluePrint("Founder", {
  extends = "Daughter",
  piloted = true,
  fertile = true,
  render = { color = "#b4f556" },
  swimmer = { speed = 5 },
  microbe = { size = 1.25 },
  health = { max = 100 },
})

registerEntityBluePrint("Grazer", {
  extends = "Microbe",
  grazer = true,
  render = { color = "#6db8ff" },
  swimmer = { speed = 2.2 },
  microbe = { size = 0.8 },
  health = { max = 30 },
  children = parts.cell("#2b5fb0", "#b9dcff"),
})

registerEntityBluePrint("Hunter", {
  extends = "Swimmer",
  transform = { scale = { 1.8, 0.9, 1.9 } },
  render = { color = "#f2364a" },
  swimmer = { speed = 3.4, agility = 1.6 },
  predator = { bite = 35, rest = 2 },
  instinct = { seeks = "microbe", sight = 7 },
  collision = {
    mass = 4,
    ---@param self Entity
    ---@param otherId EntityId
    sig_collision = function(self, otherId)
      local prey = getEntity(otherId)
      if not (prey and prey:has("microbe")) then return end
      -- Pushed away, it can be touched, and so bitten, again.
      prey.collision:applyImpulse((prey.transform.position - self.transform.position):normalized() * 7)
      if world.time < self.predator.hungryAt then return end
      self.predator.hungryAt = world.time + self.predator.rest
      prey.health:damage(self.predator.bite)
    end,
  },
  children = parts.spines("#ff9aa8"),
})
