import { describe, expect, it } from "vitest";
import type { Edition } from "../../src/core/edition.js";
import { start } from "../support/script.js";

const BLUEPRINTS = `
  local function tell(sign) return function(self, other) print(sign .. self.id .. " " .. other) end end
  registerEntityBluePrint("Box", { collision = { sig_collision = tell("+"), sig_separation = tell("-") } })
  registerEntityBluePrint("Floor", { transform = { y = -0.5, scale = { 40, 1, 40 } }, collision = { body = "static" } })`;
const STACK = `
  spawnEntity("Floor", { id = "floor" })
  spawnEntity("Box", { id = "low", transform = { y = 0.5 } })
  spawnEntity("Box", { id = "high", transform = { x = 0.2, y = 1.5 } })`;

/** Plays `scene` for some ticks, and gives the game and a copy of it that was loaded in another engine. */
function fork(scene: string, ticks: number, edition: Edition = 2) {
  const first = start(BLUEPRINTS + scene, { edition });
  first.engine.step(ticks);
  first.printed.length = 0;
  const save = first.engine.save();
  const load = () => start(BLUEPRINTS, { edition, setup: (engine) => engine.load(save) });
  return { first, second: load(), load, save };
}

describe("sleep", () => {
  it.each<Edition>([1, 2])("lasts through a load, so that nothing moves at all: edition %i", (edition) => {
    const { first, second, save } = fork(STACK, 300, edition);
    expect(save).toContain('"asleep":[[2,3]]');
    expect(second.engine.save()).toBe(save);
    for (const { engine } of [first, second]) engine.step(60);
    expect([second.engine.save(), second.engine.idle]).toEqual([first.engine.save(), true]);
    expect(second.printed.sort()).toEqual(edition === 1 ? ["+high low", "+low floor", "+low high"] : []);
  });

  it.each([
    ['getEntity("floor"):destroy()', "before"],
    ['getEntity("floor"):destroy()', "after"],
    ['getEntity("floor").transform.y = -9', "before"],
    ['getEntity("floor").transform.y = -9', "after"],
    ["world.gravity = vec3(0, 9, 0)", "before"],
    ['getEntity("low").collision:applyForce(vec3(0, 900, 0))', "before"],
  ])("ends at %s just %s the save, with the signals of the unbroken game", (change, when) => {
    const { first, second } = fork(STACK, 300);
    first.engine.run(change);
    if (when === "before") second.engine.load(first.engine.save());
    else second.engine.run(change);
    const heights = [first, second].map(({ engine }) => {
      engine.step(30);
      return JSON.parse(engine.save()).entities.at(-1).components.transform.y;
    });
    expect(Math.abs(heights[0] - 1.5)).toBeGreaterThan(0.5);
    expect(heights[1]).toBeCloseTo(heights[0], 1);
    const ofFloor = (lines: string[]) => lines.filter((line) => line.endsWith("floor"));
    expect([ofFloor(second.printed), ofFloor(first.printed)]).toEqual([["-low floor"], ["-low floor"]]);
  });
});

it("goes on with a slide and a visit to a sensor, and tells only of their ends", () => {
  const scene = `${STACK}
    spawnEntity({ id = "gate", transform = { x = 8, y = 1, z = 5, scale = 2 }, collision = { body = "static", sensor = true } })
    spawnEntity("Box", { id = "puck", transform = { x = -3, y = 0.5, z = 5 }, collision = { friction = 0, linearVelocity = { 2, 0, 0 } } })`;
  const { first, second } = fork(
    scene.replace('{ id = "floor" }', '{ id = "floor", collision = { friction = 0 } }'),
    330,
  );
  for (const { engine } of [first, second]) engine.step(120);
  expect([second.printed, first.printed]).toEqual([["-puck gate"], ["-puck gate"]]);
});

it("bounces a ball that was saved at any moment, beside sleepers, and alike in two loads", () => {
  const ball = `after(3, function()
    spawnEntity({ transform = { x = 5, y = 0.9 }, collision = { mesh = "sphere", bounciness = 0.9 } }) end)`;
  const { first } = fork(STACK + ball, 192);
  const saves = Array.from({ length: 10 }, () => {
    first.engine.step();
    return first.engine.save();
  });
  const ends = [saves[0], ...saves].map((save) => {
    const { engine } = start(BLUEPRINTS, { edition: 2, setup: (loading) => loading.load(save) });
    engine.step(212 - engine.world.tick);
    return engine.save();
  });
  first.engine.step(10);
  const height = (save: string): number => JSON.parse(save).entities.at(-1).components.transform.y;
  expect(ends[1]).toBe(ends[0]);
  for (const end of ends) expect(height(end)).toBeCloseTo(height(first.engine.save()), 2);
});
