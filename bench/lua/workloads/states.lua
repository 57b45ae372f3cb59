local STATES = { "idle", "walking", "resting" }
local WORTH = { idle = 1, walking = 10, resting = 100 }

return {
  components = { brain = { state = "idle", timer = 0, energy = 0 } },
  words = STATES,
  query = { "transform", "brain" },
  create = function(i)
    return {
      transform = { x = 0.5 },
      brain = { state = STATES[i % 3 + 1], timer = i % 41 * 0.013, energy = i % 29 * 0.17 },
    }
  end,
  each = function(_, t, brain, dt)
    if brain.state == "idle" then
      brain.timer = brain.timer - dt
      if brain.timer <= 0 then
        brain.state = "walking"
      end
    elseif brain.state == "walking" then
      t.x = t.x + 1.5 * dt
      brain.energy = brain.energy - 10 * dt
      if brain.energy <= 0 then
        brain.state = "resting"
      end
    else
      brain.energy = brain.energy + 20 * dt
      if brain.energy >= 5 then
        brain.state, brain.timer = "idle", 0.5
      end
    end
  end,
  value = function(t, brain)
    return t.x + brain.energy + WORTH[brain.state]
  end,
}
