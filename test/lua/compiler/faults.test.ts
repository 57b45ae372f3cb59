import { afterEach, expect, test, vi } from "vitest";
import { profileTable } from "../../../src/cli/printing/profile-table.js";
import { profileOf } from "../../../src/engine/profile.js";
import type { Runtime } from "../../../src/engine/runtime.js";
import { identifier, literal } from "../../../src/lua/compiler/emit/expressions.js";
import { MATH } from "../../../src/lua/compiler/intrinsics/math.js";
import { TempProject } from "../../support/command.js";
import { takeJitFaults } from "../../support/jit-faults.js";
import { start } from "../../support/script.js";

afterEach(() => vi.restoreAllMocks());

const SCRIPT = `
  local function root(n)
    return math.sqrt(n)
  end
  local sum = 0
  for _ = 1, 2000 do sum = sum + root(16) end
  spawnEntity({ transform = {} })
  registerSystem("grow", { query = "transform", each = function(_, t) t.x = t.x + math.sqrt(4) end })
  wait(2)
  print(sum, query("transform"):first().transform.x)`;

const BUGS = {
  "throws as it translates": () => {
    throw new TypeError("a bug");
  },
  "writes what does not parse": (code) => void code.emit("1.length;"),
};

function runWith(bug: (typeof MATH)[string], source = SCRIPT) {
  vi.spyOn(MATH as Record<string, (typeof MATH)[string]>, "sqrt").mockImplementation(bug);
  const run = start(source, { setup: (engine) => void profileOf(engine as Runtime) });
  run.engine.step(130);
  return { ...run, faults: takeJitFaults(), profile: profileTable(profileOf(run.engine).rows(), 130) };
}

test.each(Object.entries(BUGS))("a script never sees that the JIT %s", (_, bug) => {
  const { printed, messages, warnings, faults } = runWith(bug);
  expect(messages()).toEqual([]);
  expect(warnings).toEqual([]);
  expect(printed).toEqual(["8000.0\t240.0"]);
  expect(faults).toContainEqual(expect.stringContaining("game.lua:8"));
});

test("the profile names each function that the JIT failed on", () => {
  const { profile } = runWith(BUGS["throws as it translates"]);
  expect(profile).toMatch(/system grow +game.lua:8 +interpreted, since the JIT failed: a bug/);
  expect(profile).toMatch(/function root +game.lua:2 +interpreted, since the JIT failed: a bug/);
});

test("generated code that throws fails one call, and is then left to the interpreter", () => {
  const source = `local function root(n) return math.sqrt(n) end
    local failed = 0
    for _ = 1, 2000 do if not pcall(root, 16) then failed = failed + 1 end end
    print(failed)`;
  const { printed, profile } = runWith((code) => void code.emit("null.field;"), source);
  expect(printed).toEqual(["1"]);
  expect(profile).toContain("the JIT failed: Cannot read properties of null");
});

test("an exception of the host's is not taken for a fault", () => {
  const setup = (engine) => engine.expose("broken", () => (undefined as never)["field" as never]);
  const { engine } = start("local function call() broken() end for _ = 1, 2000 do pcall(call) end", { setup });
  expect(engine.vm.compiler.made).toBeGreaterThan(0);
  expect(takeJitFaults()).toEqual([]);
});

test.each([0, 1, -1, 1.5, -0, 1e21, Number.NaN, -Infinity, 2n ** 60n, true])(
  "the literal %s can be spliced anywhere",
  (value) => {
    const atom = literal(value);
    expect(new Function(`return [${atom}.length, -${atom}, ${atom}][2]`)()).toBe(value);
  },
);

test("an expression cannot pass for a name", () => {
  expect(() => identifier("a + 1")).toThrow("not an identifier");
});

const BREAK_THE_PARSER = `const parse = Function;
globalThis.Function = new Proxy(parse, { construct: (_, [scope, body]) => new parse(scope, body.replace("function jitUnit", "function 1")) });`;

test.each([
  ["", 0, "8000.0\t240.0\n", "interpreted, since the JIT failed"],
  ["fatal", 70, "", "the JIT failed on the function at main.lua:"],
])("with ECS_RUN_JIT_FAULTS=%s, the command's status after a fault is %i", async (setting, status, stdout, message) => {
  const project = new TempProject({ "main.lua": `${SCRIPT} quit()`, "break.cjs": BREAK_THE_PARSER });
  const env = { ECS_RUN_JIT_FAULTS: setting, NODE_OPTIONS: "--require ./break.cjs" };
  const result = await project.run(["main.lua", "--profile"], { env });
  expect(result).toMatchObject({ status, stdout, stderr: expect.stringContaining(message) });
});
