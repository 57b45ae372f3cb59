import { describe, expect, test } from "vitest";
import { MemoryProject } from "../../src/engine/project.js";
import { rapierBackend } from "../../src/node/rapier.js";
import { Checker } from "../../src/tools/check/checker.js";
import { faultText } from "../../src/tools/check/faults.js";

function faults(files: Record<string, string>): string[] {
  const scripts = Object.keys(files).filter((name) => !name.includes("/") && name.endsWith(".lua"));
  const checker = new Checker({ project: new MemoryProject(files), physics: rapierBackend }, scripts);
  checker.runtime.dispose();
  return checker.faults.list().map(faultText);
}

/** Each line that ends in "--! text" must get one fault with that text, and no other line any. */
function findsMarked(files: Record<string, string>) {
  const wanted = Object.entries(files).flatMap(([name, text]) =>
    text.split("\n").flatMap((line, at) => {
      const said = /(?:--|\/\/)! (.*)/.exec(line)?.[1];
      return said ? [{ place: `${name}:${at + 1}: `, said }] : [];
    }),
  );
  const found = faults(files);
  const missed = wanted.filter(
    ({ place, said }) => !found.some((text) => text.startsWith(place) && text.includes(said)),
  );
  expect({ missed, count: found.length }, found.join("\n")).toEqual({ missed: [], count: wanted.length });
}

describe("definition files", () => {
  test("every fault is listed once, at the line of its key", () =>
    findsMarked({
      "blueprints/a.lua": `
        registerEntityBluePrint("Rat", {
          extends = "Anmal", --! did you mean 'Animal'
          helth = {}, --! did you mean 'health'
          collision = {
            mass = "heavy", --! must be a number
            bouncyness = 1, --! did you mean 'bounciness'
            mesh = "meshes/rat.obj", --! meshes/rat.obj
          },
          render = {
            mesh = "spere", --! warning:
            texture = "fur.png", --! warning:
          },
          children = {
            { health = { max = 1 } },
            { health = { max = true } }, --! children[2]
          },
        })
        registerEntityBluePrint("BigRat", { extends = "Rat" })
        registerEntityBluePrint("Animal", {})
        registerEntityBluePrint("Hen", { extends = "Egg" }) --! Hen -> Egg -> Hen
        registerEntityBluePrint("Egg", { extends = "Hen" })
        registerEntityBluePrint("Twins", { children = { { id = "a" }, { id = "a" } } }) --! have the id "a"
        registerEntityBluePrint("List", { "transform" }) --! write transform = {}
        registerEntityBluePrint("OfList", { extends = "List" })`,
      "blueprints/b.json": `{
        "Animal": {}, //! defined twice
        "Cat": {
          "health": { "mxa": 1 } //! did you mean 'max'
        }
      }`,
    }));

  test("a faulty component or system does not end its file, nor fault its users", () =>
    findsMarked({
      "blueprints/a.lua": `
        registerComponent("hunger", {
          fields = {
            eat = function() end, --! default of hunger.eat
          },
        })
        registerComponent("thirst", {
          requires = { "helth" }, --! did you mean 'health'
        })
        registerSystem("starve", {
          query = { "hunger",
            without = { "thrist" } --! did you mean 'thirst'
          },
          each = function() spawnEntity("Bone") end, --! no blueprint 'Bone'
        })
        registerSystem("idle", {
          updat = function() end, --! did you mean 'update'
        })
        local name = "velo" .. tostring(1)
        registerSystem("computed", { query = { name }, each = print }) --! no component 'velo1'
        registerEntityBluePrint("Rat", { hunger = { eat = 1 }, thirst = {} })`,
    }));

  test("a file that does not parse, or stops half way, is one fault", () =>
    findsMarked({
      "blueprints/a.lua": `registerComponent("fur")
        registerEntityBluePrint("A", { x = = }) --! unexpected symbol`,
      "blueprints/b.json": `{ "B": { "health": {} "x": 1 } } //! not valid JSON`,
      "blueprints/c.lua": `registerEntityBluePrint("C", {})
        spawnEntity("C") --! may not spawn
        registerEntityBluePrint("D", {})`,
      "blueprints/d.lua": `registerEntityBluePrint("E", { extends = { "A", "B", "C", "D" }, fur = {} })`,
    }));

  test("a name given twice in one file is a warning, and both are checked", () =>
    findsMarked({
      "blueprints/a.lua": `registerEntityBluePrint("A", { helth = {} }) --! no component
        registerEntityBluePrint("A", {}) --! warning: blueprint A is defined twice`,
    }));

  test("they may use what the script registers, and are checked against it", () =>
    findsMarked({
      "main.lua": `local most = 3
        registerComponent("hunger", { fields = { level = 0, most = most } })
        require("lib.animals")`,
      "lib/animals.lua": `registerEntityBluePrint("Animal", { health = {} })`,
      "blueprints/rat.lua": `registerEntityBluePrint("Rat", { extends = "Animal", hunger = { level = 1, most = 9 } })
        registerEntityBluePrint("Cat", { hunger = { levl = 1 } }) --! did you mean 'level'
        registerSystem("starve", { query = { "hunger" }, each = print })`,
    }));

  test("a flat mesh is a fault only for a dynamic body", () =>
    findsMarked({
      "flat.obj": "v 0 0 0\nv 1 0 0\nv 0 0 1\nf 1 2 3\n",
      "blueprints/a.lua": `registerEntityBluePrint("Wall", { collision = { body = "static" } })
        registerEntityBluePrint("Floor", { extends = "Wall", collision = { mesh = "flat.obj" } })
        registerEntityBluePrint("Leaf", { collision = { mesh = "flat.obj" } }) --! is flat`,
    }));
});

describe("scripts", () => {
  test("what they write out is checked without running them", () =>
    findsMarked({
      "main.lua": `error("never run")
        local hp, spawn = 3, spawnEntity
        registerEntityBluePrint("Rat", {
          transform = { x = hp, y = -1 / 2, scale = vec3(1, 2, hp) },
          health = {
            mxa = hp, --! did you mean 'max'
            max = "ten", --! must be a number
          },
        })
        every(1, function()
          spawnEntity("Rta") --! did you mean 'Rat'
          spawn("Cat") --! no blueprint 'Cat'
          spawnEntity("Rat", { id = "a" .. hp, parent = getEntity("x"), transform = { q = 1 } }) --! no field 'q'
          spawnEntity({ extends = "Rt" }) --! did you mean 'Rat'
        end)
        for _ in query("transform", "velocty"):each() do end --! did you mean 'velocity'
        query({ "transform", whithout = { "health" } }) --! did you mean 'without'
        world:component("helth") --! did you mean 'health'
        input:isDown("lft") --! did you mean 'left'
        require("table"); pcall(require, "optional")
        require("lib.nope") --! warning: module 'lib.nope' not found
        spawnEntty("Rat") --! warning: there is no function`,
    }));

  test.each([
    [
      "a choice",
      `spawnEntity(arg[1] or "Nope"); spawnEntity(x and "A" or "B"); spawnEntity({ health = { max = x == 1 and 1 or nil } })`,
    ],
    [
      "a local that changes",
      `local t = { helth = {} }; t.helth = nil; spawnEntity(t); local n = "No"; n = arg[1]; spawnEntity(n)`,
    ],
    ["a call that is meant to fail", `pcall(spawnEntity, "No"); pcall(function() spawnEntity("No") end)`],
    [
      "a named function under pcall",
      `local function a() query("no") end; function b() query("no") end; after(1, function() pcall(a); xpcall(b, print) end)`,
    ],
    [
      "a table of failing cases",
      `for _, f in ipairs({ function() spawnEntity("No") end }) do assert(not pcall(f)) end`,
    ],
    ["a function of its own", `local function query() end; query("no"); function spawnEntity() end; spawnEntity("No")`],
    ["a numbered name", `for i = 1, 3 do registerEntityBluePrint("Rat" .. i, {}) end; spawnEntity("Rat2")`],
    ["names from a table", `for n, t in pairs({ Rat = {} }) do registerEntityBluePrint(n, t) end; spawnEntity("Rat")`],
    [
      "a computed spec",
      `local s = {}; s.fields = { a = 1 }; registerComponent("c", s); spawnEntity({ c = { a = 2 } })`,
    ],
    [
      "a component registered again",
      `registerComponent("c", { fields = { a = 1 } }); spawnEntity({ c = { a = 2 } }); registerComponent("c", { fields = { b = 1 } })`,
    ],
    ["a blueprint it asks for first", `if getEntityBluePrint("Mod") then spawnEntity("Mod") end`],
    [
      "computed lists",
      `spawnEntity({ transform = { position = { f() } }, children = { ... }, velocity = { x, 0, 0 } })`,
    ],
    [
      "a long list",
      `registerComponent("c", { fields = { list = { ${"1, ".repeat(600)} } } }); spawnEntity({ c = true })`,
    ],
  ])("%s raises no alarm", (_, script) => expect(faults({ "main.lua": script })).toEqual([]));

  test("a computed name does not hide a name that is nowhere", () =>
    findsMarked({
      "main.lua": `for _, n in ipairs({ "Rat" }) do registerEntityBluePrint(n, {}) end
        spawnEntity("Rta") --! no blueprint 'Rta'`,
    }));

  test("editor definitions are passed over", () =>
    findsMarked({
      "types.lua": "---@meta\nfunction spawnEntity() end",
      "main.lua": `spawnEntity("No") --! no blueprint`,
    }));
});
