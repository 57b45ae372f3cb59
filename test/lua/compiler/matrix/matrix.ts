import { readFileSync } from "node:fs";
import { runs } from "../../../support/fuzz.js";

/** The code, with $1, $2 and so on for its operands, and then an operand of the usual type for each. */
export type Operation = [code: string, ...usual: string[]];

/** Low enough for a function to be compiled several times within one case. */
export const THRESHOLD = 30;

/** One value of each type that the JIT tells apart, as source text. */
export const LUA_VALUES = [
  ...["nil", "true", "false", "0", "2", "-1", "1099511627776", "9007199254740993", "1.5", "-2.0", "math.huge"],
  ...['"key"', '"2"', "long", "{}", "{ 10, 20, key = 30 }", "list", "object", "type"],
];

const SCOPE = `
local scope = setmetatable({ long = ("x"):rep(5000), list = { 10, 20, key = 30 } }, { __index = _G })
local metatable = {}
for event in ("add sub mul div mod pow idiv band bor bxor shl shr unm bnot concat len eq lt le index call"):gmatch("%a+") do
  metatable["__" .. event] = function() return event end
end
metatable.__newindex = function() end
scope.object = setmetatable({}, metatable)
local function describe(value, ok)
  if not ok and PORTABLE then return "" end
  if value ~= value then return "nan" end
  if math.type(value) == "float" then return ("%.13g float"):format(value) end
  if type(value) == "table" or type(value) == "function" then return type(value) end
  return (tostring(value):gsub("x+", "x"):gsub(": 0?x?%x+$", ""):gsub("%c", "?"))
end`;

const DRIVER = readFileSync(new URL("driver.lua", import.meta.url), "utf8");

/** The long form of the tests also warms on each of the other values in turn. */
export const SHIFTS = Array.from({ length: Math.min(runs(1), LUA_VALUES.length) }, (_, shift) => shift);

/** A script that prints a line for each case. With the global PORTABLE set, errors have no text. */
export function matrixScript(operation: Operation, values: readonly string[], shift: number): string {
  const quoted = (texts: readonly string[]) => texts.map((text) => `[==[${text}]==]`).join(", ");
  return `${SCOPE}
local run = (function(...) ${DRIVER} end)(scope, describe)
run({ ${quoted(values)} }, ${shift}, ${quoted(operation)})`;
}
