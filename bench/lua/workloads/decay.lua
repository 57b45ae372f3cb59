-- About one entity in 2,000 is destroyed in each tick.
return {
  components = { fuel = { amount = 0 }, burner = { rate = 0, heat = 0 } },
  query = { "fuel", "burner" },
  create = function(i)
    return { fuel = { amount = ((i - 1) * 7 % 2000 + 0.5) / 40 }, burner = { rate = 1.5, heat = 0.5 } }
  end,
  each = function(e, fuel, burner, dt)
    fuel.amount = fuel.amount - burner.rate * dt
    burner.heat = burner.heat * 0.99 + dt
    if fuel.amount <= 0 then
      e:destroy()
    end
  end,
  value = function(fuel, burner)
    return fuel.amount + burner.heat
  end,
}
