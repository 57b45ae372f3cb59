// A vec3 in compiled code is three bare numbers. Follows vec3.ts and Vec3 operation for operation, so that every result
// is rounded the same way.

import { Vec3 } from "../../core/values/vec3.js";
import { Op } from "../../lua/bytecode/instruction.js";
import { NATIVE_COST } from "../../lua/calls/call.js";
import type { Intrinsic, Intrinsics } from "../../lua/compiler/dialect.js";
import {
  type Atom,
  and,
  isFiniteNumber,
  literal,
  NULL,
  pick,
  TRUE,
  ZERO,
} from "../../lua/compiler/emit/expressions.js";
import { float, type Kind, likely, type Operand } from "../../lua/compiler/emit/operand.js";
import { onlyMet } from "../../lua/compiler/feedback.js";
import { metAs } from "../../lua/compiler/intrinsics/math.js";
import { SIGNS } from "../../lua/compiler/operations/arithmetic.js";
import { opened } from "../../lua/compiler/operations/attempt.js";
import { DRAFT, type Layout } from "../../lua/compiler/operations/drafts.js";
import { asTable } from "../../lua/compiler/operations/indexing.js";
import { asDouble } from "../../lua/compiler/operations/numbers.js";
import { ANY_TABLE } from "../../lua/compiler/prologue.js";
import type { Translation } from "../../lua/compiler/translation.js";
import { DOUBLE, OTHER, TABLE, within } from "../../lua/compiler/types.js";
import { Float } from "../../lua/numbers/floats.js";
import type { Shape } from "../../lua/table/shape.js";
import { NO_VALUES } from "../../lua/table/table.js";
import { NIL, Table, type Value } from "../../lua/values.js";
import type { Bridge } from "../bridge.js";
import { VEC3, Vec3Handle, vec3Value } from "../vec3.js";
import { bridgeOf, methodOf } from "./bridge-of.js";

export type Axes = readonly Atom[];

const AXIS_NAMES: readonly Value[] = ["x", "y", "z"];
const USUAL_ORDERS = ["xyz", "xz", "xy"];
const POSITIONS: readonly Value[] = [1, 2, 3];

/**
 * `of` is the bridge. After its axes comes its source: its handle, the field that it was read from, or null. True stands
 * for its item.
 */
const VECTOR: Kind = {
  hasIdentity: true,
  make: (bridge: Bridge, x: number, y: number, z: number, source: Vec3Handle | string | true | null, item: Value) => {
    if (source === true) return item;
    return source instanceof Vec3Handle ? source : vec3Value(bridge, new Vec3(x, y, z), source ?? undefined);
  },
  aliasOf: ([x, y, z]) => [x, y, z, TRUE],

  equals(code, self, other) {
    const { left, right } = code.instruction;
    const open =
      likely(other, left | right) === OTHER && (left | right) === OTHER
        ? opened(code, other, onlyMet(code.instruction))
        : other;
    if (open.kind !== VECTOR) return undefined;
    const axes = axesIn(self);
    // A vector with a NaN equals itself alone.
    code.guard(and(...axes.map((axis) => `${axis} === ${axis}`)));
    return and(...axes.map((axis, i) => `${axis} === ${open.parts[i]}`));
  },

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
export function vectorOf(code: Translation, axes: Axes, label?: string): Operand {
  return withSource(code, axes, label === undefined ? NULL : code.constant(label));
}

function withSource(code: Translation, axes: Axes, source: Atom): Operand {
  return { kind: VECTOR, types: OTHER, parts: [...axes, source], of: bridgeOf(code) };
}

export function axesIn({ parts }: Operand): Axes {
  return parts.slice(0, 3);
}

export function constantVector(code: Translation, constant: Operand): Operand | undefined {
  const { known, parts } = constant;
  if (!(known instanceof Vec3Handle)) return undefined;
  const { x, y, z } = known.vector;
  return { ...withSource(code, [x, y, z].map(literal), parts[0]), known, origin: constant };
}

export function vector(code: Translation, expression: (axis: number) => string): Operand {
  return vectorOf(
    code,
    [0, 1, 2].map((axis) => code.temp(expression(axis))),
  );
}

export function openVector(code: Translation, handle: Atom): Operand {
  return withSource(
    code,
    AXIS_NAMES.map(
      (name) =>
        code.prologue.derived(handle, (held) => `+${held}?.vector?.${name}`) ?? code.temp(`${handle}.vector.${name}`),
    ),
    handle,
  );
}

/** The value of an item of a table that may spell a vector, or NaN if it is no number. */
function axisValue(item: Value, omitted: number): number {
  if (typeof item === "number") return item;
  return item instanceof Float ? item.n : item === NIL ? omitted : Number.NaN;
}

/** Whether a table has its first field, and no keys but its fields. */
function hasNoOthers({ s0, items, dictionary }: Table): boolean {
  return s0 !== NIL && items === NO_VALUES && dictionary === undefined;
}

/** Whether a table has no key but x, y and z, and one of those at least. */
function namesAxes(table: Table, x: Value, y: Value, z: Value): boolean {
  const given = Number(x !== NIL) + Number(y !== NIL) + Number(z !== NIL);
  return given > 0 && given === table.count();
}

function listsAxes(table: Table): boolean {
  const { items } = table;
  return items.length === 4 && items[0] === NIL && table.isList && (table.shape.count === 0 || table.count() === 3);
}

/** What `checkVec3` makes of a table of numbers alone. */
function spelledByTable(code: Translation, operand: Operand, omitted: number): Axes {
  const { prologue, vm } = code;
  const table = asTable(code, operand);
  code.promotion.bar(ANY_TABLE);
  const isInvariant = operand.known instanceof Table && prologue.hoists(operand.known);
  const listed = code.call(listsAxes, table);
  const field = (axis: number): string =>
    `${table}.getField(${code.constant(vm.shapes.name(AXIS_NAMES[axis] as string))})`;
  const numberIn = (item: string): string => `+${code.call(axisValue, item, `${omitted}`)}`;
  const named = (items: readonly string[]): string => code.call(namesAxes, table, ...items);
  let axes: Axes;
  if (isInvariant) {
    prologue.guard(`${table}.metatable === undefined && (${listed} || ${named([0, 1, 2].map(field))})`);
    axes = [0, 1, 2].map((axis) =>
      prologue.invariant(numberIn(`${listed} ? ${table}.items[${axis + 1}] : ${field(axis)}`)),
    );
  } else {
    const items = [0, 1, 2].map(() => code.newName());
    const taking = (item: (axis: number) => string): string =>
      items.map((name, axis) => `${name} = ${item(axis)};`).join(" ");
    // Most tables list their axes, or name them in one of these orders, and then need no search.
    const usual = USUAL_ORDERS.flatMap((order) => {
      const shape = [...order].reduce<Shape | undefined>(
        (shorter, name) => shorter?.with(name, false),
        vm.shapes.empty,
      );
      const slotOf = (axis: number): number => order.indexOf(AXIS_NAMES[axis] as string);
      const reading = taking((axis) => (slotOf(axis) < 0 ? NULL : `${table}.s${slotOf(axis)}`));
      return shape
        ? `if (${table}.shape === ${code.constant(shape)} && ${code.call(hasNoOthers, table)}) { ${reading} } else`
        : [];
    });
    code.guard(`${table}.metatable === undefined`);
    code.emit(
      ...usual,
      `if (${listed}) { ${taking((axis) => `${table}.items[${axis + 1}]`)} } else { ${taking(field)}`,
    );
    code.guard(named(items));
    code.emit("}");
    axes = items.map((item) => code.temp(numberIn(item)));
  }
  code.guard(isFiniteNumber(code.temp(axes.join(" + "))));
  return axes;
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
  if (operand === undefined) return undefined;
  if (operand.kind === VECTOR) return axesIn(operand);
  if (operand.kind === DRAFT) return spelledByDraft(code, operand, Number(uniform));
  if (likely(operand, met) === TABLE) return spelledByTable(code, operand, Number(uniform));
  const open = likely(operand, met) === OTHER ? opened(code, operand, VEC3) : operand;
  return open.kind === VECTOR ? axesIn(open) : undefined;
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
    const other = vectors > 1 ? axesOf(code, args[1], metAs(code, 1)) : axesIn(self);
    return other && [compute(code, [axesIn(self), other], numbers > 0 ? asDouble(code, args[vectors]) : "")];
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
