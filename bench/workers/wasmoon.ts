import { LuaFactory } from "wasmoon";
import { overTables } from "./support/lua-source.js";
import { job, measure } from "./support/measure.js";

const lua = await new LuaFactory().createEngine();
lua.doStringSync(overTables());
measure({ operations: job.size, run: lua.global.get("run"), checksum: lua.global.get("checksum") });
