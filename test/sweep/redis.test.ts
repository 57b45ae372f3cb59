import { spawn } from "node:child_process";
import { cpSync, readFileSync, symlinkSync } from "node:fs";
import { join, resolve } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { TempProject } from "../support/command.js";
import { describeWithRedis, freePort, RedisServer } from "./redis-server.js";
import { game, runsDone, until, words } from "./support.js";

const ROOT = resolve(import.meta.dirname, "../..");
const SHORT = "sweep main.lua --seeds 1..6 --param price=50,80 --set Tower.health.max=10,30";
const LONG = "sweep main.lua --seeds 1..150 --param price=50,80";

/** In a folder with none of the project's files, but for a module of the same name. */
function startWorker(url: string, env?: Record<string, string>) {
  const elsewhere = new TempProject({ "lib/rules.lua": "return { bonus = 1000 }", "mine.lua": "return 1" });
  return Object.assign(elsewhere.start(["worker", "--redis", url, "--jobs", "1"], { env }), { elsewhere });
}

const onThreads = new Map<string, string>();

async function expectRowsOf(call: string, project: TempProject): Promise<void> {
  if (!onThreads.has(call)) {
    const local = game();
    await local.run(words(`${call} --out r.csv`));
    onThreads.set(call, local.read("r.csv"));
  }
  expect(project.read("r.csv")).toBe(onThreads.get(call));
}

test("with no Redis, a sweep and a worker say so at once, and show no password", async () => {
  const place = `127.0.0.1:${await freePort()}`;
  const project = game();
  for (const call of ["sweep main.lua --out r.csv", "worker"]) {
    const { status, stderr } = await project.run([...words(call), "--redis", `redis://me:s3cret@${place}`]);
    expect([status, stderr]).toEqual([
      2,
      `ecs-run: cannot reach Redis at redis://${place}: nothing answers there; is redis-server running?\n`,
    ]);
  }
  expect(project.has("r.csv.progress")).toBe(false);
  for (const wrong of [
    `--redis redis://me:s3/cret@${place}`,
    `--reddis=redis://me:s3cret@${place}`,
    `redis://:s3cret@${place}`,
  ]) {
    const { status, stderr } = await project.run(words(`sweep main.lua ${wrong}`));
    expect([status, stderr]).toEqual([2, expect.not.stringMatching(/s3|cret/)]);
  }
});

describeWithRedis("a sweep on workers", () => {
  test("says that it waits, shares a worker with another sweep, gives the rows of threads and leaves nothing", async () => {
    const redis = await RedisServer.start("s3cret");
    const env = { REDIS_PASSWORD: "s3cret" };
    const [first, second] = [game(), game({ "lib/rules.lua": "return { bonus = 4 }" })];
    const sweeps = [
      first.start(words(`${SHORT} --out r.csv --redis ${redis.url}`), { env }),
      second.start(words(`${SHORT} --out r.csv --redis`), {
        env: { REDIS_URL: redis.url.replace("//", "//:s3cret@") },
      }),
    ];
    for (const sweep of sweeps)
      await sweep.waitFor(`waiting for one. Start it with: ecs-run worker --redis ${redis.url}`);
    const files = await redis.keys("*:file:*");
    expect(files.length).toBeGreaterThan(5);
    expect(files.filter((key) => !/:file:[\da-f]{64}$/.test(key))).toEqual([]);

    const worker = startWorker(redis.url, env);
    const ended = await Promise.all(sweeps.map((sweep) => sweep.ended));
    expect(ended.map(({ status }) => status)).toEqual([0, 0]);
    expect(await redis.keys()).toEqual([]);
    await expectRowsOf(SHORT, first);
    expect(second.read("r.csv")).not.toBe(first.read("r.csv"));
    const stopped = await worker.stop();
    expect(stopped.status).toBe(0);
    expect(JSON.stringify([ended, stopped])).not.toContain("s3cret");
    expect(await redis.keys()).toEqual([]);

    const wrong = await first.run(words(`worker --redis ${redis.url}`), { env: { REDIS_PASSWORD: "guess" } });
    expect([wrong.status, wrong.stderr]).toEqual([
      2,
      expect.stringMatching(/: it refuses the password or the user name\n$/),
    ]);
  });

  test("keeps a script off the worker's disk, and goes on after its errors", async () => {
    const redis = await RedisServer.start();
    const worker = startWorker(redis.url);
    const project = game({
      "wedge.obj": readFileSync(join(ROOT, "blueprints/cheese/wedge.obj")),
      "main.lua": `
        local kind = param("kind", "mesh")
        wait(0.1)
        if kind == "mesh" then spawnEntity{ collision = { mesh = "wedge.obj" } } wait(0.1) end
        if kind == "module" then require("mine") end
        if kind == "save" then saveGame("slot") world:report("loaded", loadGame("slot")) end
        while kind == "loop" do end`,
    });
    const call = "sweep main.lua --param kind=module,loop,save,mesh --max-instructions 1e6 --seconds 1";
    expect((await project.run(words(`${call} --out r.csv --redis ${redis.url}`))).status).toBe(1);
    expect(project.read("r.csv")).toMatch(
      /module,error.*not found.*\n.*loop,error.*instruction limit.*\n.*save,ok,60,true,\n.*mesh,ok/,
    );
    expect([worker.elsewhere.has("saves"), project.has("saves")]).toEqual([false, false]);
    await project.run(words(`${call} --out local.csv`));
    expect(project.read("r.csv")).toBe(project.read("local.csv"));
  });

  test("gives a killed worker's run to another, and a stopped worker's at once", async () => {
    const redis = await RedisServer.start();
    const project = game({ "main.lua": "local t = os.clock() while os.clock() < t + 1 do wait(0) end quit()" });
    const sweep = project.start(words(`sweep main.lua --ticks 1e15 --out r.csv --redis ${redis.url}`));
    const taken = () => until(async () => (await redis.keys("*:lock")).length > 0);
    const stopped = startWorker(redis.url);
    await taken();
    await stopped.stop("SIGTERM");
    expect(await redis.keys("*:lock")).toEqual([]);
    const killed = startWorker(redis.url);
    await taken();
    await killed.stop("SIGKILL");
    startWorker(redis.url);
    expect((await sweep.ended).status).toBe(0);
    expect(project.read("r.csv")).toMatch(/^seed,status,ticks,error\n1,ok,\d+,\n$/);
    expect(await redis.keys()).toEqual([]);
  });

  test("outlives a Redis that comes back empty or with an old snapshot, and its own death", async () => {
    const redis = await RedisServer.start();
    const project = game();
    const call = words(`${LONG} --out r.csv --resume --redis ${redis.url} -- 0.01`);
    startWorker(redis.url);
    const sweep = project.start(call);
    await runsDone(project, "r.csv", 20);
    await redis.kill();
    await sweep.waitFor("lost Redis");
    await redis.run();
    await runsDone(project, "r.csv", 60);
    await redis.call("save");
    await runsDone(project, "r.csv", 90);
    await redis.kill();
    await redis.run();
    await runsDone(project, "r.csv", 130);
    await sweep.stop("SIGKILL");
    const { status, stderr } = await project.run(call);
    expect([status, stderr]).toEqual([0, expect.stringMatching(/resuming with \d+ of 300 runs done/)]);
    expect(await redis.keys()).toEqual([]);
    await expectRowsOf(LONG, project);
  });

  test("refuses a worker of another version, and leaves nothing when it is interrupted", async () => {
    const redis = await RedisServer.start();
    const manifest = JSON.parse(readFileSync(join(ROOT, "package.json"), "utf8"));
    const other = new TempProject({ "package.json": JSON.stringify({ ...manifest, version: "99.0.0" }) });
    for (const folder of ["bin", "dist"]) cpSync(join(ROOT, folder), other.path(folder), { recursive: true });
    symlinkSync(join(ROOT, "node_modules"), other.path("node_modules"), "junction");
    const worker = spawn(process.execPath, [
      other.path("bin/ecs-run.js"),
      "worker",
      "--redis",
      redis.url,
      "--jobs",
      "1",
    ]);
    onTestFinished(() => void worker.kill("SIGKILL"));
    let said = "";
    worker.stderr.on("data", (text) => {
      said += text;
    });
    const sweep = game().start(words(`${SHORT} --redis ${redis.url}`));
    await sweep.waitFor(`is refused: it has version 99.0.0 of ecs-run, and this sweep has ${manifest.version}`);
    await until(() => said.includes("refused by the sweep of main.lua"));
    const { status, stderr } = await sweep.stop();
    expect([status, stderr]).toEqual([130, expect.stringContaining("interrupted after 0 runs")]);
    expect(await redis.keys()).toEqual([]);
  });
});
