// The package as published, not the engine's corrected copy.
import fengari from "fengari";
import { luaCall, overTables } from "./support/lua-source.js";
import { job, measure } from "./support/measure.js";

const { lua, lauxlib, lualib, to_luastring } = fengari;
const L = lauxlib.luaL_newstate();
lualib.luaL_openlibs(L);

function check(status: number): void {
  if (status !== lua.LUA_OK) throw new Error(lua.lua_tojsstring(L, -1));
}

/** Leaves the results on the stack: the work, then the checksum. */
function evaluate(source: string): void {
  check(lauxlib.luaL_loadstring(L, to_luastring(source)));
  check(lua.lua_pcall(L, 0, 2, 0));
}

const WORK = 1;
const CHECKSUM = 2;

function checksum(): number {
  lua.lua_pushvalue(L, CHECKSUM);
  check(lua.lua_pcall(L, 0, 1, 0));
  return lua.lua_tonumber(L, -1);
}

function tick(): void {
  lua.lua_pushvalue(L, WORK);
  check(lua.lua_pcall(L, 0, 0, 0));
}

function callHandler(): void {
  for (let i = 0; i < job.size; i++) {
    lua.lua_pushvalue(L, WORK);
    lua.lua_pushnumber(L, 0.5);
    check(lua.lua_pcall(L, 1, 0, 0));
  }
}

evaluate(job.work === "signal" ? `return ${luaCall("handler")}` : `${overTables()}return run, checksum`);
measure({ operations: job.size, run: job.work === "signal" ? callHandler : tick, checksum });
