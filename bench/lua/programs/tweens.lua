-- A menu of widgets that slide and fade: tweens by field name, and properties behind __index and __newindex.
local ROUNDS = tonumber(arg[1]) or 1400

local easings = {
  linear = function(t)
    return t
  end,
  smooth = function(t)
    return t * t * (3 - 2 * t)
  end,
  back = function(t)
    return t * t * (2.7 * t - 1.7)
  end,
}
local EASINGS = { "linear", "smooth", "back" }

local DEFAULTS = { x = 0, y = 0, width = 100, height = 20, alpha = 1 }
local getters, redraws = {}, 0

function getters.right(widget)
  return widget.x + widget.width
end

function getters.screenX(widget)
  return widget.x + (widget.parent and widget.parent.screenX or 0)
end

local function newWidget(values)
  setmetatable(values, { __index = DEFAULTS })
  return setmetatable({}, {
    __index = function(widget, key)
      local getter = getters[key]
      if getter then
        return getter(widget)
      end
      return values[key]
    end,
    __newindex = function(widget, key, value)
      if values[key] ~= value then
        values[key] = value
        rawset(widget, "dirty", true)
      end
    end,
  })
end

local tweens = {}

local function animate(widget, seconds, goals, easing, onEnd)
  local starts = {}
  for key in pairs(goals) do
    starts[key] = widget[key]
  end
  tweens[widget] = { time = 0, seconds = seconds, starts = starts, goals = goals, easing = easing, onEnd = onEnd }
end

local function update(dt)
  local ended = {}
  for widget, tween in pairs(tweens) do
    tween.time = math.min(tween.time + dt, tween.seconds)
    local amount = easings[tween.easing](tween.time / tween.seconds)
    for key, goal in pairs(tween.goals) do
      widget[key] = tween.starts[key] + (goal - tween.starts[key]) * amount
    end
    if tween.time == tween.seconds then
      tweens[widget] = nil
      ended[#ended + 1] = tween.onEnd
    end
  end
  for _, onEnd in ipairs(ended) do
    onEnd()
  end
end

local widgets = {}
for i = 1, 250 do
  local widget, turn = newWidget({ y = i * 20, parent = widgets[math.floor(i / 6)] }), i
  local function wander()
    turn = turn + 1
    local goals = turn % 4 == 0 and { alpha = turn % 10 / 10 } or { x = turn * 37 % 200, width = 50 + turn % 90 }
    animate(widget, 0.25 + turn % 5 / 4, goals, EASINGS[turn % 3 + 1], wander)
  end
  wander()
  widgets[i] = widget
end

local painted = 0
for _ = 1, ROUNDS do
  update(1 / 64)
  for _, widget in ipairs(widgets) do
    if rawget(widget, "dirty") then
      widget.dirty = nil
      redraws = redraws + 1
      painted = painted + (widget.screenX + widget.right) * widget.alpha
    end
  end
end
print(redraws + math.floor(painted))
