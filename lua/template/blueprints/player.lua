registerComponent("player", {
  fields = { speed = 6, jump = 5, eaten = field.integer(0) },
  signals = { "sig_ate" },
  requires = { "velocity" },
})

registerEntityBluePrint("Player", {
  -- Change these and save while the game runs with --watch.
  player = { speed = 6, jump = 5 },
  render = { mesh = "sphere", color = "dodgerblue" },
  collision = {
    mesh = "sphere",
    sig_collision = function(self, otherId)
      local other = getEntity(otherId)
      if other and other:has("food") then
        other:destroy()
        self.player.eaten = self.player.eaten + 1
        self.player.sig_ate:emit(self.player.eaten)
      end
    end,
  },
})

---@param less Key
---@param more Key
---@return integer direction -1, 0 or 1
local function axis(less, more)
  return (input:isDown(more) and 1 or 0) - (input:isDown(less) and 1 or 0)
end

registerSystem("steer", {
  query = { "player", "transform", "velocity" },
  each = function(_, player, transform, velocity)
    velocity.x = axis("left", "right") * player.speed
    velocity.z = axis("up", "down") * player.speed
    if input:isDown("space") and transform.y < 0.55 then velocity.y = player.jump end
  end,
})
