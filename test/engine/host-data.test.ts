import { expect, test } from "vitest";
import { defineComponent, EcsError, field } from "../../src/engine/core.js";
import { holds, start } from "../support/script.js";

test.each([
  ["a function", "fail()"],
  ["a method", "host:fail()"],
  ["a getter", "print(host.broken)"],
  ["a promise", "wait(host:later())"],
  ["a component's method", "spawnEntity({ trap = {} }).trap:spring()"],
  ["a function under onSpawn", "spawnEntity({ onSpawn = function() fail() end })"],
])("what %s throws is the cause of the script's error, whatever it is", async (_, source) => {
  for (const thrown of [new RangeError("no"), new EcsError("no"), "no"]) {
    const fail = (): never => {
      throw thrown;
    };
    const host = Object.defineProperty({ fail, later: async () => fail() }, "broken", { get: fail });
    const { errors } = start(source, {
      setup(engine) {
        engine.expose("fail", fail);
        engine.expose("host", host);
        engine.world.register(defineComponent("trap", { methods: { spring: fail } }));
      },
    });
    await new Promise((resolve) => setTimeout(resolve));
    expect(errors.map(({ message }) => message)).toEqual(["game.lua:1: no"]);
    expect(errors[0].cause).toBe(thrown);
  }
});

test("a script's own mistake has no cause", () => {
  const { errors } = start("spawnEntity({ health = {} }).health:damage(-1)");
  expect(errors.map(({ cause }) => cause)).toEqual([undefined]);
});

test("plain data of the host's does as a vector, a blueprint, values or a query", () => {
  const level = {
    at: { x: 1, y: 2, z: 3 },
    list: [4, 5, 6],
    hp: { max: 7 },
    rat: { transform: { position: [1, 0, 0] }, children: [{ health: { max: 2 } }] },
    wanted: ["health"],
    date: new Date(),
  };
  holds(
    `local e = spawnEntity({ transform = { position = level.at }, health = level.hp })
    same(e.transform.z + e.health.max, 10)
    e.transform.position = level.list
    same(vec3(level.at) + level.list, vec3(5, 7, 9))
    same(e.transform.position:distance(level.list), 0)
    world.gravity = level.at
    e:set("velocity", level.list)
    same(e.velocity.y, 5)
    registerEntityBlueprint("Rat", level.rat)
    same(spawnEntity("Rat"):children()[1].health.max, 2)
    same(#spawnEntity(level.rat, level.rat):children(), 2)
    same(query(level.wanted):count(), 4)
    fails(function() e.transform.position = level.date end, "must be a vector")`,
    { setup: (engine) => engine.expose("level", level) },
  );
});

test("a script reads and passes on the host's object in a component, and cannot put its own there", () => {
  const mesh = { visible: true };
  const Shown = defineComponent("shown", { fields: { mesh: field.object<typeof mesh>() } });
  const { engine } = holds(
    `local e = spawnEntity({ id = "rock", shown = { mesh = mesh } })
    e.shown.mesh.visible = false
    local other = spawnEntity({ shown = {} })
    same(other.shown.mesh, nil)
    other.shown.mesh = e.shown.mesh
    same(other.shown.mesh, mesh)
    fails(function() other.shown.mesh = {} end, "shown.mesh must be an object of the host's")
    other.shown.mesh = nil`,
    {
      setup(made) {
        made.world.register(Shown);
        made.expose("mesh", mesh);
      },
    },
  );
  expect(engine.world.get(engine.world.find("rock"), Shown).mesh).toBe(mesh);
  expect(mesh.visible).toBe(false);
});
