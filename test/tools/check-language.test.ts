import { describe, expect, it } from "vitest";
import { MemoryProject } from "../../src/engine/project.js";
import { Checker } from "../../src/tools/check/checker.js";
import { faultText } from "../../src/tools/check/faults.js";

function faults(files: Record<string, string>) {
  const checker = new Checker({ project: new MemoryProject(files), physics: undefined }, ["main.lua"]);
  checker.runtime.dispose();
  return checker.faults.list().map(faultText).sort();
}

const EDITION_2 = { "ecs-run.json": '{ "edition": 2 }' };

it("finds the integer literals that wrap in edition 1, also in code that never runs", () => {
  const files = {
    "main.lua":
      'require("colours")\nlocal fine = 2147483647 + 1e10\nlocal function unused() return 3000000000 + 0x1FFFFFFFF, 0xFFFFFFFF end',
    "colours.lua": "return 0xFF8040FF",
    "blueprints/a.lua": "local mask = 0xFFFFFFFF",
  };
  const places = faults(files).map(
    (fault) => /^(\S+): warning: the literal \w+ does not fit.*edition/.exec(fault)?.[1],
  );
  expect(places).toEqual(["blueprints/a.lua:1", "colours.lua:1", "main.lua:3"]);
  expect(faults({ ...files, ...EDITION_2 })).toEqual([]);
});

describe("modules", () => {
  const library = { "lib/rats.lua": 'spawnEntity("Nobody")' };
  const found = [expect.stringMatching(/^lib\/rats.lua:1: there is no blueprint 'Nobody'/)];

  it.for([
    ["added to", { "main.lua": 'package.path = package.path .. ";lib/?.lua"\nrequire("rats")' }],
    ["replaced", { "main.lua": 'package.path = "./lib/?.lua"\nrequire("rats")' }],
    [
      "set by a module",
      { "main.lua": 'require("paths") require("rats")', "paths.lua": 'package.path = "lib/?.lua;" .. package.path' },
    ],
    [
      "computed by a definition",
      { "main.lua": 'require("rats")', "blueprints/a.lua": 'package.path = ("%s/?.lua"):format("lib")' },
    ],
  ] as const)("are found along a package.path that is %s", ([, files]) => {
    expect(faults({ ...library, ...files })).toEqual(found);
  });
});

it("finds more arguments than a function takes", () => {
  const files = {
    "main.lua": 'wait(1, 2)\nworld:count("rat")\nwait(1, nil) wait(1, unknown) wait(1, print()) mine(1, 2)',
  };
  const starts = (more = {}) => faults({ ...files, ...more }).map((fault) => fault.split(" takes")[0]);
  expect(starts()).toEqual(["main.lua:1: warning: 'wait'", "main.lua:2: warning: 'count'"]);
  expect(starts(EDITION_2)).toEqual(["main.lua:1: 'wait'", "main.lua:2: 'count'"]);
});

it("warns of a missing module, unless only running would tell", () => {
  const missing = (setUp: string) => faults({ "main.lua": `${setUp} require("rats")` });
  expect(missing('package.path = package.path .. ";lib/?.lua"')).toEqual([
    "main.lua:1: warning: module 'rats' not found",
  ]);
  expect(missing('package.path = arg[1] .. "/?.lua"')).toEqual([]);
  expect(missing("package.preload.rats = print")).toEqual([]);
});
