import { expect, test } from "vitest";
import { createEngine, type NodeEngineOptions } from "../../src/node/index.js";
import { TempProject } from "../support/command.js";

const FILES = {
  "main.lua": 'print(require("lib"), spawnEntity("Rat").health.max) saveGame("one")',
  "lib.lua": "return 7",
  "blueprints/rat.json": '{ "Rat": { "health": { "max": 20 } } }',
};

async function said(options: NodeEngineOptions): Promise<string[]> {
  const lines: string[] = [];
  const onError = (error: Error) => lines.push(error.message);
  (await createEngine({ ...options, onPrint: (line) => lines.push(line), onError })).dispose();
  return lines;
}

test("a file brings its modules and definitions, and saves go to saveDir", async () => {
  const temp = new TempProject(FILES);
  expect(await said({ file: temp.path("main.lua"), saveDir: temp.path("slots") })).toEqual(["7\t20.0"]);
  expect(temp.has("slots/one.json")).toBe(true);
});

test("source reaches the disk only through root or blueprints", async () => {
  const temp = new TempProject(FILES);
  const source = FILES["main.lua"];
  expect(await said({ source, root: temp.folder })).toEqual(["7\t20.0"]);
  for (const options of [{ file: temp.path("main.lua") }, { blueprints: [temp.path("blueprints")] }])
    expect((await said({ source, ...options }))[0]).toContain("module 'lib' not found");
});

test("a missing file and options that conflict reject", async () => {
  await expect(createEngine({ file: new TempProject().path("none.lua") })).rejects.toThrow(
    /none.lua: there is no such/,
  );
  await expect(createEngine({ files: {}, root: "." })).rejects.toThrow(/cannot go with/);
});
