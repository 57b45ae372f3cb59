import type { Table } from "#fengari";
import { Handle } from "../../../lua/handle.js";
import { checkShort } from "../access/strings.js";
import { isTable, tableCode } from "../access/tables.js";
import { CAUSES } from "../causes.js";
import { and, FALSE, identical, not, TRUE } from "../emit/expressions.js";
import { split } from "../emit/join.js";
import { boolean, isKind, isTruthy, type Kind, mayBe, type Operand, type Single } from "../emit/operand.js";
import type { Translation } from "../translation.js";
import { numberParts } from "./arithmetic.js";

const PLAIN: readonly Kind[] = ["nil", "boolean", "number"];
/** Which value one of these is, the compiler does not know. */
const VAGUE: readonly Kind[] = ["opaque", "closure", "query", "members"];

function hasEquality(table: Table): boolean {
  return table.metatable?.strong.has("__eq") === true;
}

function equalTables(code: Translation, tables: Single[]): string {
  const [a, b] = tables.map((side) => (side.kind === "local" ? undefined : tableCode(code, side)));
  const same = a && b ? identical(a, b) : String(tables[0].of === tables[1].of);
  for (const side of [a, b]) if (side) code.leaveIf(and(not(same), code.call(hasEquality, side)), CAUSES.metamethod);
  return same;
}

function equalOfOneKind(code: Translation, left: Single, right: Single): string {
  const [a, b] = [left.parts, right.parts];
  switch (left.kind) {
    case "nil":
      return TRUE;
    case "number":
      return `${a[0]} === ${b[0]}`;
    case "string": {
      const texts = [code.constantText(left), code.constantText(right)];
      if (!texts.includes(undefined)) return String(texts[0] === texts[1]);
      if (texts[0] === texts[1]) checkShort(code, left);
      return identical(a[0], b[0]);
    }
    case "vector":
      // A vector with a NaN in it equals itself and no other, and compiled code does not know which is which.
      code.leaveIf([0, 1, 2].map((axis) => `${a[axis]} !== ${a[axis]}`).join(" || "), CAUSES.wrongType);
      return and(...[0, 1, 2].map((axis) => `${a[axis]} === ${b[axis]}`));
    case "known":
      return String(left.of === right.of);
    case "dead":
      return code.leave(CAUSES.afterDestroy);
    default:
      return left.of === right.of ? identical(a[0], b[0]) : FALSE;
  }
}

function equalSingles(code: Translation, left: Single, right: Single): string {
  const sides = [left, right];
  if (left.kind !== right.kind && sides.some(({ kind }) => PLAIN.includes(kind))) return FALSE;
  if (sides.every((side) => side.kind === "local" || isTable(side))) return equalTables(code, sides);
  // Two handles are compared by their `__eq`.
  if (!sides.some(({ kind }) => PLAIN.includes(kind) || kind === "string")) code.chargeCall(2);
  const mayAsk = ({ of }: Single): boolean => of instanceof Handle && of.equals !== undefined;
  if (sides.some((side) => VAGUE.includes(side.kind) || mayAsk(side))) code.leave(CAUSES.wrongType);
  return left.kind === right.kind ? equalOfOneKind(code, left, right) : FALSE;
}

export function equal(code: Translation, left: Operand, right: Operand): string {
  if (left.kind === "nil" || right.kind === "nil") return isKind(left.kind === "nil" ? right : left, "nil");
  if (left.kind !== "union" && right.kind !== "union") return equalSingles(code, left, right);
  return isTruthy(split(code, left, (a) => split(code, right, (b) => boolean(code.temp(equalSingles(code, a, b))))));
}

export function ordered(code: Translation, sign: "<" | "<=", left: Operand, right: Operand): string {
  if (mayBe(left, "string") && !mayBe(left, "number")) code.leave(CAUSES.text);
  return `${numberParts(code, left)[0]} ${sign} ${numberParts(code, right)[0]}`;
}
