---@param count integer
local function swarmOf(count)
  arg[1] = tostring(count) -- luacheck: globals arg
  require("swarm")
  wait()
end

test("the first argument is the number of moths", function()
  swarmOf(25)
  expect.equal(query("moth"):count(), 25)
end)

test("moths in peace stay in the braid, and fly round it", function()
  swarmOf(20)
  getEntity("bat"):destroy()
  local first = query("moth"):first().transform
  local start = first.position
  wait(3)
  expect.above(first.position:distance(start), 4)
  for _, transform in query({ "transform", with = { "moth" } }):each() do
    expect.near(vec3(transform.x, 0, transform.z):length(), 20, 8)
  end
end)

test("a moth darts away from the bat", function()
  swarmOf(1)
  local moth, bat = query("moth"):first(), getEntity("bat")
  bat.transform.position = moth.transform.position - vec3(0, 1, 0)
  bat:set("bat", { speed = 0 })
  wait(0.2)
  expect.above(moth.velocity.y, 5)
end)
