import { expect, test } from "vitest";
import { MemoryProject } from "../../src/engine/project.js";
import { Checker } from "../../src/tools/check/checker.js";
import { faultText } from "../../src/tools/check/faults.js";

test("check knows the relations that a script would register, and finds slips in their names and options", () => {
  const files = {
    "blueprints/a.lua": `registerSystem("a", { query = { linked = { owes = true } }, each = print })
      registerSystem("b", { query = { linked = { serves = true } }, each = print })
      registerRelation("bad", { exclusive = 1 })`,
    "main.lua": `registerRelation("owes", { fields = { gold = math.pi } })
      registerRelation("likes", { exclusiv = true })
      local e = spawnEntity({})
      query({ linked = { ows = e, likes = e } })
      e:link("owse", e)
      e:link("a web page", e)
      world:relation("owes")`,
  };
  const checker = new Checker({ project: new MemoryProject(files), physics: undefined }, ["main.lua"]);
  expect(checker.faults.list().map(faultText)).toEqual([
    expect.stringContaining("a.lua:3: 'exclusive' of relation 'bad' must be a boolean"),
    expect.stringContaining("main.lua:2: relation 'likes' has no option 'exclusiv'"),
    expect.stringContaining("a.lua:2: there is no relation 'serves'"),
    expect.stringContaining("main.lua:4: there is no relation 'ows'; did you mean 'owes'?"),
    expect.stringMatching(/main.lua:5: warning: .*did you mean 'owes'/),
  ]);
});
