import { expect, test } from "vitest";
import { MemoryProject } from "../../src/engine/project.js";
import { Runtime } from "../../src/engine/runtime.js";
import { oldSpaceBytes } from "../../src/node/old-space.js";
import { TempProject } from "../support/command.js";

function underSmallHeap(source: string, ...flags: string[]) {
  const env = { NODE_OPTIONS: "--max-old-space-size=96" };
  return new TempProject({ "main.lua": source }).run(["main.lua", ...flags], { env });
}

test.each(
  Object.entries({
    "tables, under pcall": "local t = {} while true do pcall(function() while true do t[#t + 1] = {} end end) end",
    "strings, a little each tick": 'local t = {} every(0, function() t[#t + 1] = (("x"):rep(2^20) .. #t):upper() end)',
    "copies of a large field": `local big = {} for i = 1, 20000 do big[i] = {} end
    registerComponent("bag", { fields = { items = big } }) while true do local _ = spawnEntity({ bag = {} }).bag.items end`,
    "clones that double": "local e = spawnEntity({ transform = {} }) while true do e:clone():setParent(e) end",
    "one save": `local s = ("x"):rep(2^20) for i = 1, 400 do world.data[i] = s .. i end world:save()`,
  }),
)("memory eaten by %s ends the run with one message", async (_, source) => {
  const { status, stderr } = await underSmallHeap(source);
  expect(stderr).toMatch(/^main.lua:\d: out of memory/);
  expect([status, stderr.match(/out of memory/g)?.length]).toEqual([1, 1]);
});

test.for(["s", "s .. i"])("a dump of %s that would not fit is refused with a message", async (item) => {
  const source = `local s = ("x"):rep(2^20) for i = 1, 400 do world.data[i] = ${item} end`;
  const { status, stderr } = await underSmallHeap(source, "--dump", "-");
  expect([status, stderr]).toEqual([1, expect.stringMatching(/^ecs-run: no dump was written: .*out of memory/)]);
});

test("a shortage is noticed also when no Lua runs", () => {
  const messages: string[] = [];
  const platform = { project: new MemoryProject(), physics: undefined, checkMemory: () => "out of memory" };
  const engine = new Runtime({ onError: (error) => messages.push(error.message) }, platform);
  engine.world.systems.add("the host's", { update: () => {} });
  engine.step(100);
  expect([messages, engine.exitCode, engine.world.tick]).toEqual([["out of memory"], 1, 8]);
});

test("the limit follows the old generation, however large the young one is", () => {
  const oldIn = (heap: number, flags: string) => oldSpaceBytes(heap * 2 ** 20, flags) / 2 ** 20;
  expect(oldIn(448, "--max-old-space-size=512 --max_old_space_size=256")).toBe(256);
  expect(oldIn(4096 + 384, "--max-semi-space-size=128")).toBe(4096);
});

test("garbage is no reason to stop", async () => {
  const source = `local kept = {} for i = 1, 30000 do kept[i] = {} end
    for round = 1, 10 do local t = {} for i = 1, 30000 do t[i] = {} end end print("ok")`;
  expect(await underSmallHeap(source)).toEqual({ status: 0, stdout: "ok\n", stderr: "" });
});
