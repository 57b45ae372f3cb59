import { expect, it } from "vitest";
import { saveWorld, World } from "../../src/engine/core.js";
import { TempProject } from "../support/command.js";

const env = { NODE_OPTIONS: "--max-old-space-size=96" };
const EMPTY = saveWorld(new World());
const withData = (json: string): string => EMPTY.replace('"data":{}', `"data":${json}`);

it.each([
  ["text", () => withData(`["${"x".repeat(100_000_000)}"]`)],
  ["tables", () => withData(`[${"{},".repeat(3_000_000)}1]`)],
])("refuses a save whose %s would fill the heap, and keeps the running world", async (_, make) => {
  const project = new TempProject({
    "saves/big.json": make(),
    "main.lua": `world.data.gold = 5 print(select(2, pcall(loadGame, "big"))) print(world.data.gold)`,
  });
  const { status, stdout } = await project.run(["main.lua"], { env });
  expect([status, stdout]).toEqual([0, expect.stringMatching(/big.*out of memory.*max-old-space-size.*\n5\n$/)]);
  const started = await project.run(["main.lua", "--load", "saves/big.json"], { env });
  expect([started.status, started.stderr]).toEqual([2, expect.stringMatching(/big.json: out of memory/)]);
});
