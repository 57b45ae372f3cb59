import { luaNumber, strictEngine } from "./support/engine.js";
import { luaCall, luaFile } from "./support/lua-source.js";
import { expectSame, job, measure } from "./support/measure.js";

const { size, work } = job;

if (work === "signal") {
  const engine = await strictEngine({ source: `handler, sum = ${luaCall("handler")}\nevent("hit"):connect(handler)` });
  const hit = engine.world.events.get("hit");
  measure({
    operations: size,
    run() {
      for (let i = 0; i < size; i++) hit.emit(0.5);
    },
    checksum: () => luaNumber(engine, "sum()"),
  });
} else {
  const { world } = await strictEngine({ source: luaFile("spawning") });
  const spawn = world.events.get(work);
  measure({
    operations: size,
    run: () => spawn.emit(size),
    tidy() {
      expectSame("the number of entities", world.count, size * job.repeats);
      world.clear();
    },
    checksum: () => size,
  });
}
