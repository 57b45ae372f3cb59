registerComponent("player", {
  fields = { speed = 6, jump = 5, eaten = field.integer(0) },
  signals = { "sig_ate" },
  requires = { "character" },
})

registerEntityBluePrint("Player", {
  -- Change these and save while the game runs with --watch.
  player = { speed = 6, jump = 5 },
  transform = { scale = { 0.7, 1.2, 0.7 } },
  render = { mesh = "capsule", color = "dodgerblue" },
  collision = {
    mesh = "capsule",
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
  query = { "player", "character" },
  each = function(_, player, character)
    character.walk = vec3(axis("left", "right"), 0, axis("up", "down")):normalized() * player.speed
    if input:isDown("space") and character.grounded then character:jump(player.jump) end
  end,
})
