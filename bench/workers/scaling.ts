import { strictEngine } from "./support/engine.js";
import { luaCall } from "./support/lua-source.js";
import { cpuNanoseconds, expectSame, job, measure, median, report } from "./support/measure.js";

const { size } = job;
const cpuMilliseconds = (): number => cpuNanoseconds() / 1e6;

/** One file a blueprint. Every tenth is a parent of the next nine, and brings a component and a system. */
function definition(index: number): string {
  const family = index - (index % 10);
  if (index !== family) {
    return `registerEntityBluePrint("Kind${index}", { extends = "Kind${family}", health = { max = ${index} } })`;
  }
  return `
    registerComponent("trait${index}", { fields = { level = 0 }, requires = { "health" } })
    registerSystem("grow${index}", { query = { "trait${index}" }, each = function(e, t) t.level = t.level + 1 end })
    registerEntityBluePrint("Kind${index}", { transform = {}, trait${index} = { level = 1 } })`;
}

if (job.work === "definitions") {
  const files = Object.fromEntries(Array.from({ length: size }, (_, i) => [`blueprints/kind${i}.lua`, definition(i)]));
  const samples: number[] = [];
  for (let batch = 0; batch < job.warmUp + job.batches; batch++) {
    const start = cpuMilliseconds();
    for (let repeat = 0; repeat < job.repeats; repeat++) {
      const engine = await strictEngine({ files, source: `spawnEntity("Kind${size - 1}")` });
      engine.step();
      engine.dispose();
    }
    samples.push((cpuMilliseconds() - start) / job.repeats);
  }
  report({ figures: { cost: median(samples) }, checksum: size });
} else {
  const engine = await strictEngine({ source: `return ${luaCall("village", size)}` });
  const saved = engine.save();
  const run = job.work === "save" ? () => engine.save() : () => engine.load(saved);
  const checksum = (): number => {
    expectSame("whether the world saves as before", engine.save() === saved, true);
    // Not the length of the save, which `--against` would find different for each version of the format.
    return engine.world.count;
  };
  measure({ operations: 1, run, checksum }, cpuMilliseconds);
}
