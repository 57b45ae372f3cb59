// Follows api/vec3.ts and Vec3, operation for operation, so that every result is rounded the same way.
import { type Axes, axesOf } from "../access/vectors.js";
import { CAUSES } from "../causes.js";
import { pick, TRUE } from "../emit/expressions.js";
import { float, mayBe, type Operand, type Single, vector } from "../emit/operand.js";
import type { Translation } from "../translation.js";
import type { Native, Natives } from "./native.js";

export function makeVector(code: Translation, expression: (axis: number) => string): Single {
  return vector(
    [0, 1, 2].map((axis) => code.temp(expression(axis))),
    TRUE,
  );
}

function dot(a: Axes, b: Axes): string {
  return a.map((part, axis) => `${part} * ${b[axis]}`).join(" + ");
}

function method(compute: (code: Translation, self: Axes, args: readonly Operand[]) => Single): Native {
  return (code, [self, ...args]) => [compute(code, code.expect(self, "vector", CAUSES.error).parts.slice(0, 3), args)];
}

export const VEC3_METHODS: Natives = {
  length: method((code, a) => float(code.temp(`Math.sqrt(${dot(a, a)})`))),
  normalized: method((code, a) => {
    const length = code.temp(`Math.sqrt(${dot(a, a)})`);
    return makeVector(code, (axis) => pick(`${length} === 0`, "0", `${a[axis]} / ${length}`));
  }),
  dot: method((code, a, [other]) => float(code.temp(dot(a, axesOf(code, other))))),
  cross: method((code, a, [other]) => {
    const b = axesOf(code, other);
    return makeVector(code, (i) => `${a[(i + 1) % 3]} * ${b[(i + 2) % 3]} - ${a[(i + 2) % 3]} * ${b[(i + 1) % 3]}`);
  }),
  distance: method((code, a, [other]) => {
    const gap = axesOf(code, other).map((part, axis) => code.temp(`${a[axis]} - ${part}`));
    return float(code.temp(`Math.sqrt(${dot(gap, gap)})`));
  }),
  lerp: method((code, a, [other, amount]) => {
    const b = axesOf(code, other);
    const [share] = code.expect(amount, "number", CAUSES.wrongType).parts;
    return makeVector(code, (axis) => `${a[axis]} + (${b[axis]} - ${a[axis]}) * ${share}`);
  }),
};

export const newVector: Native = (code, args) => {
  if (args.length === 0) return [vector(["0", "0", "0"], TRUE)];
  if (args.length === 1 && !mayBe(args[0], "number")) return [vector(axesOf(code, args[0]), TRUE)];
  const axes = [0, 1, 2].map((axis) => code.expect(args[axis], "number", CAUSES.wrongType).parts[0]);
  return [vector(axes, TRUE)];
};
