// Runs the same snippets on C Lua 5.3 and here. Each line of a file in snippets/ is an expression list or a block.
import { spawnSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { Random } from "../../src/core/random.js";
import { missingTool } from "../support/tools.js";
import { harness } from "./harness.js";

const installed = spawnSync("lua5.3", ["-v"]).status === 0;
if (!installed) missingTool("the comparison with C Lua", "lua5.3 is not installed");

const DRIVER = `
local function show(...)
  local shown = table.pack(...)
  for i = 1, shown.n do
    local value, kind = shown[i], type(shown[i])
    if kind == "string" then shown[i] = '"' .. value:gsub("\\n", "\\\\n") .. '"'
    elseif kind == "table" or kind == "function" or kind == "thread" then shown[i] = kind
    else shown[i] = value ~= value and "nan" or tostring(value) end
  end
  print(table.concat(shown, ", "))
end
function try(code) show(pcall(load("return " .. code, "=snippet") or assert(load(code, "=snippet")))) end
`;

function compare(snippets: string[], edition: 1 | 2 = 1): void {
  const script = DRIVER + snippets.map((snippet) => `try [==[${snippet} ]==]`).join("\n");
  const reference = spawnSync("lua5.3", ["-"], { input: Buffer.from(script), encoding: "latin1", maxBuffer: 1 << 26 });
  expect(reference.error ?? reference.stderr).toBe("");
  const { run, output, errors } = harness({ edition });
  run(script);
  expect(errors).toEqual([]);
  const [ours, theirs] = [output("latin1").split("\n"), reference.stdout.trimEnd().split("\n")];
  expect(theirs).toHaveLength(snippets.length);
  expect(snippets.flatMap((code, i) => (ours[i] === theirs[i] ? [] : { code, c: theirs[i], ours: ours[i] }))).toEqual(
    [],
  );
}

function generate(make: (pick: <T>(items: readonly T[]) => T, random: Random) => string): string[] {
  const random = new Random(53);
  return Array.from({ length: 2500 }, () => make((items) => items[random.between(0, items.length - 1)], random));
}

describe.runIf(installed)("agrees with C Lua 5.3", () => {
  const folder = new URL("snippets/", import.meta.url);

  const linesOf = (file: URL) => readFileSync(file, "utf8").trimEnd().split(/\r?\n/);

  it.each(readdirSync(folder))("on %s", (file) => {
    compare(linesOf(new URL(file, folder)));
    compare(linesOf(new URL(file, folder)), 2);
  });

  it("on integers of 64 bits, in edition 2", () => {
    compare(linesOf(new URL("wide-integers.txt", import.meta.url)), 2);
  });

  it("on random arithmetic of 64 bits, in edition 2", () => {
    const sizes = ["0", "1", "3", "63", "64", "0x7fffffff", "0x80000000", "0xffffffff", "0x100000000", "3037000500"];
    const large = ["(1 << 53)", "((1 << 53) - 1)", "((1 << 53) + 1)", "math.maxinteger", "math.mininteger"];
    const operands = [...sizes, ...large, "6364136223846793005", "2^53", "2^63", "0.5", "'9007199254740993'"];
    const operators = ["+", "-", "*", "//", "%", "/", "&", "|", "~", "<<", ">>", "<", "<=", "==", ".."];
    compare(
      generate((pick) => {
        const operand = () => `(${pick(["", "", "-"])}${pick(operands)})`;
        return `${operand()} ${pick(operators)} ${operand()}`;
      }),
      2,
    );
  });

  it("on random formats of floats", () => {
    compare(
      generate((pick, random) => {
        const scaled = random.next() * 10 ** random.between(-20, 25);
        const n = pick([scaled, random.between(0, 9999) / 2 ** random.between(0, 9), random.between(0, 999) * 50]);
        const flags = pick(["", "", "-", "+", "0", " ", "+0"]) + pick(["", "8", "20"]);
        const precision = pick(["", ".0", ".1", ".2", ".3", ".14", ".17", ".30"]);
        const literal = `${pick(["", "-"])}${n.toExponential()}`;
        return `("%${flags}${precision}${pick([..."feEgGa"])}"):format(${literal}), ${literal}`;
      }),
    );
  });

  it("on random patterns", () => {
    const items = [
      ..."aab.()^$",
      "%a",
      "%d",
      "%W",
      "[ab]",
      "[^a]",
      "[a-c1]",
      "%1",
      "%b()",
      "%f[a]",
      "()",
      "(a)",
      "(.-)",
    ];
    compare(
      generate((pick, random) => {
        const some = (make: () => string, most: number) =>
          Array.from({ length: random.between(0, most) }, make).join("");
        const pattern = some(() => pick(items) + pick(["", "", "", "*", "+", "-", "?"]), 4);
        const subject = some(() => pick([..."aaabbc1() "]), 9);
        const [method, rest] = pick([
          ["find", ""],
          ["match", ", -4"],
          ["gsub", ', "<%1>"'],
          ["find", ", 3"],
        ]);
        return `("${subject}"):${method}("${pattern}"${rest})`;
      }),
    );
  });

  it("on random arithmetic", () => {
    const operands = [
      "0",
      "1",
      "-1",
      "7",
      "-7",
      "3",
      "1000",
      "0.0",
      "-0.0",
      "0.5",
      "-2.5",
      "3.0",
      "1e10",
      "1/0",
      "-1/0",
      '"2"',
    ];
    const operators = ["+", "-", "*", "/", "//", "%", "<", "<=", "==", ".."];
    compare(
      generate((pick) => {
        const [a, b, operator] = [pick(operands), pick(operands), pick(operators)];
        return `local a, b = ${a}, ${b}; return a ${operator} b, (${a}) ${operator} (${b})`;
      }),
    );
  });
});
