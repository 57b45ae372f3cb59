// What a blueprint's handlers add to each entity that Lua spawns from it.
import { strictEngine } from "./support/engine.js";
import { costOf, expectSame, job, liveBytes, report } from "./support/measure.js";

const handler = job.variant === "none" ? "nil" : "function(self) self.health:heal(1) end";
const { world } = await strictEngine({
  source: `
    registerEntityBlueprint("Rat", {
      transform = { y = 1 },
      health = { max = 20, sig_damaged = ${handler}, sig_died = ${handler} },
    })
    event("spawn"):connect(function(count)
      for _ = 1, count do spawnEntity("Rat") end
    end)`,
});
const run = (): void => world.events.get("spawn").emit(job.size);

const before = liveBytes();
run();
const bytes = (liveBytes() - before) / job.size;
world.clear();
const cost = costOf({
  operations: job.size,
  run,
  tidy() {
    expectSame("the number of entities", world.count, job.size * job.repeats);
    world.clear();
  },
  checksum: () => job.size,
});
report({ figures: { cost, bytes }, checksum: job.size });
