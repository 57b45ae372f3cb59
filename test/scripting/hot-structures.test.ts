// Code that runs often enough to be compiled, over storage and queries that are not the usual kind.
import { test } from "vitest";
import { holds } from "../support/script.js";

test("a hot system follows a rare component as it becomes common", () => {
  holds(`registerComponent("gem", { fields = { n = 0, k = field.integer(0), on = false, at = vec3(), s = "" } })
    local crowd = {}
    for i = 1, 9000 do crowd[i] = spawnEntity({}) end
    for i = 8901, 9000 do crowd[i]:add("gem") end
    local changed = query({ changed = "gem" })
    registerSystem("shine", { query = { "gem" }, each = function(_, gem)
      gem.n, gem.k, gem.on, gem.at, gem.s = gem.n + 1, gem.k + 1, not gem.on, gem.at + vec3(0, 1, 0), gem.on and "a" or "b"
    end })
    for _ = 1, 101 do for _ in changed:each() do end wait() same(changed:count(), 100) end
    for i = 1, 2000 do crowd[i]:add("gem") end
    for _ = 1, 10 do wait() end
    for e, ticks in pairs({ [crowd[9000]] = 111, [crowd[1]] = 10 }) do
      local gem = e.gem
      same(gem.n + gem.k + gem.at.y, 3 * ticks)
      same(gem.on, ticks % 2 == 1)
      same(gem.s, gem.on and "b" or "a")
    end`);
});

test("hot code sets off handlers that no entity has needed yet, and the links of what it destroys", () => {
  holds(`local hurt, died, gone = 0, 0, 0
    registerRelation("serves", { onTargetDestroyed = "destroy" })
    registerEntityBlueprint("Plain", { health = { max = 1000 } })
    registerEntityBlueprint("Loud", {
      health = { max = 3, sig_damaged = function() hurt = hurt + 1 end, sig_died = function() died = died + 1 end },
      sig_destroyed = function() gone = gone + 1 end,
    })
    for _ = 1, 500 do spawnEntity("Plain") end
    registerSystem("rot", { query = { "health" }, each = function(e, health)
      health:damage(1)
      if health.current == 0 then e:destroy() end
    end })
    wait(0.5)
    for _ = 1, 300 do spawnEntity({}):link("serves", spawnEntity("Loud")) end
    wait(0.1)
    same(table.concat({ hurt, died, gone, world:count() }, " "), "900 300 300 500")`);
});

test("a hot loop over linked entities skips those that it unlinks on its way", () => {
  holds(`registerRelation("owes")
    local bank, debtors, visits = spawnEntity({}), {}, 0
    for i = 1, 400 do debtors[i] = spawnEntity({ health = { max = i } }) end
    registerSystem("collect", { query = { "health", linked = { owes = bank } }, each = function(_, health)
      visits = visits + 1
      debtors[health.max + 1]:unlink("owes")
    end })
    for _ = 1, 50 do
      for _, e in ipairs(debtors) do e:link("owes", bank) end
      wait()
    end
    same(visits, 50 * 200)`);
});

test("many types beside many entities stay inside the instruction limit", () => {
  holds(
    `for _ = 1, 20000 do spawnEntity({}) end
    wait()
    for i = 1, 200 do
      registerComponent("c" .. i, { fields = { n = 0 } })
      registerEntityBlueprint("B" .. i, { ["c" .. i] = { n = i } })
      same(spawnEntity("B" .. i), query("c" .. i):first())
    end`,
    { maxInstructions: 2_000_000 },
  );
});
