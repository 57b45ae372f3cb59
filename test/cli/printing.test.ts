import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { COMMAND, runLua, TempProject } from "../support/command.js";

/** Runs a line of shell in which $RUN runs the script. */
function shell(source: string, line: string) {
  const env = { ...process.env, NODE: process.execPath, COMMAND, TERM: "xterm", NO_COLOR: "1" };
  const cwd = new TempProject({ "main.lua": source }).folder;
  return spawnSync("sh", ["-c", line.replace("$RUN", '"$NODE" "$COMMAND" main.lua')], { cwd, env, encoding: "latin1" });
}

describe("errors", () => {
  test("show the line and the Lua traceback, with control characters made harmless", async () => {
    const { status, stderr } = await runLua('local function f() error("no\\27[2J") end\nf()');
    expect(status).toBe(1);
    expect(stderr).toMatch(
      /^main.lua:1: no\\27\[2J\n {2}1 \| local function f.*\nstack traceback:\n.*main.lua:2: in main/s,
    );
  });

  test("that differ only in entity or tick print once, then a count", async () => {
    const { stderr } = await runLua(
      `for i = 1, 50 do spawnEntity({ id = i % 2 == 0 and "e" .. i or nil, transform = {} }) end
      registerSystem("s", { query = { "transform" }, each = function(e) error(tostring(e) .. " at " .. world.tick) end })`,
      "--ticks=40",
    );
    expect(stderr.match(/stack traceback/g)).toHaveLength(1);
    expect(stderr).toContain("the error at main.lua:2 repeated 1,999 more times");
  });

  test("that all differ are cut short for each line", async () => {
    const { stderr } = await runLua(
      'for i = 1, 50 do startTask(function() error(("x"):rep(i)) end) end\nerror("last")',
    );
    expect(stderr.match(/stack traceback/g)).toHaveLength(11);
    expect(stderr).toContain("40 more errors at main.lua:1");
  });
});

describe.skipIf(process.platform === "win32")("stdout", () => {
  test("keeps its bytes, and its order with stderr", () => {
    const { stdout } = shell('io.write("\\xff\\0\\n") startTask(error, "between") print("after")', "$RUN 2>&1");
    expect(stdout.slice(0, 3)).toBe("\xff\0\n");
    expect(stdout).toMatch(/between.*\nafter\n$/s);
  });

  test("loses nothing on a slow pipe", () => {
    const { stdout } = shell('for i = 1, 3000 do print(("x"):rep(99)) end quit()', "$RUN | (sleep 0.5; wc -c)");
    expect(Number(stdout)).toBe(300_000);
  });

  test("ends the run quietly when its reader goes", () => {
    const { stdout, stderr } = shell(
      'while true do print("y") end',
      '($RUN --max-instructions 1e15; echo "$?" >&2) | head -1',
    );
    expect([stdout, stderr]).toEqual(["y\n", "0\n"]);
  });

  test.skipIf(!existsSync("/dev/full")).each(["$RUN >/dev/full", "$RUN --dump /dev/full"])(
    "%s says the disk is full",
    (line) => {
      const { status, stderr } = shell('print("x")', line);
      expect([status, stderr]).toEqual([2, expect.stringMatching(/^ecs-run: cannot write .*disk is full\)\n$/)]);
    },
  );
});

// util-linux's `script` gives the command a terminal.
const hasScript = spawnSync("script", ["--version"]).status === 0;

test.skipIf(!hasScript)("on a terminal, only a script that printed nothing gets a summary", () => {
  const onTerminal = (source: string): string => shell(source, "script -qec '$RUN' /dev/null").stdout;
  expect(onTerminal("spawnEntity({}) wait(2)")).toMatch(/ran 120 ticks \(2 s of game time\).*1 entity\r\n$/);
  expect(onTerminal('print("hi")')).not.toContain("ticks");
});
