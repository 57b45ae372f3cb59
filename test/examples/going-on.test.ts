// The examples go on from a save, in a new process, as if they had not been stopped.
import { cpSync } from "node:fs";
import { join, resolve } from "node:path";
import { expect, it } from "vitest";
import { TempProject } from "../support/command.js";

const ROOT = resolve(import.meta.dirname, "../..");

function player(script: string, ...args: string[]) {
  const project = new TempProject();
  for (const folder of ["lua", "blueprints"]) cpSync(join(ROOT, folder), project.path(folder), { recursive: true });
  let dumps = 0;
  return async (ticks: number, from?: { file: string }, ...more: string[]) => {
    const file = `${++dumps}.json`;
    const flags = ["--ticks", String(ticks), "--dump", file, ...more, ...(from ? ["--load", from.file] : [])];
    const { status, stdout, stderr } = await project.run([`lua/${script}`, ...flags, "--", ...args]);
    expect([status, stderr.replace(/.*still waiting.*\n/, "")]).toEqual([0, ""]);
    return { file, stdout, save: project.read(file) };
  };
}

const summary = (save: string) => {
  const { entities, random, sections } = JSON.parse(save);
  return { ids: entities.map(({ entity }: { entity: number }) => entity), random, timers: sections?.timers };
};

it("the swarm, byte for byte", async () => {
  const play = player("examples/swarm.lua", "50");
  expect((await play(25, await play(15))).save).toBe((await play(40)).save);
});

it("the tower defence in the middle of a wave, byte for byte", async () => {
  const play = player("examples/towers/main.lua");
  const wave = await play(600, undefined, "--param", "bot=true");
  expect(wave.save).toContain("Beetle");
  expect((await play(138, await play(102, wave))).save).toBe((await play(240, wave)).save);
});

it("the cheese, line for line", async () => {
  const play = player("examples/cheese.lua");
  const first = await play(200);
  expect(first.stdout + (await play(420, first)).stdout).toBe((await play(620)).stdout);
});

it.each(["examples/pond.lua", "examples/platformer/main.lua", "template/main.lua"])(
  "%s, with the same course, and alike in each load",
  async (script) => {
    const play = player(script);
    const first = await play(100);
    const second = await play(30, first);
    expect((await play(30, first)).save).toBe(second.save);
    expect(summary(second.save)).toEqual(summary((await play(130)).save));
  },
);
