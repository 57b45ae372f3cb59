import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { defineRelation } from "../../src/engine/core.js";
import { project } from "../engine/reload/project.js";
import { holds } from "../support/script.js";

const VILLAGE = `registerRelation("owes", { fields = { gold = field.integer(0), notes = {}, witness = field.entity() } })
  registerRelation("serves", { exclusive = true, onTargetDestroyed = "destroy" })
  local ann, bo, cy = spawnEntity({ id = "ann" }), spawnEntity({ id = "bo" }), spawnEntity({ id = "cy" })
  local function ids(list) local all = {} for i, e in ipairs(list) do all[i] = e.id end return table.concat(all, " ") end
`;

test("a link is a handle with fields, signals and guards", () => {
  holds(`${VILLAGE}
    local heard = {}
    world:relation("owes").sig_linked:connect(function(e, target) heard[#heard + 1] = e.id .. "+" .. target.id end)
    world:relation("owes").sig_unlinked:connect(function(e, target)
      heard[#heard + 1] = e.id .. "-" .. e:getLink("owes", target).gold
    end)
    local debt = ann:link("owes", bo, { gold = 5, witness = cy })
    debt.sig_changed:connect(function(name, value) heard[#heard + 1] = name .. "=" .. value end)
    debt.notes.due = 3
    debt.gold = debt.gold + 1
    same(ann:link("owes", bo, { gold = 7 }), debt)
    same(debt.notes.due, 3)
    same(ids({ debt.entity, debt.target, debt.witness }), "ann bo cy")
    same(tostring(debt), [[link 'owes' from entity "ann" to entity "bo"]])
    cy:destroy()
    same(debt.witness, nil)
    same(ann:unlink("owes", bo), true)
    same(ann:unlink("owes"), false)
    same(table.concat(heard, " "), "ann+bo gold=6 gold=7 ann-7")
    same(debt:isValid(), false)
    fails(function() debt.gold = 1 end, "wrote 'gold' on destroyed object: link 'owes'", "destroyed at game.lua:")`);
});

test.each([
  ['ann:link("owe", bo)', "did you mean 'owes'?"],
  ['ann:link("owes", "bo")', "entity expected, got string"],
  ['ann:link("owes", bo, { gold = 0.5 })', "owes.gold must be an integer"],
  ['ann:link("owes", bo, { glod = 1 })', "did you mean 'gold'?"],
  ['cy:destroy() ann:link("owes", cy)', "on destroyed object"],
  ['ann:unlink("owes", getEntity("nobody"))', "to end all, leave it out"],
  ['return cy:link("owes", bo).glod', "has no member 'glod'; did you mean 'gold'?"],
  ['cy:link("owes", bo).target = ann', "link.target is read-only"],
  ['query({ linked = { owes = getEntity("nobody") } })', "is its entity nil?"],
  ['query({ linked = { "owes" } })', "{ owes = true } for anyone"],
  ['query({ linked = { owes = "bo" } })', "must be an entity, true for anyone"],
  ['registerRelation("x", { exclusiv = true })', "did you mean 'exclusive'?"],
  ['registerRelation("x", { onTargetDestroyed = "delete" })', 'must be "unlink" or "destroy"'],
  ["ann:setParent(bo, { index = 2 })", "from 1 to 1, got 2"],
  ["ann:setParent(bo, { indx = 1 })", "did you mean 'index'?"],
])("%s says what is wrong, and changes nothing", (code, message) => {
  holds(`${VILLAGE} fails(function() ${code} end, [[${message}]]) same(#ann:targets("owes"), 0) same(ann.parent, nil)`);
});

test("queries and systems follow links, any and removed", () => {
  holds(`${VILLAGE}
    for _, name in ipairs({ "rat", "bat", "shield" }) do registerComponent(name) end
    ann:add("rat") cy:add("bat") cy:add("shield")
    local debtors, left = query({ linked = { owes = bo }, any = { "rat", "bat" } }), {}
    debtors.sig_left:connect(function(e) left[#left + 1] = { id = e.id } end)
    local bared = query({ removed = "shield" })
    for _, e in ipairs({ cy, bo, ann }) do e:link("owes", bo) end
    same(ids(debtors), "ann cy")
    same(ids(bo:sources("owes")), "cy bo ann")
    registerSystem("interest", {
      query = { linked = { owes = true, serves = false } },
      each = function(e) local debt = e:getLink("owes", bo) debt.gold = debt.gold + 1 cy:unlink("owes") end,
    })
    cy:remove("shield")
    wait()
    same(ann:getLink("owes", bo).gold, 1)
    same(ids(bared), "cy")
    for _ in bared:each() do end
    same(#bared, 0)
    bo:destroy()
    same(ids(left) .. #debtors, "cy ann0")`);
});

test("a clone and a load bring a link's table, with the entities in it", () => {
  holds(`${VILLAGE}
    bo:setParent(ann) cy:setParent(ann, { index = 1 })
    ann:link("owes", bo, { notes = { by = cy, rate = 1.0 } })
    local copy = ann:clone()
    local first, second = table.unpack(copy:children())
    same(copy:getLink("owes", second).notes.by, first)
    world.data.shared = ann:getLink("owes", bo).notes
    world:load(world:save())
    local debt = getEntity("ann"):getLink("owes", getEntity("bo"))
    same(debt.notes, world.data.shared)
    same(debt.notes.by.id .. math.type(debt.notes.rate) .. ids(debt.entity:children()), "cyfloatcy bo")`);
});

test("the links of a stored version 2 save open whole", () => {
  const stored = readFileSync("test/fixtures/saves/version-2-links.json", "utf8");
  holds(`registerRelation("owes", { fields = { gold = 0, at = vec3(), witness = field.entity(), notes = {} } })
    registerRelation("serves", { exclusive = true, onTargetDestroyed = "destroy" })
    world:load([==[${stored}]==])
    local ann, bo, cy = getEntity("ann"), getEntity("bo"), getEntity("cy")
    local debt = ann:getLink("owes", bo)
    same(ann:targets("owes")[1], cy)
    same(table.concat({ debt.gold, debt.at.z, debt.witness.id, debt.notes.due, debt.notes.to.id }, " "), "2.5 3.0 cy 3 bo")
    bo:destroy()
    same(cy:isValid(), false)`);
});

test("a reload changes a relation under its links, all or nothing, whichever file comes first", () => {
  const owes = (fields: string) => ({ "blueprints/z.lua": `registerRelation("owes", { fields = { ${fields} } })` });
  const game = project(
    {
      "blueprints/a.lua": 'world:relation("owes").sig_linked:connect(function() print("linked") end)',
      ...owes("gold = 0"),
    },
    'debt = spawnEntity({}):link("owes", spawnEntity({}), { gold = 5 })',
  );
  expect(game.takePrinted()).toEqual(["linked"]);
  expect(game.save(owes("gold = 0, days = 7")).message).toContain("relation owes (days gained)");
  game.lua("same(debt.gold + debt.days, 12)");
  game.refuse({ "blueprints/z.lua": 'registerRelation("owes") error("no")' });
  game.lua("same(debt.gold + debt.days, 12)");
});

test("a host's relation, and its links, cross into Lua and back", () => {
  const Owes = defineRelation("owes", { fields: { gold: 0 } });
  holds(
    `local debt = spawnEntity({}):link("owes", spawnEntity({}))
    same(double(debt), debt)
    same(debt.gold, 2)
    fails(function() registerRelation("owes") end, "is the host's")`,
    {
      setup(engine) {
        engine.world.register(Owes);
        engine.expose("double", (link: { gold: number }) => Object.assign(link, { gold: 2 }));
      },
    },
  );
});

test("a project's own component called link comes first", () => {
  holds('registerComponent("link", { fields = { n = 3 } }) same(spawnEntity({ link = {} }).link.n, 3)');
});
