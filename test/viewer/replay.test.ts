import { expect, it } from "vitest";
import { fieldOf, view } from "./viewed.js";

// A viewer that listened would show in the handler that connects another; one that allocated, in a table's address.
const GAME = `
spawnEntity({ transform = { y = -0.5, scale = {40, 1, 40} }, collision = { body = "static" } })
registerComponent("bag", { fields = { items = { { "key" } } } })
registerEntityBluePrint("Ball", { collision = { mesh = "sphere", bounciness = 0.9 }, health = {}, bag = {} })
local ball = spawnEntity("Ball", { id = "ball", transform = { y = 1 } })
registerSystem("heal", { query = {"health"}, each = function(e, h, dt) h.max = h.max + dt end })
ball.health.sig_damaged:once(function()
  ball.health.sig_died:connect(function() print("died", math.random()) end)
end)
input.sig_keyDown:connect(function(key)
  ball.collision:applyImpulse(math.random(), 1, 0)
  if key == "k" then ball.health:damage(1000) end
  print(key, world.tick, {})
end)
world.sig_tick:connect(function() if input:isDown("d") then ball.collision:applyForce(3, 0, 0) end end)
input.sig_click:connect(function(id, point)
  print(id, spawnEntity({ transform = { position = point }, collision = {} }).id)
end)`;

it("replays a played, edited and inspected run byte for byte, headless and viewed", async () => {
  const flags = ["--record", "run.jsonl", "--dump", "live.json", "--seed", "9", "--tick-rate", "20"];
  const { project, command, connect } = await view(GAME, ...flags);
  const tab = await connect();
  tab.look({ selected: 2, colliders: true, profile: true });
  expect((await tab.until()).status.mode).toBe("recording");
  tab.send({ type: "speed", speed: 8 });
  tab.send({ type: "key", key: "d", down: true });
  await tab.ticks(40);
  tab.send({ type: "click", entity: 2, point: [0.1, 3, 0] });
  tab.edit("bag.items", "{1.0, at = vec3(1, 2, 3)}");
  tab.edit("collision.mass", "3");
  tab.edit("collision.mass", "heavy");
  tab.edit("transform.position", "-0", 2);
  tab.send({ type: "step" });
  tab.send({ type: "key", key: "k", down: true });
  tab.send({ type: "pause", paused: false });
  await command.waitFor("k\t");
  await tab.ticks(80);
  const live = await command.stop();
  expect(live.status).toBe(0);
  expect(project.read("run.jsonl")).not.toContain("heavy");

  const headless = await project.run(["main.lua", "--replay", "run.jsonl", "--dump", "replay.json"]);
  expect(headless).toEqual({ status: 0, stdout: live.stdout, stderr: "" });
  expect(project.read("replay.json")).toBe(project.read("live.json"));

  const viewed = await view(project, "--replay", "run.jsonl", "--dump", "viewed.json");
  const watcher = await viewed.connect();
  watcher.look({ selected: 2 });
  watcher.send({ type: "key", key: "x", down: true });
  watcher.send({ type: "click", entity: 0, point: [0, 1, 0] });
  watcher.edit("health.max", "5");
  const refused = await watcher.until((update) => fieldOf(update, "health.max")?.refused);
  expect(refused.status.mode).toBe("replay");
  watcher.send({ type: "speed", speed: 8 });
  expect(await viewed.command.ended).toMatchObject({ status: 0, stdout: live.stdout });
  expect(project.read("viewed.json")).toBe(project.read("live.json"));
});

it("keeps what was played when the process is killed", async () => {
  const { project, command, connect } = await view(GAME, "--record", "run.jsonl");
  (await connect()).send({ type: "key", key: "k", down: true });
  await command.waitFor("k\t");
  const { stdout } = await command.stop("SIGKILL");
  const replay = await project.run(["main.lua", "--replay", "run.jsonl"]);
  expect(replay).toMatchObject({ status: 0, stdout, stderr: expect.stringContaining("cut short") });
});

it("replays a quit from a key handler", async () => {
  const script = "input.sig_keyDown:connect(function() print(world.tick) quit(3) end)";
  const { project, command, connect } = await view(script, "--record", "run.jsonl");
  (await connect()).send({ type: "key", key: "q", down: true });
  const { stdout } = await command.ended;
  expect(await project.run(["main.lua", "--replay", "run.jsonl"])).toEqual({ status: 3, stdout, stderr: "" });
});

it.each([
  ["a reload", "blueprints/rat.json", '{"Rat": {"health": {"max": 7}}}'],
  ["a restart", "main.lua", "print('new')"],
])("ends the recording at %s, and says so", async (_, file, changed) => {
  const files = { "main.lua": "spawnEntity('Rat') print('old')", "blueprints/rat.json": '{"Rat": {"health": {}}}' };
  const { project, command, connect } = await view(files, "--record", "run.jsonl", "--watch");
  const tab = await connect();
  await tab.ticks(5);
  project.write(file, changed);
  await command.waitFor("the recording in run.jsonl ends here");
  await tab.until(({ status }) => status.mode === "live");
  await command.stop();
  expect((await project.run(["main.lua", "--replay", "run.jsonl"])).stderr).toContain(`${file} has changed`);
  project.write(file, files[file as keyof typeof files]);
  expect(await project.run(["main.lua", "--replay", "run.jsonl"])).toEqual({ status: 0, stdout: "old\n", stderr: "" });
});
