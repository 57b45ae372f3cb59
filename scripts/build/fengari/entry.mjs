// What "#fengari" exports. src/lua/fengari.d.ts declares it.
// fengari's modules import each other in circles, and work only when its main file is loaded first.
import "fengari";
import ldebug from "fengari/src/ldebug.js";
import lfunc from "fengari/src/lfunc.js";
import lobject from "fengari/src/lobject.js";
import lopcodes from "fengari/src/lopcodes.js";
import lparser from "fengari/src/lparser.js";
import lstate from "fengari/src/lstate.js";
import lzio from "fengari/src/lzio.js";
import interop from "fengari-interop";

export const { findsetreg, getobjname } = ldebug.names();
export const { luaF_getlocalname } = lfunc;
export const { luaO_chunkid, pushobj2s } = lobject;
export const { OpCodesI } = lopcodes;
export const { Dyndata, luaY_parser } = lparser;
export const { lua_newstate } = lstate;
export const { MBuffer, ZIO } = lzio;
export const { luaopen_js, pushjs, testjs } = interop;
