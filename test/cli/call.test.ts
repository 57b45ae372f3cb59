import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { runLua, TempProject } from "../support/command.js";

const FILES = { "main.lua": 'print("ran")', "game/main.lua": "", "bad.json": "{" };

test("the help and the manual name the same flags", async () => {
  const { status, stdout } = await new TempProject().run(["--help"]);
  const manual = readFileSync("docs/command.md", "utf8");
  const flags = [...stdout.matchAll(/^ {2}(?:-\w, )?(--[a-z-]+)/gm)].map((match) => match[1]);
  expect([status, flags.length > 20]).toEqual([0, true]);
  expect(flags.filter((flag) => !manual.includes(`\`${flag}`))).toEqual([]);
});

test("--version is the package's", async () => {
  const { version } = JSON.parse(readFileSync("package.json", "utf8"));
  expect(await new TempProject().run(["--version"])).toEqual({ status: 0, stdout: `${version}\n`, stderr: "" });
});

test.each([
  ["", "Usage: ecs-run"],
  ["mian.lua", "did you mean 'main.lua'?"],
  ["game", "did you mean 'game/main.lua'?"],
  ["chek", "did you mean 'check'?"],
  ["--blueprints game check", "the command comes first"],
  ["main.lua extra", "its own arguments follow --"],
  ["main.lua --tiks 3", "--ticks"],
  ["main.lua --ticks 1.5", "whole number, 0 or more"],
  ["main.lua --seconds 0x10", "must be a number"],
  ["main.lua --tick-rate 0", "from 0.001 to 1,000,000"],
  ["main.lua --ticks 1 --seconds 1", "cannot be used with"],
  ["main.lua --port 80", "add --view"],
  ["main.lua --dump --profile", "must be a path"],
  ["main.lua --dump main.lua", "in the place of a script"],
  ["main.lua --dump bad.json/out.json", "cannot write bad.json/out.json"],
  ["main.lua --save-dir bad.json", "it is a file"],
  ["main.lua --load none.json", "cannot read none.json"],
  ["main.lua --load bad.json", "cannot load bad.json"],
])("ecs-run %s is refused before the script runs", async (call, message) => {
  const result = await new TempProject(FILES).run(call.split(" ").filter(Boolean));
  expect(result).toEqual({ status: 2, stdout: "", stderr: expect.stringContaining(message) });
});

test("what follows -- is the script's", async () => {
  const { stdout } = await runLua("print(arg[0], #arg, ...)", "--", "--help", "é b", "--", "test");
  expect(stdout).toBe("main.lua\t4\t--help\té b\t--\ttest\n");
});

test("the world's flags reach it", async () => {
  const source = `print(world.dt, math.random(1e9))
    print(pcall(function() return typo end)) print(pcall(spawnEntity, {})) while true do end`;
  const flags = ["--tick-rate", "4", "--strict", "--max-entities", "0", "--max-instructions", "100_000"];
  const [first, second] = [await runLua(source, ...flags), await runLua(source, ...flags, "--seed", "-2")];
  expect(first.stdout).toMatch(/^0.25\t\d+\nfalse.*'typo'.*\nfalse.*limit of 0 live/);
  expect(first.stderr).toContain("100,000 instructions");
  expect(second.stdout).not.toBe(first.stdout);
});

test("a dump can be piped into --load", async () => {
  const project = new TempProject({ "main.lua": "if not world.loaded then spawnEntity({ id = 'é' }) end" });
  const { stdout } = await project.run(["main.lua", "--dump", "-"]);
  const again = await project.run(["main.lua", "--load", "-", "--dump", "-"], { input: stdout });
  expect([again, stdout]).toEqual([{ status: 0, stdout, stderr: "" }, expect.stringContaining("é")]);
});

test("the calls of other tools get help", async () => {
  const project = new TempProject({ "a_test.lua": 'test("a", print)' });
  expect(await project.run(["help", "check"])).toMatchObject({ status: 0, stdout: expect.stringContaining("--json") });
  expect((await project.run(["run", "a_test.lua"])).stderr).toContain("needs no command");
  expect((await project.run(["a_test.lua"])).stderr).toContain("run with: ecs-run test");
});
