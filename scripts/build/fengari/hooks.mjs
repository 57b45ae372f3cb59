// The few places where the private copy of fengari differs from the package. None holds logic: each cuts out what
// would reach Node or the network, or hands a decision to `L.hooks`, which src/lua/bytecode/parse.ts sets.

/** @typedef {{ find: string, through?: string, becomes: string }} Hook `through` extends the match to that text. */

/** Modules that are left out. Scripts get the libraries in src/lua/lib, and no binary chunks. */
export const LEFT_OUT = ["lualib.js", "ldump.js", "lundump.js"];

const NESTING = { find: 'LUAI_MAXCCALLS, to_luastring("JS levels"', becomes: '200, to_luastring("nested levels"' };

/** @type {Record<string, Hook[]>} */
export const HOOKS = {
  "luaconf.js": [
    { find: "(process.env.FENGARICONF ?", through: ": {})", becomes: "{}" },
    { find: 'if (typeof process === "undefined") {', through: "LUA_COMPAT_FLOATSTRING makes", becomes: "/*" },
  ],
  "lauxlib.js": [
    {
      find: "const errfile = function",
      through: "const luaL_checkversion_ =",
      becomes: "let luaL_loadfilex, luaL_loadfile, luaL_dofile, lua_writestringerror; const luaL_checkversion_ =",
    },
  ],
  "js.js": [
    { find: 'if (typeof process !== "undefined") {', through: "const global_env", becomes: "const global_env" },
    { find: 'Function("return ()=>void 0;")', becomes: "(() => () => void 0)" },
    { find: 'Function("t", "k", "delete t[k]")', becomes: "undefined" },
  ],
  // Without the padding, two different strings can be taken for one.
  "lstring.js": [{ find: "str[i].toString(16)", becomes: 'str[i].toString(16).padStart(2, "0")' }],
  // Errors are located by the names of files, so those are never cut short.
  "lobject.js": [{ find: "if (l <= bufflen) {  /* small enough? */", becomes: "if (true) {" }],
  "llex.js": [
    { find: "const luaX_next = function(ls) {", becomes: "const luaX_next = function(ls) { ls.L.hooks.token();" },
    {
      find: "lobject.luaO_str2num(luaZ_buffer(ls.buff), obj) === 0",
      becomes: "!ls.L.hooks.numeral(luaZ_buffer(ls.buff), ls.linenumber, obj)",
    },
  ],
  "lcode.js": [
    { find: "constfolding = function(op,", becomes: "constfolding = function(fs, op," },
    { find: "constfolding(op", becomes: "constfolding(fs, op" },
    { find: " || !validop(op, v1, v2)", becomes: "" },
    {
      find: "lobject.luaO_arith(null, op, v1, v2, res);",
      becomes: "if (!fs.ls.L.hooks.fold(op, v1, v2, res)) return 0;",
    },
    { find: "new TValue(LUA_TLIGHTUSERDATA, n)", becomes: "new TValue(LUA_TLIGHTUSERDATA, String(n))" },
  ],
  "lparser.js": [NESTING],
  "ldebug.js": [
    { find: "const kname =", becomes: "module.exports.names = () => ({ findsetreg, getobjname }); const kname =" },
  ],
};

/** @type {(file: string, source: string) => string} A hook that no longer matches fails the build. */
export function applyHooks(file, source) {
  return (HOOKS[file] ?? []).reduce((text, { find, through, becomes }) => {
    const start = text.indexOf(find);
    const end = through === undefined ? start : text.indexOf(through, start);
    if (start < 0 || end < 0) throw new Error(`fengari's ${file} no longer has: ${find} ${through ?? ""}`);
    if (through === undefined) return text.replaceAll(find, becomes);
    return text.slice(0, start) + becomes + text.slice(end + through.length);
  }, source);
}
