local grid = require("grid")

local scenery = {
  { sound = { file = "assets/music.wav", loop = true, volume = 0.35 } },
  { transform = { y = -0.56, scale = { 16.4, 1, 11.4 } }, render = { color = "#4d8a45" } },
  { transform = { y = -1.4, scale = { 16.2, 1, 11.2 } }, render = { color = "#7a4f2c" } },
  { transform = { position = grid.BURROW }, render = { mesh = "assets/burrow.glb" } },
  { transform = { position = grid.KEEP }, render = { mesh = "assets/keep.glb" } },
  { transform = { position = grid.KEEP + vec3(-1, 1, 0) }, light = { color = "orange", range = 3, intensity = 0.6 } },
}

local function add(x, z, scale, render)
  scenery[#scenery + 1] = { transform = { position = { x, -0.1, z }, scale = scale }, render = render }
end

local function plant(x, z)
  add(x, z, 0.5 + 0.12 * math.sin(x * 5 + z * 3), { mesh = "assets/tree.glb" })
end

for x = -grid.HALF_WIDTH, grid.HALF_WIDTH do
  for z = -grid.HALF_DEPTH, grid.HALF_DEPTH do
    local color = (x + z) % 2 == 0 and "#86c45e" or "#7aba54"
    add(x, z, { 1, 0.2, 1 }, { color = color })
  end
end
for x = -7.4, 7.5, 1.23 do plant(x, -5.1) end
for z = -3.8, 5, 1.4 do
  plant(-7.4, z)
  plant(7.4, z)
end

registerEntityBlueprint("Board", { transform = {}, children = scenery })

registerEntityBlueprint("Rock", { obstacle = {}, render = { mesh = "assets/rock.glb" } })

registerEntityBlueprint("Dot", {
  dot = {},
  transform = { scale = { 0.2, 0.04, 0.2 } },
  render = { mesh = "cylinder", color = "#fff7d6", opacity = 0.8 },
})

-- The pointer passes through what is not opaque, so the preview never gets in its own way.
registerEntityBlueprint("Preview", {
  enabled = false,
  transform = { y = -1 },
  label = { color = "#ffe08a", offset = { 0, 1.4, 0 } },
  children = {
    { render = { opacity = 0.6, visible = false } },
    { render = { mesh = "cylinder", opacity = 0.25 } },
  },
})

registerEntityBlueprint("Button", {
  command = {},
  ui = { button = true, sig_pressed = function(self) event("command"):emit(self.command.name) end },
})
