// Runs libraries from Debian, where they are installed, long enough to be compiled, and compares with C Lua 5.3.
import { spawnSync } from "node:child_process";
import { cpSync, existsSync, readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { TempProject } from "../support/command.js";
import { missingTool } from "../support/tools.js";

const LIBRARIES = {
  "dkjson.lua": "/usr/share/lua/5.3/dkjson.lua",
  "argparse.lua": "/usr/share/lua/5.3/argparse.lua",
  luacheck: "/usr/share/lua/5.1/luacheck",
};

const installed =
  spawnSync("lua5.3", ["-v"]).status === 0 && Object.values(LIBRARIES).every((path) => existsSync(path));
if (!installed) missingTool("real programs against C Lua", "lua5.3, lua-check, lua-dkjson or lua-argparse is missing");

function projectWith(program: string): TempProject {
  const checked = [LIBRARIES["dkjson.lua"], `${LIBRARIES.luacheck}/parser.lua`];
  const project = new TempProject({
    "main.lua": readFileSync(new URL(`real-programs/${program}`, import.meta.url)),
    "sources.lua": `return { ${checked.map((path) => `[======[${readFileSync(path, "utf8")}]======]`)} }`,
  });
  for (const [name, path] of Object.entries(LIBRARIES))
    cpSync(path, project.path(name), { recursive: true, dereference: true });
  return project;
}

describe.runIf(installed).each(["json.lua", "arguments.lua", "linter.lua"])("%s", (program) => {
  test.each(["1", "2"])("prints what C Lua prints, in edition %s", async (edition) => {
    const project = projectWith(program);
    const env = { ...process.env, LUA_PATH: "./?.lua;./?/init.lua" };
    const reference = spawnSync("lua5.3", ["main.lua"], { cwd: project.folder, env, encoding: "utf8" });
    expect(reference.stderr).toBe("");
    expect(reference.stdout.length).toBeGreaterThan(5000);
    const { stdout, stderr, status } = await project.run([
      "main.lua",
      "--edition",
      edition,
      "--max-instructions",
      "1e9",
    ]);
    expect(stderr).toBe("");
    expect(status).toBe(0);
    expect(stdout.split("\n")).toEqual(reference.stdout.split("\n"));
  });
});
