// The parts of Lua's standard library in which a script has less than Lua 5.3 does. A project's .luarc.json turns the
// language server's own definitions of these off, so that it offers only what exists.
import type { ApiClass, Member } from "../../scripting/api/api.js";

/** `T`, `K` and `V` are generic. */
export const STANDARD_GLOBALS: Readonly<Record<string, Member>> = {
  _G: ["table<string, any>", "The table of globals."],
  _VERSION: ["string", "The version of Lua."],
  assert: ["(value?: T, message?: any, ...: any): T, ...", "Raises an error unless the value is true."],
  collectgarbage: ["(option?: string, argument?: integer): any", "Asks the garbage collector."],
  error: ["(message: any, level?: integer)", "Raises an error."],
  getmetatable: ["(value: any): table", "The value's metatable."],
  ipairs: ["(list: T): (fun(list: V[], i?: integer): integer, V), T, integer", "Loops over 1, 2, 3 and on."],
  load: [
    "(chunk: string|function, name?: string, mode?: string, env?: table): function?, string?",
    "Compiles Lua text.",
  ],
  next: ["(t: table<K, V>, key?: K): K?, V?", "The entry after this key."],
  pairs: ["(t: T): (fun(t: table<K, V>, key?: K): K, V), T", "Loops over every entry."],
  pcall: ["(fn: function, ...: any): boolean, ...", "Calls a function, and catches its error."],
  print: ["(...: any)", "Prints a line."],
  rawequal: ["(a: any, b: any): boolean", "Equality, with no metamethod."],
  rawget: ["(t: table, key: any): any", "Reads, with no metamethod."],
  rawlen: ["(value: table|string): integer", "The length, with no metamethod."],
  rawset: ["(t: table, key: any, value: any): table", "Writes, with no metamethod."],
  require: ["(name: string): unknown", "Loads a module of the project, once."],
  select: ['(index: integer|"#", ...: any): any', "The arguments from this one on, or their count."],
  setmetatable: ["(t: table, metatable?: table): table", "Gives a table its metatable."],
  tonumber: ["(value: any, base?: integer): number?", "The value as a number, if it is one."],
  tostring: ["(value: any): string", "The value as text."],
  type: ["(value: any): string", "The name of the value's type."],
  unpack: ["(list: T[], first?: integer, last?: integer): T, ...", "The same function as table.unpack."],
  xpcall: ["(fn: function, handler: function, ...: any): boolean, ...", "As pcall, with a handler for the error."],
};

const library = (variable: string, type: string, members: ApiClass["members"]): ApiClass => ({
  type,
  title: variable,
  variable,
  members,
});

const TEXT = "s: string|number";

/** The types have the language server's own names, by which it finds the methods of a string. */
export const STANDARD_LIBRARIES: readonly ApiClass[] = [
  library("debug", "debuglib", {
    gethook: ["(...: any): nil, string, integer", "There are no hooks."],
    getinfo: ["(...: any): table", "Where a function, or a level of the stack, is."],
    getmetatable: ["(value: any): table", "The value's metatable, or its __metatable field, as getmetatable gives."],
    sethook: ["(...: any)", "Clears the hook. Setting one gives a warning, and it is never called."],
    traceback: ["(...: any): string", "The stack as text."],
  }),
  library("io", "iolib", {
    flush: ["()", "Prints what io.write has held back."],
    stderr: ["table", "Has write and flush."],
    stdout: ["table", "Has write and flush."],
    write: ["(...: string|number): table", "Prints with no line break."],
  }),
  library("os", "oslib", {
    clock: ["(): number", "Real seconds since the start."],
    date: ["(format?: string, time?: number): any", "A time as text, or as a table."],
    difftime: ["(later: number, earlier: number): number", "The seconds between two times."],
    time: ["(date?: table): number", "The real time, or that of a date."],
  }),
  library("package", "packagelib", {
    config: ["string", "The separators of paths."],
    cpath: ["string", "Not used."],
    loaded: ["table<string, any>", "The modules that require has loaded."],
    path: ["string", "Where require looks."],
    preload: ["table<string, function>", "Loaders that require tries first."],
    searchers: ["function[]", "The ways in which require looks."],
    searchpath: ["(name: string, path: string, ...: string): string?, string?", "The file that a path leads to."],
  }),
  library("string", "stringlib", {
    byte: [`(${TEXT}, first?: integer, last?: integer): integer, ...`, "The codes of its bytes."],
    char: ["(...: integer): string", "The string of these bytes."],
    find: [
      `(${TEXT}, pattern: string|number, init?: integer, plain?: boolean): integer?, integer?, ...`,
      "Where a pattern first matches, and its captures.",
    ],
    format: [`(${TEXT}, ...: any): string`, "Fills in a format."],
    gmatch: [`(${TEXT}, pattern: string|number): (fun(): string, ...)`, "Loops over a pattern's matches."],
    gsub: [
      `(${TEXT}, pattern: string|number, with: string|number|table|function, most?: integer): string, integer`,
      "Replaces a pattern's matches.",
    ],
    len: [`(${TEXT}): integer`, "Its length in bytes."],
    lower: [`(${TEXT}): string`, "In lower case."],
    match: [`(${TEXT}, pattern: string|number, init?: integer): ...`, "The captures of a pattern's first match."],
    pack: ["(format: string, ...: any): string", "Values as bytes."],
    packsize: ["(format: string): integer", "The length that pack would give."],
    rep: [`(${TEXT}, count: integer, between?: string|number): string`, "Repeats it."],
    reverse: [`(${TEXT}): string`, "Its bytes, last first."],
    sub: [`(${TEXT}, first: integer, last?: integer): string`, "A part of it."],
    unpack: ["(format: string, s: string, position?: integer): ...", "Values from bytes."],
    upper: [`(${TEXT}): string`, "In upper case."],
  }),
];

/** The `@generic` line of a function that needs one. */
export function genericsOf(type: string): string[] {
  const names = ["T", "K", "V"].filter((name) => new RegExp(`\\b${name}\\b`).test(type));
  // What a loop's keys and values are is worked out from a table.
  const bounded = names.map((name) => (name === "T" && names.length > 1 ? "T: table" : name));
  return names.length > 0 ? [`---@generic ${bounded.join(", ")}`] : [];
}
