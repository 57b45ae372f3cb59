// Each batch spawns a blueprint from Lua, and then reloads its file with a change that reaches every entity.
import { Health, Lifetime } from "ecs-run";
import { strictEngine } from "./support/engine.js";
import { cpuNanoseconds, expectSame, job, median, report } from "./support/measure.js";

const FILE = "blueprints/rat.lua";

const rat = (members: string): string =>
  `registerEntityBluePrint("Rat", { transform = { y = 1 }, render = { mesh = "sphere" }, ${members} })`;

const ORIGINAL = rat("health = { max = 20 }");
const CHANGED = rat(
  job.work === "fields" ? "health = { max = 30 }" : "health = { max = 20 }, lifetime = { seconds = 9 }",
);

const engine = await strictEngine({ files: { [FILE]: ORIGINAL } });
const { world } = engine;

function timed(work: () => void): number {
  const start = cpuNanoseconds();
  work();
  return (cpuNanoseconds() - start) / job.size;
}

const spawns: number[] = [];
const reloads: number[] = [];
for (let batch = 0; batch < job.warmUp + job.batches; batch++) {
  spawns.push(timed(() => engine.run(`for i = 1, ${job.size} do spawnEntity("Rat", { transform = { x = i } }) end`)));
  reloads.push(timed(() => engine.reload({ [FILE]: CHANGED })));
  const changed = world.entities().filter((it) => world.has(it, Lifetime) || world.get(it, Health).current === 30);
  expectSame("the number of changed entities", changed.length, job.size);
  world.clear();
  engine.reload({ [FILE]: ORIGINAL });
}
report({ figures: { spawn: median(spawns), reload: median(reloads) }, checksum: job.size });
