---The whole game, in a pond with nothing in it but the player's cell, which waits for the keys.
---@return Entity cell
local function emptyPond()
  require("pond")
  getEntity("pond"):set("pond", { compounds = 0, grazers = 0, hunters = 0 })
  input:press("shift")
  return getEntity("founder")
end

---@param blueprint string
---@param x number
---@return Entity
local function put(blueprint, x)
  return spawnEntity(blueprint, { transform = { x = x } })
end

test("the keys steer the cell, and the bank stops it", function()
  local cell = emptyPond()
  input:press("right")
  wait(1)
  expect.near(cell.velocity.x, cell.swimmer.speed, 0.2)
  wait(5)
  expect.near(cell.transform.x, getEntity("pond").pond.radius - 1, 0.5)
end)

test("a dash costs energy", function()
  local cell = emptyPond()
  local energy = cell.microbe.energy
  input:press("space")
  expect.equal(cell.microbe.energy, energy - cell.microbe.dashCost)
  wait(0.1)
  expect.above(cell.velocity.z, cell.swimmer.speed)
end)

test("glucose feeds, and phosphate heals", function()
  local cell = emptyPond()
  cell:set("microbe", { energy = 0, appetite = 0 })
  cell.health.current = 50
  put("Glucose", 0).sig_destroyed:wait()
  expect.equal(cell.microbe.energy, getEntityBluePrint("Glucose").compound.energy)
  put("Phosphate", 0).sig_destroyed:wait()
  expect.above(cell.health.current, 70)
end)

test("a full cell divides, and a big enough colony wins", function()
  local cell = emptyPond()
  getEntity("pond").pond.goal = 2
  cell.microbe.energy = cell.microbe.dividesAt - 1
  put("Glucose", 0)
  local daughter = cell.microbe.sig_divided:wait()
  expect.equal(daughter.blueprint, "Daughter")
  expect.equal(#daughter:children(), #cell:children())
  wait(0.1)
  expect.equal(getEntity("pond").pond.outcome, "won")
end)

test("a hunter chases a cell, bites it once, and rests", function()
  local cell = emptyPond()
  local hunter = put("Hunter", 5)
  expect.equal(cell.health.sig_damaged:wait(), hunter.predator.bite)
  expect.equal(cell.health.sig_damaged:wait(hunter.predator.rest - 0.1), nil)
end)

test("a grazer flees from a hunter, even with food that way", function()
  emptyPond()
  put("Hunter", 5).swimmer.speed = 0
  put("Glucose", 6)
  local grazer = put("Grazer", 7.5)
  wait(0.4)
  expect.above(grazer.transform.x, 7.7)
end)

test("a daughter takes over from a dead cell, and the game is lost with the last one", function()
  local cell = emptyPond()
  local daughter = put("Daughter", 5)
  cell.health:damage(1000)
  wait(0.1)
  assert(daughter:has("piloted") and not daughter:has("instinct"))

  daughter.health:damage(1000)
  wait(0.1)
  expect.equal(getEntity("pond").pond.outcome, "lost")

  input:press("r")
  expect.equal(getEntity("pond").pond.outcome, "open")
  expect.equal(query("colonist"):count(), 1)
end)

test("K keeps the game, and after L it plays on from there", function()
  emptyPond().microbe.energy = 99
  input:press("k")
  input:press("r")
  input:press("l")
  expect.equal(getEntity("founder").microbe.energy, 99)
  put("Glucose", 0)
  wait(0.1)
  expect.equal(query("colonist"):count(), 2)
end)

test("the pond keeps itself stocked", function()
  require("pond")
  wait(2)
  local pond = getEntity("pond").pond
  expect.equal(query("predator"):count(), pond.hunters)
  expect.near(query("compound"):count(), pond.compounds, 3)
end)
