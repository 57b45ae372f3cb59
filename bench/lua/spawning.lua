-- Three ways to spawn the same entity. Each runs when the host emits its event.
registerEntityBluePrint("Rat", { transform = { y = 1 }, velocity = { x = 2 }, health = { max = 20 } })

event("spawn-blueprint"):connect(function(count)
  for _ = 1, count do
    spawnEntity("Rat")
  end
end)

event("spawn-overrides"):connect(function(count)
  for i = 1, count do
    spawnEntity("Rat", { transform = { x = i } })
  end
end)

event("spawn-table"):connect(function(count)
  for i = 1, count do
    spawnEntity({ transform = { x = i, y = 1 }, velocity = { x = 2 }, health = { max = 20 } })
  end
end)
