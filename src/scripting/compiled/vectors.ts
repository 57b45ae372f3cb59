// A vec3 in compiled code is three bare numbers. Follows vec3.ts and Vec3 operation for operation, so that every result
// is rounded the same way.

import { Vec3 } from "../../core/values/vec3.js";
import { Op } from "../../lua/bytecode/instruction.js";
import { NATIVE_COST } from "../../lua/calls/call.js";
import type { Intrinsic, Intrinsics } from "../../lua/compiler/dialect.js";
import { type Atom, and, isFiniteNumber, literal, pick, ZERO } from "../../lua/compiler/emit/expressions.js";
import { float, type Kind, likely, type Operand } from "../../lua/compiler/emit/operand.js";
import { metAs } from "../../lua/compiler/intrinsics/math.js";
import { SIGNS } from "../../lua/compiler/operations/arithmetic.js";
import { opened } from "../../lua/compiler/operations/attempt.js";
import { DRAFT, type Layout } from "../../lua/compiler/operations/drafts.js";
import { asDouble } from "../../lua/compiler/operations/numbers.js";
import type { Translation } from "../../lua/compiler/translation.js";
import { DOUBLE, OTHER, TABLE, within } from "../../lua/compiler/types.js";
import { isNumber, NIL, numberOf, Table, type Value } from "../../lua/values.js";
import type { Bridge } from "../bridge.js";
import { VEC3, vec3Value } from "../vec3.js";
import { bridgeOf, methodOf } from "./bridge-of.js";

export type Axes = readonly Atom[];

const AXIS_NAMES: readonly Value[] = ["x", "y", "z"];
const POSITIONS: readonly Value[] = [1, 2, 3];

/** What the vectors that are read from one field, or from none, have in common. */
class Source {
  constructor(
    readonly bridge: Bridge,
    readonly label: string | undefined,
  ) {}
}

const VECTOR: Kind = {
  hasIdentity: true,
  make: ({ bridge, label }: Source, x: number, y: number, z: number) => vec3Value(bridge, new Vec3(x, y, z), label),

  index(code, { parts }, { known = NIL }) {
    const axis = Math.max(AXIS_NAMES.indexOf(known), POSITIONS.indexOf(known));
    return axis >= 0 ? float(parts[axis]) : methodOf(code, VEC3, known);
  },

  calculate(code, left, right) {
    const { op, left: metLeft, right: metRight } = code.instruction;
    if (op > Op.Multiply && op !== Op.Divide && op !== Op.Negate) return undefined;
    const scales = op === Op.Multiply || op === Op.Divide;
    const side = (operand: Operand, met: number): Axes | undefined =>
      scales && within(likely(operand, met), DOUBLE)
        ? new Array(3).fill(asDouble(code, operand))
        : axesOf(code, operand, met);
    const [a, b] = [side(left, metLeft), side(right, metRight)];
    if (!a || !b) return undefined;
    code.state.cost += NATIVE_COST;
    return vector(code, (axis) => (op === Op.Negate ? `${a[axis]} * -1` : `${a[axis]} ${SIGNS.get(op)} ${b[axis]}`));
  },
};

/** `label` names the field that it was read from. */
export function vectorOf(code: Translation, parts: Axes, label?: string): Operand {
  const of = code.shared(`vector of ${label}`, () => new Source(bridgeOf(code), label));
  return { kind: VECTOR, types: OTHER, parts, of };
}

export function vector(code: Translation, expression: (axis: number) => string): Operand {
  return vectorOf(
    code,
    [0, 1, 2].map((axis) => code.temp(expression(axis))),
  );
}

export function openVector(code: Translation, handle: Atom): Operand {
  return vector(code, (axis) => `${handle}.vector.${AXIS_NAMES[axis]}`);
}

/** What `checkVec3` makes of a table, if that is one of numbers alone. */
function spelledBy(table: Value, omitted: number): Vec3 | undefined {
  if (!(table instanceof Table) || table.metatable !== undefined) return undefined;
  const listed = table.getSmall(1) !== NIL;
  const items = (listed ? POSITIONS : AXIS_NAMES).map((key) => table.get(key));
  const given = items.filter((item) => item !== NIL);
  if (given.length !== table.count() || given.length < (listed ? 3 : 1) || !given.every(isNumber)) return undefined;
  const [x, y, z] = items.map((item) => (isNumber(item) ? numberOf(item) : omitted));
  return Number.isFinite(x + y + z) ? new Vec3(x, y, z) : undefined;
}

function spelledByDraft(code: Translation, { of, items = [] }: Operand, omitted: number): Axes | undefined {
  const { shape, metatable } = of as Layout;
  if (metatable) return undefined;
  const keys = shape.keys.slice(0, shape.count);
  const listed = keys.length === 0 && items.length === 3;
  if (!listed && (keys.length === 0 || keys.length < items.length || !keys.every((key) => AXIS_NAMES.includes(key))))
    return undefined;
  const axes = AXIS_NAMES.map((name, axis) => items[listed ? axis : keys.indexOf(name as string)]).map((item) =>
    item ? asDouble(code, item) : literal(omitted),
  );
  code.guard(and(...axes.map(isFiniteNumber)));
  return axes;
}

/** A vec3, or a table that spells one. An axis left out is 1 if `uniform`, and else 0. */
export function axesOf(
  code: Translation,
  operand: Operand | undefined,
  met: number,
  uniform = false,
): Axes | undefined {
  if (operand === undefined || operand.kind === VECTOR) return operand?.parts;
  if (operand.kind === DRAFT) return spelledByDraft(code, operand, Number(uniform));
  if (likely(operand, met) === TABLE) {
    const spelled = code.temp(code.call(spelledBy, code.box(operand), `${Number(uniform)}`));
    code.guard(`${spelled} !== undefined`);
    return AXIS_NAMES.map((name) => code.temp(`${spelled}.${name}`));
  }
  const open = likely(operand, met) === OTHER ? opened(code, operand, VEC3) : operand;
  return open.kind === VECTOR ? open.parts : undefined;
}

function dot(a: Axes, b: Axes): string {
  return a.map((part, axis) => `${part} * ${b[axis]}`).join(" + ");
}

/** A method of so many vectors, its own among them, and so many numbers after those. */
function method(
  vectors: number,
  numbers: number,
  compute: (code: Translation, all: Axes[], share: string) => Operand,
): Intrinsic {
  return (code, args) => {
    const self = args[0] && opened(code, args[0], VEC3);
    if (args.length !== vectors + numbers || self?.kind !== VECTOR) return undefined;
    const other = vectors > 1 ? axesOf(code, args[1], metAs(code, 1)) : self.parts;
    return other && [compute(code, [self.parts, other], numbers > 0 ? asDouble(code, args[vectors]) : "")];
  };
}

export const VECTOR_METHODS: Intrinsics = {
  length: method(1, 0, (code, [a]) => float(code.temp(`Math.sqrt(${dot(a, a)})`))),
  normalized: method(1, 0, (code, [a]) => {
    const length = code.temp(`Math.sqrt(${dot(a, a)})`);
    return vector(code, (axis) => pick(`${length} === 0`, "0", `${a[axis]} / ${length}`));
  }),
  dot: method(2, 0, (code, [a, b]) => float(code.temp(dot(a, b)))),
  cross: method(2, 0, (code, [a, b]) =>
    vector(code, (i) => `${a[(i + 1) % 3]} * ${b[(i + 2) % 3]} - ${a[(i + 2) % 3]} * ${b[(i + 1) % 3]}`),
  ),
  distance: method(2, 0, (code, [a, b]) => {
    const gap = b.map((part, axis) => code.temp(`${a[axis]} - ${part}`));
    return float(code.temp(`Math.sqrt(${dot(gap, gap)})`));
  }),
  lerp: method(2, 1, (code, [a, b], share) =>
    vector(code, (axis) => `${a[axis]} + (${b[axis]} - ${a[axis]}) * ${share}`),
  ),
};

export const newVector: Intrinsic = (code, args) => {
  if (args.length === 0) return [vectorOf(code, [ZERO, ZERO, ZERO])];
  const axes =
    args.length === 3
      ? args.map((arg) => asDouble(code, arg))
      : args.length === 1 && axesOf(code, args[0], metAs(code, 0));
  return axes ? [vectorOf(code, axes)] : undefined;
};
