import { expect, test, vi } from "vitest";
import { play } from "../support/script.js";

vi.mock("../../src/core/limits.js", async (original) => {
  const { LIMITS } = await original<typeof import("../../src/core/limits.js")>();
  return { LIMITS: { ...LIMITS, waitingTasks: 100 } };
});

test.each(["wait()", "world.sig_tick:wait()"])("tasks that double after each %s die out, and others go on", (wait) => {
  const { engine, messages, printed } = play(`
    local function split() ${wait} startTask(split) startTask(split) end
    startTask(split)
    wait(1) print("on")`);
  expect(new Set(messages())).toEqual(
    new Set([expect.stringMatching(/^game.lua:2: too many waiting tasks.*cancelled/)]),
  );
  expect([printed, engine.idle]).toEqual([["on"], true]);
});
