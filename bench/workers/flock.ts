import { luaNumber, strictEngine } from "./support/engine.js";
import { luaCall } from "./support/lua-source.js";
import { job, measure } from "./support/measure.js";
import { timeNative } from "./support/native.js";

const places = luaCall("flock/places", job.size);

if (job.variant?.startsWith("lua")) timeNative(`run, checksum = ${luaCall("flock/grid", places)}\n`);
else {
  const scenery = job.variant === "scenery" ? job.size * 100 : 0;
  const source = `sum = ${luaCall("flock/near", places, scenery, String(job.work === "entitiesNear"))}`;
  const engine = await strictEngine({ source });
  measure({ operations: job.size, run: () => engine.step(), checksum: () => luaNumber(engine, "sum()") });
}
