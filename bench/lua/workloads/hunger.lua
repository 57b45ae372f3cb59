-- Calls a component's methods and a plain object's, counts by a built key, and keeps a list of what happened.
local Species = {}
Species.__index = Species

function Species:appetite(level)
  return self.greed * (1 + level / 100)
end

local SPECIES = {
  rat = setmetatable({ greed = 90.5 }, Species),
  bat = setmetatable({ greed = 60.5 }, Species),
  cat = setmetatable({ greed = 30.5 }, Species),
}
local KINDS = { "rat", "bat", "cat" }

local counts, meals

return {
  components = { animal = { kind = "rat", rank = 0 }, belly = { level = 0 } },
  methods = {
    belly = {
      mood = function(self)
        return self.level > 50 and "hungry" or "fed"
      end,
      grow = function(self, amount)
        self.level = self.level + amount
        return self.level >= 100
      end,
    },
  },
  query = { "animal", "belly" },
  create = function(i)
    return { animal = { kind = KINDS[i % 3 + 1], rank = 0 }, belly = { level = i % 100 + 0.5 } }
  end,
  before = function()
    counts, meals = {}, {}
  end,
  each = function(e, animal, belly, dt)
    if belly:grow(SPECIES[animal.kind]:appetite(belly.level) * dt) then
      meals[#meals + 1] = { eater = e, size = belly.level }
      belly.level = 0
    end
    local key = belly:mood() .. " " .. animal.kind
    counts[key] = (counts[key] or 0) + 1
    animal.rank = counts[key] + #meals
  end,
  value = function(animal, belly)
    return animal.rank + belly.level
  end,
}
