import { describe, expect, it } from "vitest";
import { holds, start } from "../support/script.js";

const AI = 'local ai = registerSystem("ai", { update = function() end })\n';
const burn = (body: string): string => `registerComponent("fire")
  registerSystem("ignite", { query = { "fire", added = "fire" }, each = function(e) ${body} end })\n`;
const TWO_LOADS = "spawnEntity({ fire = {} }) for _ = 1, 2 do wait(0.1) world:load(world:save()) end";

/** The warnings of `source` when it starts from the save that it made in another engine, as under --load. */
function warningsAfterRestart(source: string): string[] {
  const save = holds(source).engine.save();
  const run = start(source, { setup: (engine) => engine.load(save) });
  run.engine.step(10);
  return run.warnings;
}

describe("a load that switches a system", () => {
  const source = `${AI}local save = world:save() for _ = 1, 2 do ai.enabled = false world:load(save) assert(ai.enabled) end`;

  it("warns once in edition 1", () => {
    expect(holds(source).warnings).toEqual([expect.stringContaining("the load switched system 'ai' on")]);
  });

  it("is silent in edition 2", () => {
    expect(holds(source, { edition: 2 }).warnings).toEqual([]);
  });

  it("is silent when a handler of sig_loaded puts the system back", () => {
    const source = `${AI}world.sig_loaded:connect(function() ai.enabled = false end)
      local save = world:save() ai.enabled = false world:load(save)`;
    expect(holds(source).warnings).toEqual([]);
  });

  it("warns of one that is registered after it", () => {
    const warnings = warningsAfterRestart(`${AI}if not world.loaded then ai.enabled = false end`);
    expect(warnings).toEqual([expect.stringContaining("the load switched system 'ai' off")]);
  });

  it("is silent at the start of a game that was written for the second release", () => {
    expect(
      warningsAfterRestart(`${AI}registerRelation("owes") if not world.loaded then ai.enabled = false end`),
    ).toEqual([]);
  });
});

it("says nothing of a system that a load leaves as it is", () => {
  expect(holds(`${AI}ai.enabled = false world:load(world:save())`).warnings).toEqual([]);
});

describe("a load in a game with an `added` system", () => {
  const ENDS = expect.stringMatching("^game.lua:2: .* system 'ignite' starts on entities, and 'added' does not fire");

  it.each(["e:every(1, print)", "e:after(9, print)", "e:startTask(wait, 9)", "e.sig_destroyed:connect(print)"])(
    "warns once that it ends %s",
    (work) => {
      expect(holds(burn(work) + TWO_LOADS).warnings).toEqual([ENDS]);
    },
  );

  it.each(["", "e:after(0, function() end)", "every(1, print)", "e:setTimer('burn', 9)"])(
    "is silent for '%s'",
    (work) => {
      expect(holds(burn(work) + TWO_LOADS).warnings).toEqual([]);
    },
  );

  it("is silent in edition 2", () => {
    expect(holds(burn("e:every(1, print)") + TWO_LOADS, { edition: 2 }).warnings).toEqual([]);
  });

  it.each(["e:destroy()", "world:clear()", "wait(2)"])("warns of work that ended after the save, by %s", (end) => {
    const source = `local e = spawnEntity({ fire = {} }) wait(0.1) local save = world:save() ${end} world:load(save)`;
    expect(holds(burn("e:after(1, function() end)") + source).warnings).toEqual([ENDS]);
  });

  it("warns of work that ended before the load of another engine's save", () => {
    const source = `${burn("e:every(1, print)")}local e = spawnEntity({ fire = {} }) wait(0.1)`;
    const { engine, warnings } = holds(`${source} e:destroy()`);
    engine.load(holds(source).engine.save());
    expect(warnings).toEqual([ENDS]);
  });

  it.each(["e:after(0, function() e:every(1, print) end)", "startTask(function() wait() e:every(1, print) end)"])(
    "warns of work that the system starts indirectly, in %s",
    (work) => {
      expect(holds(burn(work) + TWO_LOADS).warnings).toEqual([ENDS]);
    },
  );

  it("warns in a new engine too", () => {
    const source = `${burn("e:every(1, print)")}if not world.loaded then spawnEntity({ fire = {} }) end wait(0.1)`;
    expect(warningsAfterRestart(source)).toEqual([ENDS]);
  });

  it("is silent for the timers of a system with no `added`", () => {
    expect(holds(burn("e:every(1, print)").replace(', added = "fire"', "") + TWO_LOADS).warnings).toEqual([]);
  });
});
