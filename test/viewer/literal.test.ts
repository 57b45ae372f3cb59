import { expect, it } from "vitest";
import { readLiteral, writeLiteral } from "../../src/viewer/reports/literal.js";

it.each([
  "{}",
  '{1, 2.0, -0.5, 1e+30, 1.5e-7, "a \\"b\\"\\n", true}',
  '{name = {deep = vec3(1, 2, 3)}, ["two words"] = getEntity(4), [7] = false, __proto__ = 1}',
])("reads back %s", (text) => {
  expect(writeLiteral(readLiteral(text))).toBe(text);
});

it.each([
  ["{a = b}", "expected a value, got 'b'; text needs quotes"],
  ["{1 2}", "expected ',' or '}', got '2'"],
  ["{1,", "expected a value, got nothing"],
  ["{} {}", "expected the end"],
  ["vec3(1, 2)", "expected ','"],
  ["{[nil] = 1}", "cannot be nil"],
  ["os.exit()", "expected a value"],
])("refuses %s", (text, message) => {
  expect(() => readLiteral(text)).toThrow(message);
});

it("refuses tables past the nesting limit", () => {
  expect(() => readLiteral("{".repeat(300))).toThrow("nesting limit");
});
