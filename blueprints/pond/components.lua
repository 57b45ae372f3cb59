-- All of the game's state is in these fields, so a save holds the whole game.

registerComponent("pond", {
  fields = {
    radius = 16,
    goal = field.integer(6), -- the size of colony that wins
    compounds = field.integer(0), -- how many of each the pond keeps in stock
    grazers = field.integer(0),
    hunters = field.integer(0),
    outcome = field.enum({ "open", "won", "lost" }),
  },
})

registerComponent("compound", { fields = { energy = 0, healing = 0 } })

registerComponent("swimmer", {
  fields = {
    speed = field.number(3, { min = 0 }),
    agility = field.number(4, { min = 0 }), -- how quickly it gets up to speed
    heading = vec3(0, 0, 0), -- where it wants to go: a direction, or zero to drift
  },
  requires = { "velocity" },
})

-- What a creature does when nobody steers it. `seeks` and `fears` each name a component.
registerComponent("instinct", {
  fields = { seeks = "", fears = "", sight = 6, caution = 3.5, nextThought = 0 },
  requires = { "swimmer" },
})

registerComponent("microbe", {
  fields = {
    size = field.number(1, { min = 0.1 }),
    energy = field.number(30, { min = 0 }),
    dividesAt = field.number(100, { min = 1 }),
    appetite = 1, -- the energy that it burns in a second
    dashCost = 6,
    dashSpeed = 11,
  },
  signals = { "sig_divided" },
  requires = { "swimmer", "health" },
  methods = {
    ---@param food Entity
    absorb = function(self, food)
      self.energy = math.min(self.energy + food.compound.energy, self.dividesAt)
      self.entity.health:heal(food.compound.healing)
      food:destroy()
      if self.energy >= self.dividesAt and self.entity:has("fertile") then self:divide() end
    end,

    ---@return Entity daughter
    divide = function(self)
      local mother = self.entity
      local yaw = math.rad(mother.transform.rotation.y)
      local side = vec3(math.cos(yaw), 0, -math.sin(yaw))
      self.energy = self.energy / 4
      local daughter = spawnEntity(mother:has("colonist") and "Daughter" or mother.blueprint, {
        transform = { position = mother.transform.position + side * self.size },
        velocity = { x = side.x * 5, z = side.z * 5 },
      })
      self.sig_divided:emit(daughter)
      return daughter
    end,

    dash = function(self)
      if self.energy < self.dashCost then return end
      self.energy = self.energy - self.dashCost
      local yaw = math.rad(self.entity.transform.rotation.y)
      self.entity:set("velocity", { x = math.sin(yaw) * self.dashSpeed, z = math.cos(yaw) * self.dashSpeed })
    end,
  },
})

registerComponent("predator", {
  fields = { bite = 35, rest = 2, hungryAt = 0 }, -- it rests for so many seconds after a bite
  requires = { "instinct" },
})

registerComponent("flagellum", { fields = { reach = 0.1, lag = 0 } })

registerComponent("colonist") -- counts towards the goal
registerComponent("fertile") -- divides when it is full
registerComponent("piloted") -- the cell that the keys steer
registerComponent("grazer")
