import fc from "fast-check";
import { expect, test } from "vitest";
import { Plan } from "../../src/sweep/plan.js";
import { RedisAddress } from "../../src/sweep/redis/address.js";
import { type Kind, Tally } from "../../src/sweep/results/tally.js";
import { ValueList } from "../../src/sweep/values.js";
import { runs } from "../support/fuzz.js";

function valuesOf(text: string): string[] {
  const list = new ValueList("--param x=", text);
  return Array.from({ length: list.count }, (_, index) => list.at(index));
}

test.each([
  ["50, 80,110", ["50", "80", "110"]],
  ["10..30:10", ["10", "20", "30"]],
  ["10..35:10", ["10", "20", "30"]],
  ["0..0.3:0.1", ["0", "0.1", "0.2", "0.3"]],
  ["1..-1:-1", ["1", "0", "-1"]],
  ["-2..-1,7,1_000..1_001", ["-2", "-1", "7", "1000", "1001"]],
  ['easy,"a, b","",../up,"1..2"', ["easy", "a, b", "", "../up", "1..2"]],
  ["{1,2,3},vec3(4, 5, 6)", ["{1,2,3}", "vec3(4, 5, 6)"]],
])("%s is spelt out", (text, values) => {
  expect(valuesOf(text)).toEqual(values);
});

test.each([
  ["", "a value is missing"],
  ["1,,2", "a value is missing"],
  ["1..", "a range is FIRST..LAST"],
  ["1...5", "a range is FIRST..LAST"],
  ["1..5:x", "a range is FIRST..LAST"],
  ["1..5:0", "the step cannot be 0"],
  ["5..1", "a step of 1 never gets from 5 to 1"],
  ["1..5,3", "3 is there twice"],
])("%s is refused", (text, cause) => {
  expect(() => valuesOf(text)).toThrow(`--param x=${text}: ${cause}`);
});

test("a range of hundredths has the values that exact arithmetic gives", () => {
  const hundredths = fc.integer({ min: -5000, max: 5000 });
  const property = fc.property(hundredths, fc.nat(300), fc.integer({ min: 1, max: 70 }), (first, span, step) => {
    const exact = Array.from({ length: Math.floor(span / step) + 1 }, (_, at) => String((first + at * step) / 100));
    expect(valuesOf(`${first / 100}..${(first + span) / 100}:${step / 100}`)).toEqual(exact);
  });
  fc.assert(property, { seed: 1, numRuns: runs(300) });
});

test("seeds change fastest and the first parameter slowest, up to ten million runs", () => {
  const plan = new Plan({ seeds: "1..1e6", params: { price: "50,80" }, set: { "A.b.c": "1..5" } });
  expect([0, 1, 1e6, 1e7 - 1].map((index) => plan.run(index))).toEqual([
    { seed: 1, params: { price: "50" }, set: { "A.b.c": "1" } },
    { seed: 2, params: { price: "50" }, set: { "A.b.c": "1" } },
    { seed: 1, params: { price: "50" }, set: { "A.b.c": "2" } },
    { seed: 1e6, params: { price: "80" }, set: { "A.b.c": "5" } },
  ]);
  expect(() => new Plan({ seeds: "0..1e7", params: {}, set: {} })).toThrow("that makes 10,000,001 runs");
  expect(() => new Plan({ seeds: "1..3:0.5", params: {}, set: {} })).toThrow("seeds are whole numbers");
});

function estimateOf(kind: Kind, cells: (number | boolean | string | { digits: string })[]) {
  const tally = new Tally(kind);
  for (const [run, cell] of cells.entries()) tally.add(cell, run);
  return tally.estimate();
}

test.each([
  [2, 12.706],
  [7, 2.447],
  [10, 2.262],
  [31, 2.042],
  [1001, 1.962],
])("the interval of %i numbers uses Student's t of %f, however large their mean", (count, t) => {
  const values = Array.from({ length: count }, (_, at) => 1e9 + at);
  const { mean = 0, spread = 0, interval = [0, 0] } = estimateOf("number", values);
  expect(mean).toBeCloseTo(1e9 + (count - 1) / 2, 5);
  expect(spread).toBeCloseTo(Math.sqrt((count * (count + 1)) / 12), 5);
  expect(((interval[1] - mean) * Math.sqrt(count)) / spread).toBeCloseTo(t, 3);
});

test("a rate has Wilson's interval, and what is no finite number counts in no mean", () => {
  const flags = (wins: number, of: number) => Array.from({ length: of }, (_, at) => at < wins);
  expect(estimateOf("boolean", flags(8, 10))).toMatchObject({
    mean: 0.8,
    interval: [expect.closeTo(0.4902, 4), expect.closeTo(0.9433, 4)],
  });
  expect(estimateOf("boolean", flags(0, 10)).interval).toEqual([expect.closeTo(0), expect.closeTo(0.2775, 4)]);
  expect(estimateOf("number", [1, { digits: "nan" }, { digits: "inf" }, "none", 3])).toMatchObject({
    runs: 2,
    mean: 2,
  });
});

test("an address takes its credentials from the URL, else the environment, and shows neither", () => {
  const env = { REDIS_USERNAME: "ann", REDIS_PASSWORD: "hidden" };
  expect(new RedisAddress("rediss://:p%40ss@localhost:7000/2", env)).toEqual({
    name: "rediss://localhost:7000/2",
    options: {
      host: "localhost",
      port: 7000,
      db: 2,
      tls: { servername: "localhost" },
      username: "ann",
      password: "p@ss",
    },
  });
  const socket = new RedisAddress(true, { ...env, REDIS_URL: "unix:///tmp/redis.sock" });
  expect(socket.options).toEqual({ path: "/tmp/redis.sock", username: "ann", password: "hidden" });
  expect(socket.explain(new Error("ERR unknown command 'AUTH', 'hidden'"))).toBe("ERR unknown command 'AUTH', '***'");
  for (const url of ["localhost:6379", "redis://", "http://localhost", "redis://localhost?password=x"])
    expect(() => new RedisAddress(url, {})).toThrow("it must look like redis://HOST:PORT");
});
