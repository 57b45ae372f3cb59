import { expect, it, onTestFinished } from "vitest";
import { createEngine } from "../../src/node/index.js";
import { TempProject } from "../support/command.js";

it("reload reads a project on disk again, and takes no changes for it", async () => {
  const rat = (max: number): string => `registerEntityBluePrint("Rat", { health = { max = ${max} } })`;
  const project = new TempProject({ "main.lua": 'spawnEntity("Rat")', "blueprints/rat.lua": rat(1) });
  const engine = await createEngine({ file: project.path("main.lua") });
  onTestFinished(() => engine.dispose());
  project.write("blueprints/rat.lua", rat(2));
  expect(engine.reload()).toMatchObject({ took: 1, changes: [{ path: "Rat.health.max", old: 1, new: 2 }] });
  project.write("main.lua", "");
  expect(engine.reload()).toMatchObject({ took: 0, restartNeeded: true });
  expect(() => engine.reload({ "main.lua": "" })).toThrow("reads its files from disk");
});
