import { expect, it } from "vitest";
import { defineComponent } from "../../src/engine/core.js";
import { MemoryProject } from "../../src/engine/project.js";
import { COMPONENT } from "../../src/scripting/api/api.js";
import { OBJECTS } from "../../src/scripting/api/api-objects.js";
import { Checker } from "../../src/tools/check/checker.js";
import { faultText } from "../../src/tools/check/faults.js";
import { holds, play } from "../support/script.js";

const faultsOf = (files: Record<string, string>): string[] =>
  new Checker({ project: new MemoryProject(files), physics: undefined }, ["main.lua"]).faults.list().map(faultText);

it.each(Object.keys(OBJECTS.entity.members))("a component called %s is refused or warned of", (name) => {
  const run = play(`registerComponent("${name}")`);
  expect([...run.messages(), ...run.warnings]).toEqual([expect.stringMatching(`^game.lua:1: .*'${name}'.*rename it`)]);
});

it.each(Object.keys(COMPONENT.members))("a component's field or method called %s is refused", (name) => {
  holds(`fails(function() registerComponent("c", { fields = { ${name} = 0 } }) end, "cannot declare")
    fails(function() registerComponent("c", { methods = { ${name} = print } }) end, "cannot declare")`);
});

it.each(Object.keys(OBJECTS.link.members))("a link's field called %s is refused", (name) => {
  holds(`fails(function() registerRelation("r", { fields = { ${name} = 0 } }) end, "cannot declare")`);
});

it.each([1, 2] as const)("a component called targets still works in edition %i", (edition) => {
  const source = `registerComponent("targets", { fields = { n = 3 } }) same(spawnEntity({ targets = {} }).targets.n, 3)`;
  expect(holds(source, { edition }).warnings).toEqual([expect.stringContaining("hides e:targets")]);
});

it("warns of a host's component too", () => {
  const { warnings } = holds("", { setup: ({ world }) => world.register(defineComponent("link")) });
  expect(warnings).toEqual([expect.stringContaining("the host: the component 'link' hides e:link")]);
});

it.each(["registerComponent", "registerRelation"])("%s warns of a field that hides toJSON", (register) => {
  const { warnings } = holds(`${register}("a", { fields = { toJSON = 0 } })`);
  expect(warnings).toEqual([expect.stringContaining("game.lua:1: the field a.toJSON hides")]);
});

it("check warns of such a component in a definition file and in a script", () => {
  const files = {
    "blueprints/a.lua": 'registerComponent("targets")',
    "main.lua": '\nregisterComponent("setTimer", spec)',
  };
  expect(faultsOf(files)).toEqual([
    expect.stringContaining("a.lua:1: warning: the component 'targets' hides"),
    expect.stringContaining("main.lua:2: warning: the component 'setTimer' hides"),
  ]);
});

it.each([
  "playSound = playSound or print",
  "_G.playSound = _G.playSound or print",
  "if not rawget(_G, 'playSound') then rawset(_G, 'playSound', print) end",
  "local playSound = playSound or print",
])("check does not take the script's own function for the engine's after: %s", (source) => {
  expect(faultsOf({ "main.lua": `${source} playSound("ding", 1, 2)` })).toEqual([
    expect.stringContaining("main.lua:1: warning: this stand-in for a missing 'playSound'"),
  ]);
});
