// One habit as a system: in the engine, or over plain tables in the Lua command that the variant names.
import { luaNumber, strictEngine } from "./support/engine.js";
import { luaCall } from "./support/lua-source.js";
import { job, measure } from "./support/measure.js";
import { timeNative } from "./support/native.js";

const args = [`${luaCall("habits/habits")}["${job.work}"]`, luaCall("habits/create"), job.size];

if (job.variant) {
  timeNative(`vec3 = ${luaCall("vector-class")}\nrun, checksum = ${luaCall("habits/over-tables", ...args)}\n`);
} else {
  const engine = await strictEngine({ source: `checksum = ${luaCall("habits/over-engine", ...args)}` });
  measure({ operations: job.size, run: () => engine.step(), checksum: () => luaNumber(engine, "checksum()") });
}
