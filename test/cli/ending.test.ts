import { describe, expect, test } from "vitest";
import { runLua, TempProject } from "../support/command.js";

const BUSY = "every(0, function() end)";

describe("a run ends", () => {
  test("in silence when nothing more can happen", async () => {
    expect(await runLua("wait(2) print(world.tick)")).toEqual({ status: 0, stdout: "120\n", stderr: "" });
  });

  test("with quit's code, which an earlier error turns from 0 to 1", async () => {
    expect((await runLua(`${BUSY} wait(1) quit(7)`)).status).toBe(7);
    expect((await runLua("startTask(error) quit()")).status).toBe(1);
  });

  test("after 60 s, naming --seconds and the line that waits", async () => {
    const { status, stderr } = await runLua("\nwait(61)");
    expect([status, stderr]).toEqual([0, expect.stringMatching(/60 s .*--seconds.*\n.*waiting at main.lua:2\n$/)]);
  });

  test("naming a wait that nothing can end", async () => {
    expect((await runLua("newSignal():wait()")).stderr).toMatch(/waiting at main.lua:1, for something that can no/);
  });

  test.each([
    [BUSY, "--ticks 0", 0],
    [BUSY, "--seconds 1.1 --tick-rate 50", 55],
    ["wait(1)", "--seconds 1e6", 60_000_000],
    ["", "--realtime --ticks 3", 3],
  ])("at the tick that was asked: %s %s", async (source, flags, tick) => {
    const { stdout, stderr } = await runLua(source, ...flags.split(" "), "--dump", "-");
    expect([JSON.parse(stdout).tick, stderr]).toEqual([tick, ""]);
  });

  test("at the first error with --bail", async () => {
    const { status, stdout, stderr } = await runLua('startTask(error, "one")\nprint("on") error("two")', "--bail");
    expect([status, stdout, stderr.includes("two")]).toEqual([1, "", false]);
  });

  test("at once, keeping the old dump, when the script does not compile", async () => {
    const project = new TempProject({ "main.lua": "if then", "out.json": "old" });
    const { status, stderr } = await project.run(["main.lua", "--realtime", "--dump", "out.json"]);
    expect([status, project.read("out.json")]).toEqual([1, "old"]);
    expect(stderr).toContain("1 | if then");
  });
});

describe.skipIf(process.platform === "win32")("a signal", () => {
  test.each([
    ["SIGINT", BUSY, "--seconds 1e9", 130],
    ["SIGTERM", BUSY, "--seconds 1e9", 143],
    ["SIGINT", BUSY, "--realtime", 0],
    ["SIGINT", "while true do pcall(tostring, 1) end", "--max-instructions 1e15", 130],
  ] as const)("%s ends %s %s, with the dump and the profile", async (signal, source, flags, status) => {
    const project = new TempProject({ "main.lua": `spawnEntity({ id = "kept" }) print("ready") ${source}` });
    const command = project.start(["main.lua", "--dump", "out.json", "--profile", ...flags.split(" ")]);
    await command.waitFor("ready");
    const result = await command.stop(signal);
    expect([result.status, result.stderr]).toEqual([status, expect.stringMatching(/main script +main.lua:1/)]);
    expect(JSON.parse(project.read("out.json")).entities[0].id).toBe("kept");
  });

  test("that kills the process while it saves leaves a whole save", async () => {
    const source = `world.data.text = ("x"):rep(2^22) saveGame("one") print("ready") while true do saveGame("one") wait() end`;
    const project = new TempProject({ "main.lua": source });
    const command = project.start(["main.lua"]);
    await command.waitFor("ready");
    await command.stop("SIGKILL");
    expect(JSON.parse(project.read("saves/one.json")).data.text).toHaveLength(2 ** 22);
  });
});

test("a dump is loaded before the script, and the clock goes on from it", async () => {
  const project = new TempProject({
    "main.lua": 'if world.loaded then print(getEntity("a").health.max) else spawnEntity({ id = "a", health = {} }) end',
  });
  await project.run(["main.lua", "--ticks", "5", "--dump", "new/out.json"]);
  const { stdout } = await project.run([
    "main.lua",
    "--ticks",
    "5",
    "--load",
    "new/out.json",
    "--dump",
    "new/out.json",
  ]);
  expect([stdout, JSON.parse(project.read("new/out.json")).tick]).toEqual(["100.0\n", 10]);
});

test("a world that cannot be dumped is the script's error", async () => {
  const { status, stderr } = await runLua("world.data.f = print", "--dump", "-");
  expect([status, stderr]).toEqual([1, expect.stringMatching(/no dump was written: .*world.data.f/)]);
});
