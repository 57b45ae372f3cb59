// `param`, `--set` and `world:report` on a plain run, and for a host.
import { createEngine, Health } from "ecs-run";
import { expect, test } from "vitest";
import { runLua } from "../support/command.js";
import { game, words } from "./support.js";

test("a parameter has the type of its default", async () => {
  const source = `print(param("a", 1), param("b", 1.0), param("c", 1), param("d", false), type(param("e", "")), param("f", 7))`;
  const flags = words("--param a=1e3 --param b=2 --param c=0.5 --param d=true --param e=5");
  expect(await runLua(source, ...flags)).toEqual({
    status: 0,
    stdout: "1000\t2.0\t0.5\ttrue\tstring\t7\n",
    stderr: "",
  });
});

test("edition 2 passes every integer through", async () => {
  const { stderr } = await runLua(
    `world:report("n", param("n", 0) + 1)`,
    ...words("--edition 2 --param n=9007199254740994"),
  );
  expect(stderr).toBe("ecs-run: reported n = 9007199254740995\n");
});

test("--set is a blueprint's last word: heirs inherit it, and their own values and a spawn's overrides beat it", async () => {
  const { stdout, stderr } = await runLua(
    `registerEntityBlueprint("Rat", { stats = { name = "x" }, velocity = {}, children = { { stats = {} } } })
    registerEntityBlueprint("Heir", { extends = "Rat" })
    registerEntityBlueprint("King", { extends = "Rat", stats = { name = "king" } })
    registerComponent("stats", { fields = { name = "", loot = {} } })
    local rat = spawnEntity("Rat")
    print(rat.stats.name, rat:children()[1].stats.name, rat.transform.scale.y, rat.stats.loot[2])
    print(spawnEntity("Heir").stats.name, spawnEntity("King").stats.name, spawnEntity("Rat", { stats = { name = "own" } }).stats.name)
    quit()`,
    ...words("--set Rat.stats.name=007 --set Rat.transform.scale={1,2,3} --set Rat.stats.loot=[4,5]"),
  );
  expect(stdout + stderr).toBe("007\t\t2.0\t5\n007\tking\town\n");
});

test.each([
  ["--param prise=1", "--param prise: the script reads no param 'prise'; did you mean 'price'?"],
  [
    "--param price=1,2",
    "--param price=1,2: price must be a number, like its default (50); ecs-run sweep takes several values",
  ],
  ["--set Tower.helth.max=1", "--set Tower.helth.max=1: Tower has no component 'helth'; did you mean 'health'?"],
  ["--set Tower.health.mx=1", "--set Tower.health.mx=1: health has no field 'mx'; did you mean 'max'?"],
  ["--set Tower.max=1", "--set Tower.max: a path is Blueprint.component.field, as in Tower.health.max"],
])("%s is a wrong call", async (flags, message) => {
  expect(await game().run(words(`main.lua ${flags}`))).toEqual({
    status: 2,
    stdout: "",
    stderr: `ecs-run: ${message}\n`,
  });
});

test("the last report counts, also from sig_ending and across a load, and an unread parameter is told of", async () => {
  const { stderr } = await runLua(
    `local save = world:save()
    world:report("kept", true) world:report("n", 1)
    world:load(save)
    world.sig_ending:connect(function() world:report("n", 2) end)
    print(pcall(world.report, world, "n", {}))
    if world.tick > 0 then param("late", 1) end`,
    ...words("--param late=2"),
  );
  expect(stderr).toBe(
    "ecs-run: warning: --param late was never read\necs-run: reported kept = true\necs-run: reported n = 2\n",
  );
});

test("a replay has the recorded values, and refuses others", async () => {
  const project = game();
  const recorded = await project.run(words("main.lua --param price=80 --set Tower.health.max=90 --record r.jsonl"));
  expect(recorded.stderr).toMatch(/score = 2\d\d\n/);
  expect(await project.run(words("main.lua --replay r.jsonl"))).toEqual(recorded);
  const { status, stderr } = await project.run(words("main.lua --replay r.jsonl --param price=81"));
  expect([status, stderr]).toEqual([2, expect.stringContaining("--param price differs from the recorded run")]);
});

test("a host gives values and reads results, and a reload keeps what was set", async () => {
  const tower = (max: number) => `registerEntityBlueprint("Tower", { health = { max = ${max} } })`;
  const files = { "blueprints/tower.lua": tower(10), "main.lua": `world:report("price", param("price", 1))` };
  const engine = await createEngine({
    files,
    file: "main.lua",
    params: { price: 80 },
    set: { "Tower.health.max": 25 },
  });
  const before = engine.blueprints.spawn("Tower");
  engine.reload({ "blueprints/tower.lua": tower(11) });
  const towers = [before, engine.blueprints.spawn("Tower")];
  expect(towers.map((entity) => engine.world.get(entity, Health)?.max)).toEqual([25, 25]);
  engine.report("cheap", engine.param("price", 0) < 100);
  expect(Object.fromEntries(engine.results)).toEqual({ price: 80, cheap: true });
  await expect(createEngine({ files, file: "main.lua", set: { "Tower.health.mx": 1 } })).rejects.toThrow(
    "did you mean 'max'?",
  );
  const warnings: string[] = [];
  await createEngine({ files, file: "main.lua", params: { prise: 1 }, onWarning: (text) => warnings.push(text) });
  expect(warnings).toEqual([expect.stringContaining("did you mean 'price'?")]);
});
