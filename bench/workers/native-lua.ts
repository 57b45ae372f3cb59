// A system over plain tables, in a Lua command that times itself.
import { overTables } from "./support/lua-source.js";
import { timeNative } from "./support/native.js";

timeNative(overTables());
