// `npm run reference` runs this with --update, which writes the two generated files again.
import { readdirSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { defineComponent } from "../../../src/core/schema/component.js";
import { MemoryProject } from "../../../src/engine/project.js";
import { tableNames } from "../../../src/lua/tables.js";
import { COMPONENT, GLOBALS, LIBRARIES } from "../../../src/scripting/api/api.js";
import { OBJECTS } from "../../../src/scripting/api/api-objects.js";
import { FIELD_MAKERS } from "../../../src/scripting/components/fields.js";
import { engineGlobals } from "../../../src/scripting/globals.js";
import type { Kind } from "../../../src/scripting/objects/kind.js";
import { Checker } from "../../../src/tools/check/checker.js";
import { expectLibrary } from "../../../src/tools/test/expect.js";
import { componentClasses } from "../../../src/tools/types/components.js";
import { luaDefinitions } from "../../../src/tools/types/luals.js";
import { referencePage } from "./reference.js";

const checker = new Checker({ project: new MemoryProject(), physics: undefined }, []);
const { runtime } = checker;
const sorted = (members: object) => Object.keys(members).sort();

test("lua/types/ecs-run.lua is up to date (npm run reference)", () =>
  expect(luaDefinitions(checker)).toMatchFileSnapshot("../../../lua/types/ecs-run.lua"));

test("docs/reference.md is up to date (npm run reference)", () =>
  expect(referencePage(checker)).toMatchFileSnapshot("../../../docs/reference.md"));

test("every global is described, and known to luacheck", () => {
  const globals = [...engineGlobals(runtime.bridge, runtime).keys(), "arg"].sort();
  expect(sorted(GLOBALS)).toEqual(globals);
  const known = readFileSync(".luacheckrc", "utf8").split(/\W+/);
  expect(globals.filter((name) => !known.includes(name))).toEqual([]);
});

test("every member of every kind of object is described as what it is", async () => {
  const files = readdirSync("src/scripting", { recursive: true, encoding: "utf8" }).filter((name) =>
    name.endsWith(".ts"),
  );
  const modules = await Promise.all(files.map((name) => import(/* @vite-ignore */ `../../../src/scripting/${name}`)));
  const kinds: Kind<unknown>[] = modules.flatMap(Object.values).filter((value) => value?.variable && value.name);
  const actual = kinds.map(({ name, methods = {}, properties = {} }) => [name, [sorted(methods), sorted(properties)]]);
  const described = Object.entries(OBJECTS).map(([name, { members }]) => [
    name,
    [true, false].map((isMethod) => sorted(members).filter((key) => members[key][0].startsWith("(") === isMethod)),
  ]);
  expect(Object.fromEntries(described)).toEqual(Object.fromEntries(actual));
});

test("the libraries, and what every component has, are described", () => {
  expect(sorted(LIBRARIES.field.members)).toEqual(sorted(FIELD_MAKERS));
  expect(sorted(LIBRARIES.expect.members)).toEqual(tableNames(expectLibrary(runtime.vm)).sort());
  expect(sorted(COMPONENT.members)).toEqual(defineComponent("tag").memberNames().sort());
});

test("every member of a built-in component has its line", () => {
  for (const { name, members } of componentClasses(checker)) {
    const { type } = runtime.world.stores.get(name);
    expect([...members.keys(), ...sorted(COMPONENT.members)].sort()).toEqual(type.memberNames().sort());
    expect([...members].filter(([, [, doc]]) => /^(Default|$)/.test(doc))).toEqual([]);
  }
});
