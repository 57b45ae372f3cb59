-- Plays a level with a stick and the space key.
local bot = {}

local ON_THE_WAY = { Island = 1, Raft = 1, Turntable = 1, Mushroom = 1, Key = 1, Door = 1, Goal = 1 }
local LONGEST_JUMP, HIGHEST_JUMP = 4.1, 1.4

---@param text string
function bot.press(text)
  for _, ui in query("ui"):each() do
    if ui.text == text then return ui:press() end
  end
  error("there is no button " .. text)
end

---@param way vec3
function bot.steer(way)
  way = vec3(way.x, 0, way.z)
  if way:length() > 0.4 then way = way:normalized() end
  input:setAxis("leftx", way.x)
  input:setAxis("lefty", way.z)
end

local function jump()
  input:press("space")
  input:release("space")
end

---Where a thing will be when a jump that starts now comes down.
---@param thing Entity
---@return vec3
local function soon(thing)
  return thing.lift and thing.lift:positionIn(0.7) or thing.transform.position
end

---From the hero's feet to the nearest safe point on top of a thing.
---@param hero Entity
---@param thing Entity
---@return vec3
local function wayOnto(hero, thing)
  local way, size = soon(thing) - hero.transform.position, thing.transform.scale
  local function short(gap, width) return gap - math.max(0.6 - width / 2, math.min(gap, width / 2 - 0.6)) end
  if thing.collision.sensor or thing:has("door") then return vec3(way.x, 0, way.z) end
  return vec3(short(way.x, size.x), way.y + size.y / 2 + 0.7, short(way.z, size.z))
end

---@param hero Entity
---@param thing Entity
---@return boolean
local function hasReached(hero, thing)
  if not thing:isValid() or not thing.collision then return true end
  if thing.blueprint == "Door" then return hero.transform.x > thing.transform.x - 0.6 end
  if thing.blueprint == "Mushroom" then return hero.transform.y > thing.transform.y + 2.8 end
  return hero.character.ground == thing
end

---@param hero Entity
---@param thing Entity
local function approach(hero, thing)
  local way, here = wayOnto(hero, thing), hero.transform.position
  local level = vec3(way.x, 0, way.z)
  local heading = (hero.character.grounded and soon(thing) or thing.transform.position) - here
  bot.steer(heading)
  if not hero.character.grounded then return end
  local ahead = vec3(heading.x, 0, heading.z):normalized()
  local inReach = level:length() < LONGEST_JUMP - math.max(way.y, 0) * 0.6 and way.y < HIGHEST_JUMP
  if not raycast(here + ahead * 0.7 + vec3(0, 0.3, 0), { 0, -1, 0 }, 1.6) then
    if inReach then jump() else bot.steer(vec3(0, 0, 0)) end
  elseif query("patrol"):nearest(here + ahead * 1.6, 1.2) or (way.y > 0.5 and level:length() < 1.3) then
    jump()
  end
end

---Until the flag is reached. Returns how often it was sent back.
---@return integer
function bot.finishLevel()
  local hero, route, setbacks = getEntity("hero"), {}, 0
  for e in query("transform"):each() do
    if ON_THE_WAY[e.blueprint] then route[#route + 1] = { thing = e, x = e.transform.x - e.transform.scale.x / 2 } end
  end
  table.sort(route, function(a, b) return a.x < b.x end)
  local step = 1
  while not getEntity("menu") do
    local before = hero.transform.position
    if hasReached(hero, route[step].thing) then step = step + 1 else approach(hero, route[step].thing) end
    wait()
    if hero.transform.position:distance(before) > 2 then setbacks = setbacks + 1 end
    for index, stop in ipairs(route) do
      local slipped = index < step - 3 or hero.transform.position:distance(before) > 2
      if stop.thing == hero.character.ground and (index >= step or slipped) then step = index + 1 end
    end
  end
  bot.steer(vec3(0, 0, 0))
  return setbacks
end

return bot
