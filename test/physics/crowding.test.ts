import { expect, it } from "vitest";
import { holds, play } from "../support/script.js";

it("leaves the surplus of one place out of physics until it is moved", () => {
  const { messages, printed } = play(`
    local last
    for i = 1, 2000 do last = spawnEntity({ collision = {}, children = { { transform = { y = 2 }, collision = {} } } }) end
    local function hit() return raycast({ 9, 9, 0 }, { 0, -1, 0 }) end
    same(hit(), nil)
    last.transform.x = 9
    same(hit(), last:children()[1])
    world:clear()
    wait() print("on")`);
  expect(messages()).toEqual([expect.stringMatching(/limit of new bodies in one place: 1684 of them, such as entity/)]);
  expect(printed).toEqual(["on"]);
});

it("takes any number of bodies that are spread out before the tick", () => {
  holds(`
    for i = 1, 400 do spawnEntity({ collision = {} }).transform.x = 2 * i end
    wait()
    for _, transform in query("transform"):each() do assert(transform.y < 0) end`);
});

it("tells the places of mirrored bodies apart", () => {
  holds(`
    for i = 1, 400 do spawnEntity({ transform = { x = 2 * i, scale = { -1, 1, 1 } }, collision = {} }) end
    wait()
    for _, transform in query("transform"):each() do assert(transform.y < 0) end`);
});

it("ends a loop that spawns bodies long before the limit of entities", () => {
  const { engine, messages } = play("while true do spawnEntity({ collision = {} }) end", { maxInstructions: 100_000 });
  expect(messages()).toEqual([expect.stringMatching(/^game.lua:1: instruction limit/)]);
  expect(engine.world.count).toBeLessThan(200);
});

it("counts kinematic bodies in full, since they report their touches", () => {
  const { messages } = play('for _ = 1, 400 do spawnEntity({ collision = { body = "kinematic" } }) end wait()');
  expect(messages()).toEqual([expect.stringContaining("in one place: 84 of them")]);
});
