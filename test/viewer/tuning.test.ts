import { expect, it } from "vitest";
import { World } from "../../src/core/world.js";
import { Tuning } from "../../src/engine/tuning/tuning.js";
import { tuningRows } from "../../src/viewer/reports/tuning.js";

it("lists the results so far, and each value with where it came from", () => {
  const tuning = new Tuning(new World(), { params: { price: 80 }, set: { "Tower.health.max": 5 } });
  tuning.param("price", 50);
  tuning.param("hard", false);
  tuning.report("won", true);
  expect(tuningRows(tuning)).toEqual([
    ["won", "true", "reported"],
    ["price", "80", "--param"],
    ["hard", "false", "default"],
    ["Tower.health.max", "5", "--set"],
  ]);
});
