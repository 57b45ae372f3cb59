registerComponent("food", { fields = { energy = 5 } })

registerEntityBluePrint("Cheese", {
  food = {},
  transform = { scale = { 0.7, 0.35, 0.7 } },
  collision = { mesh = "cylinder", mass = 0.2, bounciness = 0.4 },
  render = { mesh = "cylinder", color = "gold" },
  lifetime = { seconds = 30 },
})
