// Small random games that keep their state in components, world.data and named timers. Nearly every choice in them
// draws a random number, so anything that is visited in another order soon shows.
import fc from "fast-check";

const PRELUDE = `
local Purse = {}
Purse.__index = Purse
function Purse:earn(gold) self.gold = self.gold + gold end
registerClass("Purse", Purse)
function newPurse() return setmetatable({ gold = 0 }, Purse) end
registerComponent("mind", { fields = { mood = 0, count = field.integer(0), friend = field.entity(), notes = {} } })
registerComponent("shield", { fields = { power = 1 } })
registerComponent("marked")
registerRelation("owes", { fields = { gold = 0, terms = {} } })

local minds = query("mind")
local function any() return minds[math.random(math.max(minds:count(), 1))] end
local function note(number) world.data.sum = (world.data.sum * 31 + number) % 1000003 end
local function crowded() return world:count() > 40 end
local acts = {}
local function act(list, e)
  for _, index in ipairs(list) do
    if e and e:isValid() and e:has("mind") and math.random() < 0.4 then acts[index](e, any() or e) end
  end
end`;

/** Each is the body of a function of an entity `e` and another, `other`. */
const ACTS = [
  'if not crowded() then spawnEntity(math.random() < 0.5 and "Rat" or "Cat") end',
  'if not crowded() then spawnEntity("Rat", { mind = { mood = math.random() }, lifetime = { seconds = 0.2 } }) end',
  "if not crowded() then e:clone() end",
  "if world:count() > 6 then e:destroy() end",
  "if world:count() > 6 then other:destroyLater() end",
  'e.enabled = false e:setTimer("wake", math.random() / 5)',
  "pcall(e.setParent, e, other, { index = 1 })",
  "for _, child in ipairs(e:children()) do note(child.id) end e:setParent(nil)",
  'e:set("shield", { power = math.random(3) })',
  'e:remove("shield")',
  'if not e:remove("marked") then e:add("marked") end',
  "e.mind.mood, e.mind.friend = math.random(), other",
  'e:set("velocity", { x = math.random() })',
  "for _, near in ipairs(entitiesNear(vec3(0, 0, 0), 3)) do note(near.id) end",
  "e.mind.notes[math.random(4)] = math.random() < 0.7 and math.random(9) / 2 or nil",
  'e.mind.notes["k" .. math.random(4)] = math.random() < 0.7 and vec3(1, math.random(), 3) or nil',
  'for key in pairs(e.mind.notes) do note(type(key) == "number" and key or #type(key)) end',
  "e.mind.notes = other.mind.notes",
  "e.mind.notes.back, other.mind.notes.forth = other.mind.notes, e.mind.notes",
  "e.mind.notes.purse = math.random() < 0.5 and world.data.purse or setmetatable({ gold = 0 }, Purse)",
  "if e.mind.notes.purse then e.mind.notes.purse:earn(1) end",
  "e.mind.notes.foe, world.data.grudges[other] = other, math.random(9)",
  "local foe = e.mind.notes.foe if foe then note(world.data.grudges[foe] or 0) world.data.grudges[foe] = nil end",
  "world.data.hash = world.data.hash * HUGE + math.random(9)",
  'e:setTimer("t" .. math.random(2), math.random() / 8, math.random() < 0.5)',
  'e:cancelTimer("t" .. math.random(2))',
  'world:setTimer("w" .. math.random(2), math.random(6) / 60, math.random() < 0.5)',
  'local system = getSystem("s" .. math.random(3)) if system then system.enabled = not system.enabled end',
  'e:link("owes", other, { gold = math.random(9) }).terms[math.random(2)] = world.data.purse',
  'e:link("owes", other).terms.days = math.random(9)',
  'for _, debtor in ipairs(e:sources("owes")) do note(debtor.id) end e:unlink("owes")',
  'world.background, world.timeScale = math.random() < 0.5 and "red" or "blue", math.random(3) camera:follow(e)',
  'e:set("label", { text = "n" .. math.random(9) })',
];

const QUERIES = [
  '"mind"',
  '"mind", added = { "mind" }',
  '"mind", added = { "shield", "marked" }',
  '"mind", changed = { "mind" }',
  '"mind", changed = { "transform" }, without = { "marked" }',
  '"mind", removed = { "shield" }',
  '"mind", linked = { owes = true }',
];

const acts = fc
  .array(fc.noBias(fc.nat(ACTS.length - 1)), { minLength: 2, maxLength: 7 })
  .map((list) => `{ ${list.map((index) => index + 1).join(", ")} }`);
const query = fc.noBias(fc.constantFrom(...QUERIES));

export interface Game {
  readonly edition: 1 | 2;
  /** Components, blueprints, systems and connections. */
  readonly definitions: string;
  /** What only a new game does. */
  readonly beginning: string;
}

export const games: fc.Arbitrary<Game> = fc
  .record({
    edition: fc.constantFrom(1 as const, 2 as const),
    systems: fc.array(fc.tuple(query, acts), { minLength: 1, maxLength: 3 }),
    kept: fc.tuple(query, acts),
    hooks: fc.tuple(acts, acts, acts, acts),
  })
  .map(({ edition, systems, kept, hooks: [onTimer, onWorldTimer, onEvent, onDestroyed] }) => ({
    edition,
    definitions: [
      PRELUDE,
      `local HUGE = ${edition === 2 ? "6364136223846793005" : "0.5"}`,
      ...ACTS.map((body, index) => `acts[${index + 1}] = function(e, other) ${body} end`),
      `registerEntityBluePrint("Rat", {
        mind = {}, transform = {},
        onSpawn = function(self) self:setTimer("think", 0.03 + math.random() / 10, true) end,
        onStart = function(self) event("bell"):connect(function() act(${onEvent}, self) end) end,
        sig_timer = function(self, name) if name == "wake" then self.enabled = true else act(${onTimer}, self) end end,
        sig_destroyed = function(self) note(self.id) pcall(act, ${onDestroyed}, self.mind.friend) end,
      })
      registerEntityBluePrint("Cat", { extends = "Rat", shield = {}, children = { "Rat" } })
      world.sig_timer:connect(function(name)
        if name == "bell" then event("bell"):emit() else act(${onWorldTimer}, any()) end
      end)
      local kept = query({ ${kept[0]} })
      world.sig_tick:connect(function()
        if world.tick % 3 == 0 then for e in kept:each() do note(e.id) act(${kept[1]}, e) end end
      end)`,
      ...systems.map(
        ([asked, list], index) =>
          `registerSystem("s${index + 1}", { query = { ${asked} }, each = function(e) note(e.id) act(${list}, e) end })`,
      ),
    ].join("\n"),
    beginning: `if not world.loaded then
      world.data = { sum = 0, hash = 1, grudges = {}, purse = newPurse() }
      for index = 1, 8 do spawnEntity(index % 3 == 0 and "Cat" or "Rat") end
      world:setTimer("bell", 0.11, true)
    end`,
  }));
