import { expect, test, vi } from "vitest";
import { profileOf } from "../../src/engine/profile.js";
import type { Runtime } from "../../src/engine/runtime.js";
import { start } from "../support/script.js";

/** Profiles ten ticks on a clock that only `spend(ms)` moves. */
function profiled(source: string) {
  let now = 0;
  const clock = vi.spyOn(performance, "now").mockImplementation(() => now);
  const { engine } = start(source, {
    setup(host) {
      profileOf(host as Runtime);
      host.expose("spend", (milliseconds: number) => {
        now += milliseconds;
      });
    },
  });
  engine.step(10);
  const reads = clock.mock.calls.length;
  clock.mockRestore();
  return { rows: profileOf(engine).rows(), reads };
}

test("each system, handler and timer gets its own time, calls and line", () => {
  const { rows } = profiled(`for i = 1, 3 do spawnEntity({ transform = {} }) end
    event("hit"):connect(function() spend(5) end)
    registerSystem("s", { query = { "transform" }, each = function() spend(1) event("hit"):emit() spend(1) end })
    for i = 1, 2 do after(0.1, function() spend(7) end) end`);
  expect(rows.slice(0, 3)).toMatchObject([
    { kind: "handler", name: 'event "hit"', place: "game.lua:2", calls: 30, milliseconds: 150 },
    { kind: "system", name: "s", place: "game.lua:3", calls: 10, milliseconds: 60 },
    { kind: "timer", name: "after", place: "game.lua:4", calls: 2, milliseconds: 14 },
  ]);
  expect(rows).toContainEqual(expect.objectContaining({ kind: "engine", name: "velocity", calls: 10 }));
});

test("a system's update has a row of its own", () => {
  const { rows } = profiled(`spawnEntity({ transform = {} })
    registerSystem("s", { query = "transform", each = function() spend(1) end,
      update = function() spend(3) end })`);
  expect(rows.slice(0, 2)).toMatchObject([
    { name: "s (update)", place: "game.lua:3", milliseconds: 30 },
    { name: "s", place: "game.lua:2", milliseconds: 10 },
  ]);
});

test("a function that takes the time is named, and not the task that calls it", () => {
  const { rows } = profiled(`local function findPath()
      for step = 1, 50000 do if step % 100 == 0 then spend(1) end end
    end
    after(0.05, function() findPath() end)`);
  expect(rows[0]).toMatchObject({ kind: "function", name: "findPath", place: "game.lua:1" });
  expect(rows[0].milliseconds).toBeGreaterThan(450);
});

test("the clock is not read for each entity", () => {
  const reads = (count: number): number =>
    profiled(`for i = 1, ${count} do spawnEntity({ transform = {} }) end
      registerSystem("s", { query = { "transform" }, each = function() spend(1) end })`).reads;
  expect(reads(100)).toBe(reads(1));
});
