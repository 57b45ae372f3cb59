import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { createEngine } from "../../src/node/index.js";
import { GLOBALS } from "../../src/scripting/api/api.js";
import { STANDARD_GLOBALS, STANDARD_LIBRARIES } from "../../src/tools/types/standard.js";

const LEFT_TO_THE_SERVER = ["coroutine", "math", "table", "utf8"];

async function namesIn(table: string): Promise<string[]> {
  const names: string[] = [];
  await createEngine({ source: `for name in pairs(${table}) do print(name) end`, onPrint: (name) => names.push(name) });
  return names.sort();
}

test("the editor is told of exactly the standard library that a script has", async () => {
  const libraries = STANDARD_LIBRARIES.map(({ variable }) => variable);
  const described = [...Object.keys({ ...GLOBALS, ...STANDARD_GLOBALS }), ...libraries, ...LEFT_TO_THE_SERVER];
  expect(described.sort()).toEqual(await namesIn("_G"));
  for (const { variable, members } of STANDARD_LIBRARIES) expect(Object.keys(members)).toEqual(await namesIn(variable));
  const settings = JSON.parse(readFileSync("lua/template/luarc.json", "utf8"));
  expect(Object.keys(settings["runtime.builtin"])).toEqual(["basic", ...libraries]);
});

test("a vector that can be set takes a table, and a scale also a number", () => {
  const definitions = readFileSync("lua/types/ecs-run.lua", "utf8");
  for (const line of [
    "position vec3|table #",
    "scale vec3|table|number #",
    "gravity vec3|table #",
    "worldPosition vec3 #",
  ]) {
    expect(definitions).toContain(`---@field ${line}`);
  }
});
