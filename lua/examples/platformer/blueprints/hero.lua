-- A jump still counts this long after running off an edge, and when it is asked for this long before landing.
local GRACE = 0.12

registerComponent("hero", {
  fields = {
    speed = 6,
    jump = 10,
    grip = 14, -- how quickly it takes up a new speed
    checkpoint = vec3(0, 1, 0),
    sinceGround = 1,
    sinceAsked = 1,
  },
  methods = {
    askToJump = function(hero) hero.sinceAsked = 0 end,
    goBack = function(hero)
      playSound("assets/ouch.wav")
      hero.entity.transform.position = hero.checkpoint
      hero.entity.character.walk = { 0, 0, 0 }
      hero.entity.character:jump(0)
    end,
  },
})

registerEntityBlueprint("Hero", {
  hero = {},
  transform = { y = 1, scale = { 0.7, 1.4, 0.7 } },
  collision = { mesh = "capsule", mass = 40, layer = "hero" },
  character = {
    sig_landed = function(_, speed)
      if speed > 6 then playSound("assets/thud.wav", { volume = 0.5 }) end
    end,
  },
  children = {
    {
      -- The scale undoes the capsule's.
      transform = { y = -0.5, rotation = { 0, 30, 0 }, scale = { 1 / 0.7, 1 / 1.4, 1 / 0.7 } },
      render = { mesh = "assets/robot.glb" },
      animation = { clip = "idle" },
    },
    { transform = { y = 0.8, z = 1 }, light = { color = "#ffe2b0", range = 6, intensity = 0.3 } },
  },
})

---@param ... Key
---@return integer
local function held(...)
  for _, key in ipairs({ ... }) do
    if input:isDown(key) then return 1 end
  end
  return 0
end

---Where the keys, a stick or a finger want to go. It is at most 1 long.
---@return vec3
local function wish()
  local x = held("right", "d", "padright") - held("left", "a", "padleft") + input:axis("leftx")
  local z = held("down", "s", "paddown") - held("up", "w", "padup") + input:axis("lefty")
  -- The hero is in the middle of the screen.
  if input:isDown("mouseleft") then x, z = (input.pointer.x - 0.5) * 8, (input.pointer.y - 0.5) * 4 end
  local way = vec3(x, 0, z)
  return way:length() > 1 and way:normalized() or way
end

registerSystem("run", {
  query = { "hero", "character", "transform" },
  each = function(e, hero, character, transform, dt)
    local playing = getEntity("menu") == nil
    local way = playing and wish() or vec3(0, 0, 0)
    character.walk = character.walk:lerp(way * hero.speed, math.min(hero.grip * dt, 1))

    if playing and (input:wasPressed("space") or input:wasPressed("pada")) then hero:askToJump() end
    if character.grounded then hero.sinceGround = 0 end
    if hero.sinceAsked < GRACE and hero.sinceGround < GRACE then
      hero.sinceAsked, hero.sinceGround = 1, 1
      character:jump(hero.jump)
      playSound("assets/jump.wav")
    end
    hero.sinceAsked, hero.sinceGround = hero.sinceAsked + dt, hero.sinceGround + dt
    if transform.y < hero.checkpoint.y - 12 then hero:goBack() end

    local model, running = e:children()[1], way:length() > 0.1
    model.animation.clip = not character.grounded and "jump" or running and "run" or "idle"
    if running then model.transform.rotation = { 0, math.deg(math.atan(character.walk.x, character.walk.z)), 0 } end
  end,
})
