local grid = require("grid")

-- Each wave: how many of each kind, in a random order.
local WAVES = {
  { Beetle = 6 },
  { Beetle = 10 },
  { Beetle = 6, Runner = 6 },
  { Beetle = 10, Brute = 2 },
  { Runner = 18 },
  { Beetle = 10, Queen = 1 },
  { Beetle = 12, Runner = 8, Brute = 3 },
  { Brute = 9 },
  { Beetle = 14, Runner = 16 },
  { Runner = 10, Brute = 8, Queen = 1 },
  { Beetle = 20, Brute = 10 },
  { Beetle = 10, Runner = 14, Brute = 6, Queen = 2 },
}
local REST_SECONDS, SPAWN_SECONDS = 8, 0.7

registerComponent("game", {
  fields = {
    gold = field.integer(100),
    growth = 1.15, -- how much tougher each wave's beetles are than the last's
    wave = field.integer(0),
    coming = {}, -- the beetles of this wave that are still in the burrow
    tool = "Archer",
    over = false,
  },
  methods = {
    lastWave = function() return #WAVES end,
    isResting = function(game) return not game.over and game.wave < #WAVES and #game.coming == 0 end,
    startWave = function(game)
      if not game:isResting() then return end
      game.wave = game.wave + 1
      for kind, count in pairs(WAVES[game.wave]) do
        for _ = 1, count do table.insert(game.coming, math.random(#game.coming + 1), kind) end
      end
      game.entity:cancelTimer("rest")
      game.entity:setTimer("spawn", SPAWN_SECONDS, true)
      playSound("assets/horn.wav")
    end,
    finish = function(game, won)
      if game.over then return end
      game.over = true
      event("over"):emit(won, game.wave)
    end,
  },
})

local timers = {}

function timers.rest(self) self.game:startWave() end

-- It goes on firing after the last beetle is out, until the board is clear.
function timers.spawn(self)
  local game = self.game
  local kind = table.remove(game.coming)
  if kind then
    local max = getEntityBlueprint(kind).health.max * game.growth ^ (game.wave - 1)
    local start = grid.BURROW
    spawnEntity(kind, { transform = { position = start }, creep = { goal = start }, health = { max = max } })
  elseif query("creep"):count() == 0 then
    self:cancelTimer("spawn")
    game.gold = game.gold + 10 + 2 * game.wave
    if game.wave == #WAVES then game:finish(true) else self:setTimer("rest", REST_SECONDS) end
  end
end

registerEntityBlueprint("Game", {
  game = {},
  health = { max = 20, sig_died = function(self) self.game:finish(false) end },
  sig_timer = function(self, name) timers[name](self) end,
})
