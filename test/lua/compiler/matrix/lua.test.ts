import { spawnSync } from "node:child_process";
import { describe, expect, test } from "vitest";
import { BASE, STRINGS, TABLES } from "../../../../src/lua/compiler/intrinsics/library.js";
import { MATH } from "../../../../src/lua/compiler/intrinsics/math.js";
import { PLAIN_MATHS } from "../../../../src/lua/lib/math.js";
import { missingTool } from "../../../support/tools.js";
import { harness } from "../../harness.js";
import { LUA_VALUES, matrixScript, type Operation, SHIFTS, THRESHOLD } from "./matrix.js";

const LIST = "{ 10, 20, key = 30 }";
const words = (text: string) => text.split(" ");

const OPERATIONS: Operation[] = [
  ...words("+ - * / // % ^ & | ~ << >> < <= == .. and or").map((sign): Operation => [`return $1 ${sign} $2`, "7", "2"]),
  ...words("+ * // % < ==").map((sign): Operation => [`return $1 ${sign} $2`, "7.5", "1.5"]),
  ...words("+ * // % & >>").map((sign): Operation => [`return $1 ${sign} $2`, "9007199254740993", "2"]),
  ...words("< == ..").map((sign): Operation => [`return $1 ${sign} $2`, '"key"', '"other"']),
  ...words("+ < == ..").map((sign): Operation => [`return $1 ${sign} $2`, "object", "object"]),
  ...words("- ~ not").map((sign): Operation => [`return ${sign} $1`, "2"]),
  ["return #$1", "list"],
  ["return #$1", '"key"'],
  ["return $1.key", "list"],
  ["return $1[$2]", "list", "2"],
  ["return $1[$2]", "list", '"key"'],
  ["return $1:len()", '"key"'],
  ["return $1($2)", "type", "2"],
  ["local t = $1 if t ~= list then t.key = $2 end return t.key", LIST, "2"],
  ["local t = $1 if t ~= list then t[$2] = $3 end return t[2]", LIST, "2", "2"],
  ["local t = { $1, key = $2 } return t[1], t.key", "2", "2"],
  ["for i = $1, $2, $3 do return i end", "1", "2", "1"],
  ["for k in $1, $2, $3 do return k and 1 end", "next", "{ 10, 20, 30 }", "nil"],
  ["for _, v in ipairs($1) do return v end", "list"],
  ["for _ in pairs($1) do return 1 end", "list"],
  ["return assert($1, $2)", "true", '"key"'],
  ["return getmetatable($1)", "object"],
  ["return rawget($1, $2)", "list", "2"],
  ["return select($1, $2, 5)", "2", "2"],
  ["local t = $1 if t ~= list and t ~= object then return setmetatable(t, $2) end", "{}", "list"],
  ["return tostring($1)", "2"],
  ["return tonumber($1)", "2"],
  ["return math.type($1)", "2"],
  ["local t = { 10, $1 } return #t, t[$2]", "2", "2"],
  ["local t = { key = 1 } t.key = $1 return t.key", "2"],
  ["return type($1)", "2"],
  ["return string.byte($1, $2)", '"key"', "2"],
  ["return string.char($1)", "65"],
  ["return string.len($1)", '"key"'],
  ["return string.sub($1, $2, $3)", '"key"', "2", "2"],
  ["local t = $1 if t ~= list then table.insert(t, $2) end return rawlen(t) > 2", LIST, "2"],
  ["local t = $1 if t ~= list then return table.remove(t) end", LIST],
  ...[...PLAIN_MATHS, ...words("abs atan ceil deg floor log modf rad sqrt")].map(
    (name): Operation => [`return math.${name}($1)`, "0.5"],
  ),
  ...words("atan atan2 fmod log max min pow").map((name): Operation => [`return math.${name}($1, $2)`, "7", "2"]),
  ["return math.max($1, $2, $3, $4)", "0.5", "1.5", "2", "-1"],
  ["return math.type(math.random($1, $2))", "1", "2"],
  ["return math.tointeger($1)", "2.0"],
];

const CASES = SHIFTS.flatMap((shift) =>
  OPERATIONS.map((operation) => [operation.join(", "), shift, operation] as const),
);

function outcome(source: string, edition: 1 | 2, compiled: boolean) {
  const { vm, printed, warnings } = harness({ edition, maxInstructions: 1e9, compile: compiled ? undefined : false });
  if (vm.compiler) vm.compiler.threshold = THRESHOLD;
  const lines = printed(source).split("\n");
  return { lines, warnings, spent: Reflect.get(vm.budget, "spent"), units: vm.compiler?.made };
}

test("every intrinsic is among the operations", () => {
  const code = OPERATIONS.map(([text]) => text).join(" ");
  const names = [BASE, STRINGS, TABLES, MATH].flatMap((library) => Object.keys(library));
  expect(names.filter((name) => !new RegExp(`\\b${name}\\(`).test(code))).toEqual([]);
});

// The editions take turns, and the long form gives each operation both.
test.each(CASES)("%s is the same compiled (round %i)", (_, shift, operation) => {
  const edition = (OPERATIONS.indexOf(operation) + shift) % 2 === 0 || operation[1].length > 15 ? 2 : 1;
  const source = matrixScript(operation, LUA_VALUES, shift);
  const [wanted, compiled] = [false, true].map((on) => outcome(source, edition, on));
  expect(compiled.lines).toEqual(wanted.lines);
  expect(compiled.warnings).toEqual(wanted.warnings);
  expect(compiled.spent).toBe(wanted.spent);
  expect(compiled.units).toBeGreaterThan(wanted.lines.length);
});

const installed = spawnSync("lua5.3", ["-v"]).status === 0;
if (!installed) missingTool("the comparison of each operation with C Lua", "lua5.3 is not installed");

describe.runIf(installed)("the interpreter gives what C Lua 5.3 gives", () => {
  test.each(OPERATIONS)("for %s, usually of %s", (...operation) => {
    const source = `PORTABLE = true ${matrixScript(operation, LUA_VALUES, 0)}`;
    const reference = spawnSync("lua5.3", ["-"], { input: source, encoding: "utf8" });
    expect(outcome(source, 2, false).lines).toEqual(reference.stdout.trimEnd().split("\n"));
  });
});
