import { expect, test, vi } from "vitest";
import { start } from "../support/script.js";

vi.mock("../../src/core/limits.js", async (original) => {
  const { LIMITS } = await original<typeof import("../../src/core/limits.js")>();
  return { LIMITS: { ...LIMITS, failuresInARow: 30 } };
});

function failing(count: number, condition: string) {
  const run = start(`
    for i = 1, ${count} do spawnEntity({ transform = { x = i } }) end
    registerSystem("s", { query = { "transform" }, each = function(e, t) if ${condition} then error("no") end end })`);
  run.engine.step(20);
  return run.messages();
}

test("a system that only ever fails is disabled, with a message", () => {
  const messages = failing(10, "true");
  expect(messages).toHaveLength(31);
  expect(messages[30]).toMatch(
    /^game.lua:3: system 's' was disabled: it failed for every entity, past the limit of 30/,
  );
});

test("a system that works for one entity goes on", () => {
  expect(failing(10, "t.x > 1")).toHaveLength(9 * 20);
});

test("a system that fails for all in single ticks goes on, however many they are", () => {
  expect(failing(40, "world.tick % 2 == 0")).toHaveLength(40 * 10);
});

test("a system that fails again, past the limit within one tick, does not see that tick out", () => {
  const messages = failing(100, "t.x == 1 or world.tick > 1");
  expect(messages).toHaveLength(1 + 30 + 1);
  expect(messages[31]).toMatch(/^game.lua:3: system 's' was disabled: it failed again, past the limit of 30/);
});
