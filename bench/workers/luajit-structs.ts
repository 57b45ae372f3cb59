import { luaCall } from "./support/lua-source.js";
import { job } from "./support/measure.js";
import { timeNative } from "./support/native.js";

const load = `function(vec3) return ${luaCall(`workloads/${job.work}`)} end`;
timeNative(`run, checksum = ${luaCall("over-structs", load, job.size)}\n`);
