import { createHash } from "node:crypto";
import { describe, expect, it } from "vitest";
import { type Maths, mathsOf } from "../../src/core/maths/index.js";
import { Random } from "../../src/core/random.js";

const maths = mathsOf(2);
const NAMES = Object.keys(maths) as (keyof Maths)[];
const EDGES = [0, 1, 2, 3, 0.5, Math.PI, 709.7, 710.4, 745, 1e22, 1e300, 1e-310, 5e-324, Number.MAX_VALUE, Infinity]
  .flatMap((x) => [x, -x])
  .concat(Number.NaN);

/** Pairs of arguments, made with exact operations only. */
function samples(): number[][] {
  const random = new Random(1);
  const within = (size: number) => (random.next() * 2 - 1) * size;
  const sizes = [1e-7, 1, 7, 700, 1e6, 1e15, 1e200];
  const spread = sizes.flatMap((size) => Array.from({ length: 400 }, () => [within(size), within(9)]));
  return [...EDGES.flatMap((x) => EDGES.map((y) => [x, y])), ...spread];
}

function bitsOf(x: number): bigint {
  return new BigInt64Array(new Float64Array([Number.isNaN(x) ? Number.NaN : x]).buffer)[0];
}

describe("edition 2's maths", () => {
  it.for(NAMES)("%s is within two last places of JavaScript's own", (name) => {
    const far = samples().filter(([x, y]) => {
      if (name === "pow" && Math.abs(x) === 1 && !Number.isFinite(y)) return false;
      const [ours, theirs] = [maths[name](x, y), mathsOf(1)[name](x, y)];
      const gap = bitsOf(ours) - bitsOf(theirs);
      return !Object.is(ours, theirs) && (gap > 2n || gap < -2n);
    });
    expect(far).toEqual([]);
  });

  it("is exact where the result is a float", () => {
    for (let k = -1074, power = 5e-324; k < 1024; k++, power *= 2)
      expect([maths.pow(2, k), maths.log2(power)]).toEqual([power, k]);
    for (let k = 0; k <= 22; k++) expect(maths.pow(10, k)).toBe(Number(`1e${k}`));
    for (let k = -300; k <= 300; k++) expect(maths.log10(Number(`1e${k}`))).toBe(k);
    for (let n = -200; n <= 200; n++)
      expect([maths.pow(n, 3), maths.pow(n * n, 0.5)]).toEqual([n * n * n, Math.abs(n)]);
    expect([maths.exp(1), maths.log(Math.E), maths.acos(-1), maths.hypot(3, 4, 12)]).toEqual([Math.E, 1, Math.PI, 13]);
  });

  it("follows C where JavaScript's pow does not", () => {
    expect([maths.pow(1, Number.NaN), maths.pow(-1, Infinity), maths.pow(1, -Infinity)]).toEqual([1, 1, 1]);
  });

  // Stored recordings replay only while these stay as they are.
  it("keeps its bits", () => {
    const digest = (name: keyof Maths) => {
      const results = samples().map(([x, y]) => maths[name](x, y));
      const text = results.map((result) => (Object.is(result, -0) ? "-0" : result)).join();
      return createHash("sha256").update(text).digest("hex").slice(0, 12);
    };
    expect(Object.fromEntries(NAMES.map((name) => [name, digest(name)]))).toMatchInlineSnapshot(`
      {
        "acos": "55fe7a276326",
        "asin": "e4b4f1728036",
        "atan2": "6cbe031394a6",
        "cos": "70a8c58af6e4",
        "cosh": "14bf898632bc",
        "exp": "6e3dd9be8c69",
        "hypot": "5ab437f8272e",
        "log": "f6dea9323950",
        "log10": "730ecd2bec2d",
        "log2": "62e742e80f1d",
        "pow": "11a3833df92c",
        "sin": "66cd19598347",
        "sinh": "9457115ffe6e",
        "tan": "787dad3d6f46",
        "tanh": "4eb21f2c78aa",
      }
    `);
  });
});
