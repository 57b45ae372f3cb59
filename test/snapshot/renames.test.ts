import { describe, expect, it } from "vitest";
import { project } from "../engine/reload/project.js";
import { holds, start } from "../support/script.js";

const OLD = `
  registerComponent("hp", { fields = { points = 10, armour = 1 }, signals = { "sig_hit" } })
  registerEntityBluePrint("Leg", { hp = {} })
  registerEntityBluePrint("Rat", { hp = { points = 20, armour = 2 }, children = { "Leg" } })`;
const NEW = `
  registerComponent("life", {
    formerly = "hp", renamed = { points = "left" }, fields = { left = 10, armour = 1 }, signals = { "sig_hit" },
  })
  registerEntityBluePrint("Paw", { formerly = "Leg", life = { sig_hit = function() print("paw") end } })
  registerEntityBluePrint("Mouse", { formerly = { "Vermin", "Rat" }, life = { left = 30, armour = 2 }, children = { "Paw" } })`;
const WELCOME = (name: string): string =>
  `registerSystem("welcome", { query = { added = { "${name}" } }, each = function() print("welcome") end })`;
const SPAWN = `
  spawnEntity("Rat", { id = "hurt" }).hp.points = 7
  spawnEntity("Rat", { id = "pinned", hp = { points = 20 } })
  spawnEntity("Rat", { id = "plain" })`;
const CHECK = `
  local hurt = getEntity("hurt")
  same(hurt.blueprint, "Mouse")
  same(hurt.life.left, 7)
  same(getEntity("pinned").life.left, 20)
  same(world:count(), 6)
  hurt:children()[1].life.sig_hit:emit()
  assert(not world:save():find('"hp"') and not world:save():find("points") and not world:save():find("Leg"))`;

describe("a save", () => {
  const saveOfOld = () => holds(`${OLD} ${WELCOME("hp")} ${SPAWN} wait()`).engine.save();

  it.each(["script", "definitions"])("follows renames in the %s", (place) => {
    const save = saveOfOld();
    const game = `${NEW} ${WELCOME("life")}`;
    const files = place === "script" ? undefined : { "blueprints/all.lua": game };
    const source = files ? `world:load([==[${save}]==])` : game;
    const setup = files ? undefined : (engine: { load(save: string): void }) => engine.load(save);
    const { printed, warnings } = holds(`${source} wait() ${CHECK}`, { files, setup });
    expect([printed, warnings]).toEqual([["paw"], []]);
  });

  it.each([
    ['"hp":{"points":7,', '"life":{"left":1},"hp":{"points":7,', "'hp' on 1 entity, but it is now 'life'"],
    ['"points":7,', '"points":7,"left":1,', "life.points on 1 entity, but it is now 'left'"],
  ])("that has both names keeps both values, and says so: %#", (from, to, warning) => {
    const save = saveOfOld().replace(from, to);
    for (const early of [true, false]) {
      const setup = early ? (engine: { load(save: string): void }) => engine.load(save) : undefined;
      const { engine, warnings } = start(NEW, { setup });
      if (!early) engine.load(save);
      expect(warnings).toEqual([expect.stringContaining(warning)]);
      expect(engine.save()).toMatch(/"points":7.*"left":1,|"left":1,.*"points":7/);
    }
  });
});

describe("live entities", () => {
  it("follow a reload, and follow it back", () => {
    const { engine, printed, messages } = project({ "blueprints/all.lua": OLD }, SPAWN);
    const before = engine.save();
    expect(engine.reload({ "blueprints/all.lua": `${NEW} error("not yet")` }).files).toEqual([]);
    expect(engine.save()).toBe(before);
    const { message } = engine.reload({ "blueprints/all.lua": NEW });
    expect(message).toMatch(
      /component life \(renamed from hp, points renamed left\).*Rat renamed Mouse.*left 20 -> 30/,
    );
    engine.run(`${CHECK} same(getEntity("plain").life.left, 30)`);
    engine.reload({ "blueprints/all.lua": OLD });
    engine.run('same(getEntity("hurt").hp.points, 7)');
    expect([printed, messages()]).toEqual([["paw"], [expect.stringContaining("not yet")]]);
  });

  it("follow a script that registers the new names", () => {
    holds(`${OLD} ${SPAWN} ${NEW} ${CHECK} fails(function() spawnEntity({ hp = {} }) end, "it is now 'life'")`);
  });
});

it.each([
  ['registerComponent("b", { formerly = "life" }) registerComponent("life")', "could not tell the two apart"],
  ['registerComponent("b", { formerly = "hp" })', "both formerly 'hp'"],
  ['registerComponent("b", { formerly = "health" })', "still there"],
  ['registerComponent("b", { fields = { x = 1 }, renamed = { y = "z" } })', "'z', which is no field"],
  ['registerComponent("b", { fields = { x = 1 }, renamed = { x = "y" } })', "the old name is the key"],
  ['registerComponent("life", { fields = { armour = 1 }, renamed = { left = "armour" } })', "both 'left' and 'armour'"],
  ['registerEntityBluePrint("Cat", { formerly = "Rat" })', "'Mouse' (game.lua:"],
  ['registerEntityBluePrint("Rat", {})', "could not tell the two apart"],
  ['spawnEntity({ formerly = "Rat" })', "only a registered blueprint"],
])("refuses a clash: %s", (code, cause) => {
  holds(
    `${NEW} local mouse = spawnEntity("Mouse") fails(function() ${code} end, [[${cause}]]) same(mouse:isValid(), true)`,
  );
});
