import { readFileSync } from "node:fs";
import { expect, it } from "vitest";
import { TempProject } from "../support/command.js";

const fixture = (name: string): string =>
  readFileSync(new URL(`../fixtures/recordings/${name}`, import.meta.url), "utf8");

it("ends the replay of a version 1 recording at its hash, and still tells of another world", async () => {
  const recording = fixture("version-1-hashed.jsonl");
  const project = new TempProject({
    "saving.lua": fixture("saving.lua"),
    "run.jsonl": recording,
    "other.jsonl": recording.replace('"seed":1', '"seed":2'),
  });
  expect(await project.run(["saving.lua", "--replay", "run.jsonl"])).toEqual({ status: 0, stdout: "", stderr: "" });
  expect((await project.run(["saving.lua", "--replay", "other.jsonl"])).stderr).toContain("another world");
});
