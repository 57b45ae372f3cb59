// Whatever may stand where a vector goes. Follows `checkVec3`.
import type { Table } from "#fengari";
import { CAUSES } from "../causes.js";
import { and, FALSE, isFiniteNumber, not, TRUE } from "../emit/expressions.js";
import { choose, split } from "../emit/join.js";
import { float, isKind, NIL, type Operand, type Single, vector, wholeLiteral } from "../emit/operand.js";
import type { Translation } from "../translation.js";
import { localFields } from "./local-tables.js";
import { isTable, readTable, tableCode } from "./tables.js";

export type Axes = readonly string[];

export const AXIS_NAMES: readonly string[] = ["x", "y", "z"];
const POSITIONS = [1, 2, 3];
/** Covers what reading a table as a vector costs the interpreter. */
const TABLE_COST = 64;

function isList({ strong, metatable, f: first }: Table): boolean {
  const inOrder = first?.key.value === 1 && first.n?.key.value === 2 && first.n.n?.key.value === 3;
  return inOrder && strong.size === 3 && !metatable;
}

function hasOnlyAxes({ strong, metatable }: Table): boolean {
  const axes = Number(strong.has("x")) + Number(strong.has("y")) + Number(strong.has("z"));
  return axes > 0 && axes === strong.size && !metatable;
}

/** `omitted` stands for an axis that is nil. */
function fromItems(code: Translation, items: readonly Operand[], omitted?: string): Single {
  const axisOf = (item: Single): Single =>
    item.kind === "nil" && omitted ? float(omitted) : float(code.expect(item, "number", CAUSES.wrongType).parts[0]);
  const axes = items.map((item) => (split(code, item, axisOf) as Single).parts[0]);
  code.charge(TABLE_COST);
  code.leaveIf(not(and(...axes.map(isFiniteNumber))), CAUSES.error);
  return vector(axes, FALSE);
}

function fromLocalTable(code: Translation, subject: Single, omitted: string): Single {
  const fields = localFields(code, subject);
  const keys: readonly (string | number)[] = fields.has(1) ? POSITIONS : AXIS_NAMES;
  const items = keys.map((key) => fields.get(key) ?? NIL);
  if ([...fields.keys()].some((key) => !keys.includes(key))) code.leave(CAUSES.error);
  code.leaveIf(and(...items.map((item) => isKind(item, "nil"))), CAUSES.error);
  return fromItems(code, items, keys === AXIS_NAMES ? omitted : undefined);
}

function fromOutsideTable(code: Translation, subject: Single, omitted: string): Operand {
  const passes = (test: (table: Table) => boolean): string => {
    const call = code.call(test, tableCode(code, subject));
    return subject.kind === "known" ? code.input(call) : call;
  };
  const read = (key: Single): Operand => readTable(code, subject, key);
  return choose(
    code,
    [
      passes(hasOnlyAxes),
      () =>
        fromItems(
          code,
          AXIS_NAMES.map((name) => read(code.text(name))),
          omitted,
        ),
    ],
    [passes(isList), () => fromItems(code, POSITIONS.map(wholeLiteral).map(read))],
    [TRUE, () => code.leave(CAUSES.notVector)],
  );
}

/** A vec3, or a table that spells one. An axis left out is 1 if `uniform`, and else 0. */
export function axesOf(code: Translation, value: Operand = NIL, uniform = false): Axes {
  const omitted = uniform ? "1" : "0";
  const read = (single: Single): Operand => {
    if (single.kind === "local") return fromLocalTable(code, single, omitted);
    if (isTable(single)) return fromOutsideTable(code, single, omitted);
    return code.expect(single, "vector", single.kind === "nil" ? CAUSES.error : CAUSES.notVector);
  };
  return (split(code, value, read) as Single).parts.slice(0, 3);
}
