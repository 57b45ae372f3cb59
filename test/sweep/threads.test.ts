import { appendFileSync, readdirSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { TempProject } from "../support/command.js";
import { game, rowsIn, runsDone, words } from "./support.js";

const script = (source: string, more = {}) => new TempProject({ "main.lua": source, ...more });

test("rows come in the plan's order on any number of threads, and the printed command repeats a run", async () => {
  const project = game();
  const call = "sweep main.lua --seeds 1..3 --set Tower.health.max=10..30:20 --param price=50,80 --seconds 2 --strict";
  const one = await project.run(words(`${call} --jobs 1 --out one.csv`));
  const three = await project.run(words(`${call} --jobs 3 --out three.csv`));
  expect([one.status, one.stderr]).toEqual([0, "ecs-run: wrote one.csv\n"]);
  expect([three.stdout, project.read("three.csv")]).toEqual([one.stdout, project.read("one.csv")]);
  expect(readdirSync(project.folder)).toEqual(["blueprints", "lib", "main.lua", "one.csv", "three.csv"]);
  const [head, ...rows] = project.read("one.csv").trimEnd().split("\n");
  expect(head).toBe("seed,price,Tower.health.max,status,ticks,score,won,error");
  const plan = [50, 80].flatMap((price) =>
    [10, 30].flatMap((max) => [1, 2, 3].map((seed) => `${seed},${price},${max},ok,120`)),
  );
  expect(rows.map((row) => row.split(",", 5).join())).toEqual(plan);

  const scores = rows.map((row) => Number(row.split(",")[5]));
  const mean = (scores[0] + scores[1] + scores[2]) / 3;
  expect(one.stdout).toMatch(new RegExp(`mean +spread +95% interval\n +50 +10 +3 +${mean.toFixed(2)} `));
  expect(one.stdout).toMatch(/rate +95% interval\n.*\n +50 +30 +3 +100.0% +43.9% to 100.0%/);
  const [, lowest, command] = /lowest \((.*)\): ecs-run (.*)/.exec(one.stdout) ?? [];
  expect([Number(lowest), command]).toEqual([Math.min(...scores), expect.stringMatching(/ --seconds 2 --strict$/)]);
  expect((await project.run(words(command))).stderr).toContain(`reported score = ${lowest}\n`);
});

test("each run is a fresh world, with physics that ends as a plain run's does", async () => {
  const project = script(
    `leftover = (leftover or 0) + 1
    local had = loadGame("mine")
    local ball = spawnEntity{ transform = { x = math.random(), y = 3 }, collision = { mesh = "sphere", body = "dynamic" } }
    spawnEntity{ transform = {}, collision = { mesh = "sphere", body = "static" } }
    wait(1.5)
    world:report("state", leftover .. tostring(had) .. arg[1])
    world:report("x", ball.transform.x)
    saveGame("mine")`,
  );
  await project.run(words("sweep main.lua --seeds 1..4 --jobs 1 --seconds 2 --out r.jsonl -- !"));
  const rows = rowsIn(project, "r.jsonl");
  expect([rows.map(({ state }) => state), project.has("saves")]).toEqual([Array(4).fill("1false!"), false]);
  expect((await project.run(words("main.lua --seed 4 --seconds 2 -- !"))).stderr).toContain(`x = ${rows[3].x}\n`);
});

test("ecs-run.json counts, and a flag beats it", async () => {
  const project = script(`world:report("dt", world.dt) world:report("top", math.maxinteger) spawnEntity("Rat")`, {
    "ecs-run.json": '{ "edition": 2, "tickRate": 10, "blueprints": "things" }',
    "things/rat.json": '{ "Rat": {} }',
  });
  await project.run(words("sweep main.lua --seconds 3 --out r.csv"));
  expect(project.read("r.csv")).toContain("1,ok,30,0.1,9223372036854775807,\n");
  await project.run(words("sweep main.lua --seconds 3 --tick-rate 20 --edition 1 --out r.csv"));
  expect(project.read("r.csv")).toContain("1,ok,60,0.05,2147483647,\n");
});

test("a script's text stays text, and no two columns share a name", async () => {
  const project = script(`
    param("code", "")
    for name, value in pairs{ B = "=1+1", a = 'say "hi", twice\\n', ["@c"] = -2, ticks = "007", nan = 0/0, gone = 1 } do
      world:report(name, value)
    end
    world:report("gone", nil)`);
  for (const out of ["r.csv", "r.jsonl"]) await project.run(words(`sweep main.lua --param code=-1 --out ${out}`));
  expect(project.read("r.csv")).toBe(
    `seed,code,status,ticks,'@c,a,B,nan,reported.ticks,error\n1,'-1,ok,0,-2,"say ""hi"", twice\n",'=1+1,nan,"007",\n`,
  );
  expect(rowsIn(project, "r.jsonl")).toEqual([
    {
      seed: 1,
      code: "-1",
      status: "ok",
      ticks: 0,
      "@c": -2,
      a: 'say "hi", twice\n',
      B: "=1+1",
      nan: "nan",
      "reported.ticks": "007",
      error: null,
    },
  ]);
});

test("an error, an endless loop and a memory eater are one row each", async () => {
  const project = script(`
    local kind, hoard = param("kind", ""), {}
    world:report("score", #kind)
    if kind == "error" then error("broke at " .. math.random(1000)) end
    if kind == "quit" then quit(3) end
    while kind == "loop" do end
    while kind == "eater" do hoard[#hoard + 1] = { {}, {}, {}, {} } if #hoard % 10000 == 0 then wait(0) end end`);
  const call =
    "sweep main.lua --seeds 1,2 --param kind=eater,error,loop,quit,fine --max-instructions 1e6 --out r.jsonl";
  const { status, stdout } = await project.run(words(call), { env: { NODE_OPTIONS: "--max-old-space-size=64" } });
  const causes = [/^out of memory/, /^main.lua:4: broke at/, /instruction limit/, /quit with status 3/];
  expect(rowsIn(project, "r.jsonl").map((row) => [row.status, row.error])).toEqual([
    ...causes.flatMap((cause) => Array(2).fill(["error", expect.stringMatching(cause)])),
    ...Array(2).fill(["ok", null]),
  ]);
  expect(status).toBe(1);
  const commands = [...stdout.matchAll(/^error in 2 runs: .*\n {2}ecs-run main.lua --seed 1 --param kind=(\w+) /gm)];
  expect(commands.map(([, kind]) => kind)).toEqual(["eater", "error", "loop", "quit"]);
  expect(stdout).toMatch(/ error +0 +- +- +-\n/);
});

describe("a wrong call is refused before any run", () => {
  const LATE = `
    spawnEntity("Tower")
    param("price", 50)
    every(1, function() for i = 1, 2 do param("wave" .. i, 1) end end)
    after(1e6, function() param("hard", false) end)`;

  test.for([
    ["--param prise=1", "the script reads no param 'prise'; did you mean 'price'?"],
    ["--param hart=true", "did you mean 'hard'?"],
    ["--param price=1,two", "--param price=two: price must be a number"],
    ["--param hard=true,1", "--param hard=1: hard must be true or false"],
    ["--param wave2=1,x", "--param wave2=x: wave2 must be a number"],
    ["--param wave3=1 --seconds 3", "the script reads no param 'wave3'"],
    ["--set Towr.health.max=1", "there is no blueprint 'Towr'; did you mean 'Tower'?"],
    ["--set Tower.health.max=5..-5:-1", "health.max must be at least 0"],
    ["--seeds 1..1e6 --param price=1..11", "that makes 11,000,000 runs"],
    ["--report r.txt", "the name must end in .html"],
  ])("%s", async ([flags, message]) => {
    const project = game({ "main.lua": LATE });
    const { status, stderr } = await project.run(words(`sweep main.lua --seconds 1e9 --out r.csv ${flags}`));
    expect([status, stderr]).toEqual([2, expect.stringContaining(message)]);
    expect(readdirSync(project.folder)).toEqual(["blueprints", "lib", "main.lua"]);
  });

  test("but a name that is read late is not, and one that is never read is told of", async () => {
    const { status, stdout } = await game({ "main.lua": LATE }).run(
      words("sweep main.lua --param wave1=2,3 --param hard=true --seconds 2"),
    );
    expect([status, stdout]).toEqual([0, expect.stringContaining("warning in 2 runs: --param hard was never read")]);
  });
});

test("a sweep that was killed or interrupted goes on with --resume, unless a file or a flag has changed", async () => {
  const call = words("sweep main.lua --seeds 1..100 --param price=50,80 --jobs 1 --out r.csv");
  const [whole, project] = [game(), game()];
  const expected = whole.run(call);
  const paced = (...more: string[]) => [...call, ...more, "--", "0.015"];
  const killed = project.start(paced());
  await runsDone(project, "r.csv", 20);
  await killed.stop("SIGKILL");
  appendFileSync(project.path("r.csv.progress"), '{"run":199,"outcome":{"ti');

  const refusal = async (...more: string[]) => {
    const { status, stderr } = await project.run(paced("--resume", ...more));
    expect(status).toBe(2);
    return stderr;
  };
  project.write("lib/rules.lua", "return { bonus = 4 }");
  expect(await refusal()).toContain("lib/rules.lua changed since it began");
  project.write("lib/rules.lua", "return { bonus = 3 }");
  expect(await refusal("--seconds", "9")).toContain("a flag or ecs-run.json changed");
  expect(await refusal("--seeds", "1..99")).toContain("--seeds, --param or --set changed");

  project.write("unrelated.lua", "return 1");
  const interrupted = project.start(paced("--resume"));
  await interrupted.waitFor("resuming with");
  await runsDone(project, "r.csv", 80);
  const { status, stderr } = await interrupted.stop();
  expect([status, project.has("r.csv")]).toEqual([130, false]);
  const [, kept] = /interrupted after (\d+) runs/.exec(stderr) ?? [];
  const last = await project.run(paced("--resume"));
  expect(last.stderr).toContain(`resuming with ${kept} of 200 runs done`);
  expect([last.stdout.replaceAll(" -- 0.015", ""), project.read("r.csv")]).toEqual([
    (await expected).stdout,
    whole.read("r.csv"),
  ]);
  expect(readdirSync(project.folder)).toEqual(["blueprints", "lib", "main.lua", "r.csv", "unrelated.lua"]);
});
