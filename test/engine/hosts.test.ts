import { expect, onTestFinished, test } from "vitest";
import { createEngine, type NodeEngineOptions, type PhysicsBackend, Transform } from "../../src/node/index.js";

async function engineWith(options: NodeEngineOptions) {
  const said: string[] = [];
  const onError = (error: Error) => said.push(error.message);
  const engine = await createEngine({ onPrint: (line) => said.push(line), onError, ...options });
  onTestFinished(() => engine.dispose());
  return { engine, said };
}

function rethrow(error: unknown): never {
  throw error;
}

test.each([
  ["print(1)", "createEngine takes an object of options"],
  [{ onprint() {} }, "did you mean 'onPrint'?"],
  [{ source: Buffer.from("") }, "'source' of createEngine must be a string"],
  [{ physics: {} }, "must be a function or false"],
  [{ files: { "a.lua": 5 } }, "the file 'a.lua' must be text or bytes"],
  [{ saves: {} }, "saves.read must be a function"],
  [{ blueprints: "mods" }, "must be a list of strings"],
])("createEngine(%j) is refused", async (options, message) => {
  await expect(createEngine(options as never)).rejects.toThrow(message);
});

test("what onError throws reaches the host after the tick, and no script can catch it", async () => {
  const source = `local s = newSignal() s:connect(function() error("inner") end)
    every(world.dt, function() print(pcall(s.emit, s)) end)
    world.sig_tick:connect(function() print("end of tick") end)`;
  const { engine, said } = await engineWith({ source, onError: rethrow });
  expect(() => engine.step(5)).toThrow("inner");
  expect([said, engine.world.tick]).toEqual([["true", "end of tick"], 1]);
  expect(() => engine.run("error('later')")).toThrow("later");
  await expect(createEngine({ source: "error('early')", onError: rethrow })).rejects.toThrow("early");
});

test.each(["addBody", "step", "removeCollider", "dispose"])("a backend whose %s throws is replaced", async (broken) => {
  let made = 0;
  const physics = (): PhysicsBackend => {
    const first = ++made === 1;
    const method = (name: unknown) => () => (first && name === broken ? rethrow(new Error("boom")) : true);
    return new Proxy({} as PhysicsBackend, { get: (_, name) => method(name) });
  };
  const source = `spawnEntity({ collision = {} }) local e = spawnEntity({ collision = {} })
    wait() e:destroy() wait() world:load(world:save()) wait() print(world:count())`;
  const { engine, said } = await engineWith({ source, physics });
  engine.step(3);
  expect(said).toEqual(["physics failed, and starts again from the components: boom", "1"]);
  expect(made).toBeGreaterThan(1);
});

test("an exposed object does not lead into an engine", async () => {
  const { engine, said } = await engineWith({});
  const { world, blueprints } = engine;
  const { systems, context, events } = world;
  const parts = { engine, world, blueprints, systems, context, events, Transform, query: world.query([]) };
  engine.expose("game", { ...parts, level: 3, getWorld: () => world });
  engine.run("for key in pairs(game) do print(key) end print(game.getWorld())");
  expect(said).toEqual(["level", "getWorld", "nil"]);
});

test("pairs lists a host's Set, and a thrown { message } keeps its words", async () => {
  const { engine, said } = await engineWith({});
  engine.expose("host", { names: new Set(["a"]), fail: () => rethrow({ message: "no" }) });
  engine.run("for name, has in pairs(host.names) do print(name, has) end host.fail()");
  expect(said).toEqual(["a\ttrue", "script.lua:1: no"]);
});

test("a reload names the value when a blueprint first writes an inherited component", async () => {
  const rats = (own: string) => `{ "Rat": { "health": { "max": 5 } }, "Big": { "extends": "Rat"${own} } }`;
  const { engine } = await engineWith({ files: { "blueprints/rats.json": rats("") } });
  const reload = (own: string) => engine.reload({ "blueprints/rats.json": rats(own) }).message;
  expect(reload(', "health": { "max": 9 }')).toContain("Big.health.max 5 -> 9");
  expect(reload("")).toContain("Big.health.max 9 -> 5");
  expect(reload(', "health": false')).toContain("Big.health lost");
});

test("a definition file's traceback holds only calls that it made", async () => {
  const traces: string[] = [];
  const files = { "blueprints/a.lua": "local x = nil + 1", "blueprints/b.lua": "x = = 1" };
  await engineWith({ files, onError: (error) => traces.push(error.traceback) });
  expect(traces).toEqual(["stack traceback:\n\tblueprints/a.lua:1: in main chunk", ""]);
});
