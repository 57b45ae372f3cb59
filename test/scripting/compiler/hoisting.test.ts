// What a kernel keeps out of memory, or reads only once, must be right wherever else the script looks at it.
import { expect, test } from "vitest";
import { start } from "../../support/script.js";

const ENTITIES = 300;
const TICKS = 4;
const VISITS = ENTITIES * TICKS;

/** `body` runs for each entity, with `n` as its number from 1. Gives what `result` is at the end. */
function resultOf(setUp: string, body: string, result: string): string {
  const { engine, printed, messages } = start(
    `registerComponent("mob", { fields = { n = field.integer(0) } })
    for i = 1, ${ENTITIES} do spawnEntity({ transform = {}, mob = { n = i } }) end
    local wrong = 0
    ${setUp}
    registerSystem("subject", { query = { "transform", "mob" }, each = function(e, t, m) local n = m.n ${body} end })
    function report() print(${result}) end`,
    { physics: false },
  );
  engine.step(TICKS);
  engine.run("report()");
  expect(messages()).toEqual([]);
  expect(engine.systems.byName.get("subject").loop.unit).toBeDefined();
  return printed.join();
}

const TOTAL = "local stats, count = { total = 0 }, 0";
const ADD = "stats.total = stats.total + 0.5 count = count + 1";
const checked = (read: string) => `${ADD} if ${read} ~= count / 2 then wrong = wrong + 1 end`;

test.each([
  ["another table that may be the same", "local both = { stats, stats }", "both[n % 2 + 1].total"],
  [
    "a table that is not a constant",
    "local both = { stats, { total = 0 } }",
    "both[1].total + both[n % 2 + 1].total * 0",
  ],
  ["rawget", "", 'rawget(stats, "total")'],
  [
    "a key that varies",
    'local keys = { "total", true } stats[true] = 0',
    "stats[keys[1]] + stats[keys[n % 2 + 1]] * 0",
  ],
  ["__index", "local heir = setmetatable({}, { __index = stats })", "heir.total"],
  ["pairs", "local function first() for _, v in pairs(stats) do return v end end", "first()"],
  ["a call out", "local function get() return stats.total end", "select(2, pcall(get))"],
  [
    "a rare call out",
    "local function get() return stats.total end",
    "(n % 7 == 0 and select(2, pcall(get)) or stats.total)",
  ],
])("a running total in a field is seen through %s", (_, setUp, read) => {
  expect(resultOf(`${TOTAL} ${setUp}`, checked(read), "wrong, stats.total")).toBe(`0\t${VISITS / 2}.0`);
});

test("a running total in a field is seen through a metatable that is set later", () => {
  const setUp = `${TOTAL} local view = { total = 0 } view.total = nil
    after(2 / 60, function() setmetatable(view, { __index = stats }) end)`;
  expect(resultOf(setUp, checked("(view.total or count / 2)"), "wrong, view.total")).toBe(`0\t${VISITS / 2}.0`);
});

test("a running total in an upvalue is seen by a closure that is not a constant", () => {
  const setUp = `local total, count = 0, 0
    local function getter(k) return function() return total + k * 0 end end
    local getters = { getter(1), getter(2) }`;
  const body = "total = total + 0.5 count = count + 1 if getters[n % 2 + 1]() ~= count / 2 then wrong = wrong + 1 end";
  expect(resultOf(setUp, body, "wrong, total")).toBe(`0\t${VISITS / 2}.0`);
});

test("a running total keeps its type, and what was added before an error", () => {
  const setUp = "local best, total = 0, 0.25 local function check(n) assert(n % 100 ~= 0) end";
  const body =
    "best = math.max(best, n % 2 == 0 and n or 0.5) total = total + 1 if n % 50 == 0 then pcall(check, n) end";
  expect(resultOf(setUp, body, "best, total")).toBe(`${ENTITIES}\t${VISITS}.25`);
});

test.each([
  ["an upvalue", "local speed = 0", "speed = to", "speed"],
  ["a global", "speed = 0", "speed = to", "speed"],
  ["a field", "local config = { speed = 0 }", "config.speed = to", "config.speed"],
  ["a table that is replaced", "local config = { speed = 0 }", "config = { speed = to }", "config.speed"],
  ["a field that was missing", "local config = {}", "config.speed = to", "(config.speed or 0)"],
  ["a metatable", "local config = {}", "setmetatable(config, { __index = { speed = to } })", "(config.speed or 0)"],
  ["a table that spells a vector", "local pull = { 0, 0, 0 }", "pull[1] = to", "vec3(pull).x"],
  ["a property of the world", "world.gravity = { 0, 0, 0 }", "world.gravity = { to, 0, 0 }", "world.gravity.x"],
  ["world.data", "world.data.speed = 0", "world.data = { speed = to }", "world.data.speed"],
  [
    "the entity with an id",
    'spawnEntity({ id = "goal", transform = {} })',
    'local old = getEntity("goal") spawnEntity({}) old:destroy() spawnEntity({}) spawnEntity({ id = "goal", transform = { x = to } })',
    'getEntity("goal").transform.x',
  ],
  [
    "a key",
    "",
    'input[to % 100 == 0 and "release" or "press"](input, "a")',
    '(input:isDown("a") == (wanted % 100 ~= 0) and wanted)',
  ],
])("a rare call that changes %s is noticed at once", (_, declaration, change, read) => {
  const setUp = `local wanted = 0 ${declaration} local function change(to) ${change} end`;
  const body = `local before, expected = ${read}, wanted
    if n % 50 == 0 then wanted = wanted + 50 pcall(change, wanted) end
    if before ~= expected or ${read} ~= wanted then wrong = wrong + 1 end`;
  expect(resultOf(setUp, body, "wrong, wanted")).toBe(`0\t${VISITS}`);
});

test("two local functions share a local that one of them assigns", () => {
  const body = `local sum, other = 0.5, 0.5
    local function add(by) sum = sum + by other = other + 1 end
    local function get() return sum end
    add(n) add(0.25)
    if get() ~= n + 0.75 or sum ~= n + 0.75 or other ~= 2.5 then wrong = wrong + 1 end
    if n % 100 == 0 and select(2, pcall(get)) ~= n + 0.75 then wrong = wrong + 1 end`;
  expect(resultOf("", body, "wrong")).toBe("0");
});

test("a vector that may be another keeps its identity", () => {
  const body = `local a = t.position + vec3(1, 0, 0)
    local b = a
    if n % 2 == 0 then b = a * 1 end
    t.y = b.x
    if n % 75 == 0 and rawequal(a, b) ~= (n % 2 == 1) then wrong = wrong + 1 end`;
  expect(resultOf("", body, "wrong")).toBe("0");
});

test("a loop that is short for most entities may be long for one", () => {
  const body = "local sum = 0 for i = 1, n == 200 and 50000 or 2 do sum = sum + i end t.x = sum";
  expect(resultOf("", body, "getEntity(200).transform.x, getEntity(201).transform.x")).toBe("1250025000.0\t3.0");
});
