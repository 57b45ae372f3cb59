import { expect, it } from "vitest";
import { runLua, TempProject } from "../support/command.js";
import { start } from "../support/script.js";

const HANDLER = `world.sig_ending:connect(function() print("ending") world.data.ended = true end)\n`;

it.each([
  ["goes idle", "", [], 0],
  ["has run its ticks", "every(1, tostring, 1)", ["--ticks", "3"], 0],
  ["quits", "wait() quit(3)", [], 3],
  ["bails out", "wait() error('no')", ["--bail"], 1],
])("fires once, before the dump, in a run that %s", async (_, rest, flags, code) => {
  const { status, stdout } = await runLua(HANDLER + rest, "--dump", "-", ...flags);
  expect([status, stdout]).toEqual([code, expect.stringMatching(/^ending\n\{.*"data":\{"ended":true\}/s)]);
});

it("fires at Ctrl-C, and its errors count", async () => {
  const source = `${HANDLER} world.sig_ending:connect(function() error("late") end) print("ready")`;
  const run = new TempProject({ "main.lua": source }).start(["main.lua", "--realtime"]);
  await run.waitFor("ready");
  expect(await run.stop()).toEqual({ status: 1, stdout: "ready\nending\n", stderr: expect.stringContaining("late") });
});

it("fires for a host when the script quits or the engine is disposed, but not for a script that never started", () => {
  const [quits, runs] = [start(`${HANDLER} wait() quit()`), start(HANDLER)];
  const broken = start("not Lua", { files: { "blueprints/save.lua": HANDLER } });
  quits.engine.step();
  expect([quits.printed, quits.engine.stopped]).toEqual([["ending"], true]);
  for (const { engine } of [quits, runs, broken]) engine.dispose();
  expect([quits.printed, runs.printed, broken.printed]).toEqual([["ending"], ["ending"], []]);
});
