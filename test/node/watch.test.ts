import { appendFileSync, renameSync, rmSync } from "node:fs";
import { describe, expect, it, vi } from "vitest";
import { type Files, TempProject } from "../support/command.js";

vi.setConfig({ testTimeout: 120_000 });

const RAT = "blueprints/rat.lua";
const rat = (max: number | string, name = "Rat"): string =>
  `registerEntityBluePrint("${name}", { health = { max = ${max} } })\n`;

/** Prints the rat's health whenever that is news. */
const MAIN = `print("started")
  local rat, shown = spawnEntity("Rat")
  while true do
    if shown ~= rat.health.max then shown = rat.health.max print(("max %d."):format(shown)) end
    wait()
  end`;

async function watch(files: Files, ...flags: string[]) {
  const project = new TempProject({ "main.lua": MAIN, ...files });
  const run = project.start(["main.lua", "--watch", ...flags]);
  await run.waitFor("watching");
  return {
    project,
    run,
    move: (from: string, to: string) => renameSync(project.path(from), project.path(to)),
    remove: (name: string) => rmSync(project.path(name), { recursive: true }),
    /** What stderr has held since the first line. */
    lines: () => run.stderr.trimEnd().split("\n").slice(1),
  };
}

/** How long an editor is held between two steps of a save, and the longest that the command is sure to wait. */
const HESITATION_MS = 150;
const PATIENCE_MS = 450;

const reloaded = (from: number, to: number): string =>
  `ecs-run: reloaded ${RAT}: Rat.health.max ${from} -> ${to}; 1 entity took it, 0 kept their own value`;

describe("--watch", () => {
  it("gives one line for each save, however the editor makes it", async () => {
    const { project, run, move, lines } = await watch({ [RAT]: rat(1) });
    const hesitate = () => Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, HESITATION_MS);
    const saves: ((text: string) => void)[] = [
      (text) => project.write(RAT, text),
      (text) => {
        project.write("blueprints/rat.lua.tmp", text);
        move("blueprints/rat.lua.tmp", RAT);
      },
      (text) => {
        move(RAT, `${RAT}~`);
        hesitate();
        project.write(RAT, text);
      },
      (text) => {
        project.write(RAT, "");
        hesitate();
        project.write(RAT, text);
      },
      (text) => {
        project.write(RAT, text.slice(0, 30));
        hesitate();
        appendFileSync(project.path(RAT), text.slice(30));
      },
      (text) => {
        for (const name of [".rat.lua.swp", ".#rat.lua", "#rat.lua#", "rat.lua.bak"])
          project.write(`blueprints/${name}`, rat(99));
        project.write(RAT, text);
      },
    ];
    let max = 1;
    for (const save of saves) {
      // A busy machine can stretch one save into two. That says nothing of the watcher, so the save is made again.
      for (let inTime = false; !inTime; ) {
        const [earlier, began] = [lines().length, performance.now()];
        save(rat(++max));
        inTime = performance.now() - began < PATIENCE_MS;
        await run.waitFor(`max ${max}.`);
        await vi.waitUntil(() => /1 entity took it/.test(lines().slice(earlier).join()), 30_000);
        if (inTime) expect(lines().slice(earlier)).toEqual([reloaded(max - 1, max)]);
      }
    }
    const said = lines();
    await run.stop();
    expect(lines()).toEqual(said);
  });

  it("follows files that are new, moved and deleted, in folders that are new or replaced", async () => {
    const { project, run, move, remove } = await watch({ [RAT]: rat(1) });
    project.write("blueprints/new/deep/ant.json", '{ "Ant": {} }');
    await run.waitFor("Ant gained");
    move(RAT, "blueprints/new/deep/rat.lua");
    await run.waitFor("rat.lua (deleted)");
    project.write("blueprints/new/deep/rat.lua", rat(2));
    await run.waitFor("max 2.");
    project.write("other/rat.lua", rat(3));
    remove("blueprints");
    move("other", "blueprints");
    await run.waitFor("max 3.");
    project.write(RAT, rat(4));
    await run.waitFor("max 4.");
    remove("blueprints");
    await run.waitFor("Rat lost");
    project.write(RAT, rat(5));
    await run.waitFor("max 5.");
    expect(await run.stop()).toMatchObject({ status: 0, stdout: "started\nmax 1.\nmax 2.\nmax 3.\nmax 4.\nmax 5.\n" });
  });

  it("runs on after an error, and tries the next save, of the file or of its module", async () => {
    const { project, run } = await watch({ [RAT]: rat(1), "lib/tuning.lua": "return 2" });
    project.write(RAT, `${rat(9)}error("half way")`);
    await run.waitFor(`could not reload ${RAT}`);
    expect(run.stderr).toContain(`${RAT}:2: half way`);
    project.write(RAT, rat('require "lib.tuning"'));
    await run.waitFor("max 2.");
    project.write("lib/tuning.lua", "return 3");
    await run.waitFor("max 3.");
    project.write("blueprints/moved.lua", rat(4));
    await run.waitFor("defined twice");
    project.write(RAT, "-- moved");
    await run.waitFor("max 4.");
    expect(run.stdout).toBe("started\nmax 1.\nmax 2.\nmax 3.\nmax 4.\n");
  });

  it("restarts for the script and its modules, but not with one that does not parse", async () => {
    const { project, run } = await watch({ [RAT]: rat(1) });
    project.write("main.lua", "x = = 1");
    await run.waitFor("could not reload main.lua");
    project.write(RAT, rat(2));
    await run.waitFor("max 2.");
    project.write("main.lua", `print((require "lib.late")) ${MAIN}`);
    await run.waitFor("module 'lib.late' not found");
    project.write("lib/late.lua", 'error("broken")');
    await run.waitFor("lib/late.lua:1: broken");
    project.write("lib/late.lua", 'return "mended"');
    await run.waitFor("max 2.", 2);
    expect(run.stdout).toBe("started\nmax 1.\nmax 2.\nmended\nstarted\nmax 2.\n");
  });

  it("starts over when a script that was broken, had failed or had quit gets what it lacked", async () => {
    const { project, run } = await watch({ "main.lua": "x = = 1" });
    project.write("main.lua", 'print("max " .. spawnEntity("Rat").health.max) quit()');
    await run.waitFor("there is no blueprint 'Rat'");
    project.write(RAT, rat(1));
    await run.waitFor("max 1");
    project.write(RAT, rat(2));
    await run.waitFor("max 2");
    expect(run.stdout).toBe("max 1.0\nmax 2.0\n");
  });

  it("sees a save that lands during start-up", async () => {
    const project = new TempProject({
      "main.lua": MAIN,
      [RAT]: `${rat(1)}print("loading") repeat until pcall(require, "go")`,
    });
    const run = project.start(["main.lua", "--watch", "--max-instructions", "1e12"]);
    await run.waitFor("loading");
    project.write(RAT, rat(2));
    project.write("go.lua", "");
    await run.waitFor("max 2.");
    expect(run.stdout.match(/started/g)).toHaveLength(1);
  });

  it("passes over the run's own saves and dumps, even among the definitions", async () => {
    const { project, run, lines } = await watch(
      { [RAT]: rat(1), "main.lua": `every(0.05, function() saveGame("auto") print("saved") end) ${MAIN}` },
      ...["--save-dir", "blueprints/saves", "--dump", "blueprints/dump.json"],
    );
    await run.waitFor("saved", 5);
    project.write(RAT, rat(2));
    await run.waitFor("max 2.");
    expect([(await run.stop()).status, lines()]).toEqual([0, [reloaded(1, 2)]]);
    expect(await project.run(["main.lua", "--ticks", "1"])).toMatchObject({
      status: 0,
      stderr: expect.not.stringContaining("json"),
    });
  });

  it("follows a later definition folder and a mesh", async () => {
    const slab = (top: number): string => `v -5 ${top} -5\nv 5 ${top} -5\nv 0 ${top} 5\nf 1 3 2\n`;
    const probe = `spawnEntity({ collision = { body = "static", mesh = "meshes/floor.obj" } })
      every(0.1, function() print(("floor at %.0f"):format(select(2, raycast({0, 9, 0}, {0, -1, 0})).y)) end)`;
    const { project, run, remove } = await watch(
      { "base/rat.lua": rat(1), "mod/rat.lua": rat(2), "meshes/floor.obj": slab(1), "main.lua": `${probe} ${MAIN}` },
      ...["--blueprints", "base", "--blueprints", "mod"],
    );
    await run.waitFor("floor at 1");
    project.write("meshes/floor.obj", slab(3));
    await run.waitFor("floor at 3");
    remove("mod");
    await run.waitFor("max 1.");
    expect((await run.stop()).status).toBe(0);
  });
});
