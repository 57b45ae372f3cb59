-- Units are metres, seconds and kilograms, and Y is up.

registerEntityBluePrint("Block", {
  collision = { body = "static" },
  render = { color = "#b08968" },
})

registerEntityBluePrint("Arena", {
  transform = {},
  children = {
    { extends = "Block", transform = { y = -0.25, scale = { 18, 0.5, 18 } }, render = { color = "#6a994e" } },
    { extends = "Block", transform = { position = { 0, 0.5, -9.25 }, scale = { 19, 2, 0.5 } } },
    { extends = "Block", transform = { position = { 0, 0.5, 9.25 }, scale = { 19, 2, 0.5 } } },
    { extends = "Block", transform = { position = { -9.25, 0.5, 0 }, scale = { 0.5, 2, 18 } } },
    { extends = "Block", transform = { position = { 9.25, 0.5, 0 }, scale = { 0.5, 2, 18 } } },
    -- The player walks up the first, and must jump onto the second.
    { extends = "Block", transform = { position = { -7, 0.125, 6.5 }, scale = { 3, 0.25, 4 } } },
    { extends = "Block", transform = { position = { -7.5, 0.5, 7.5 }, scale = { 1.5, 1, 1.5 } } },
  },
})
