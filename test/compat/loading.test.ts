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
  const ENDS = expect.stringContaining("that system 'ignite' starts on entities, and 'added' does not fire again");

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

  it("warns in a new engine too", () => {
    const source = `${burn("e:every(1, print)")}if not world.loaded then spawnEntity({ fire = {} }) end wait(0.1)`;
    expect(warningsAfterRestart(source)).toEqual([ENDS]);
  });

  it("is silent for the timers of a system with no `added`", () => {
    expect(holds(burn("e:every(1, print)").replace(', added = "fire"', "") + TWO_LOADS).warnings).toEqual([]);
  });
});
