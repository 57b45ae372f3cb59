-- 100,000 moths fly in a braid, and scatter before a bat. Click to send the bat somewhere.
--   ecs-run lua/examples/swarm.lua --view [-- MOTHS]
--   ecs-run lua/examples/swarm.lua --seconds 5 --profile
-- Its blueprints and systems are in blueprints/swarm.

local KINDS = { "EmberMoth", "GoldMoth", "JadeMoth", "AzureMoth", "VioletMoth" }

local count = math.tointeger(tonumber(arg[1] or 100000))
if not count or count < 0 then error(("the number of moths must be a whole number, got '%s'"):format(arg[1]), 0) end

for _, name in ipairs({ "settle", "fly", "flee", "hunt" }) do
  getSystem("swarm." .. name).enabled = true
end

if not world.loaded then
  spawnEntity("Bat", { id = "bat" })
  for index = 1, count do
    spawnEntity(KINDS[index % #KINDS + 1])
  end
end

input.sig_click:connect(function(_, point)
  local bat = getEntity("bat")
  bat.bat.goal = vec3(point.x, bat.transform.y, point.z)
end)

print(("%d moths take wing."):format(query("moth"):count()))
hud:set("moths", query("moth"):count())
hud:set("click", "sends the bat")
