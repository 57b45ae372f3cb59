// Follows interpreter/operators.ts.
import { Op } from "../../bytecode/instruction.js";
import { compare as compareValues, equal, plainEquality } from "../../interpreter/operators.js";
import { LONG_STRING } from "../../text/long-strings.js";
import { isSame } from "../../values.js";
import { FALSE } from "../emit/expressions.js";
import { boolean, isNil, isTruthy, likely, type Operand, VALUE } from "../emit/operand.js";
import { INDIRECT } from "../feedback.js";
import type { Translation } from "../translation.js";
import * as Type from "../types.js";
import { within } from "../types.js";
import { byMetamethod } from "./arithmetic.js";
import { attempt, callOperator, type Source } from "./attempt.js";
import { asDouble, asNumber } from "./numbers.js";
import { asShort } from "./text.js";

const NUMBERS = Type.DOUBLE | Type.BIG;

/** The condition under which the comparison holds. */
export function compare(code: Translation, left: Source, right: Source): string {
  const { op } = code.instruction;
  const fast = (): Operand | undefined => {
    const condition = op === Op.Equal ? equality(code, left, right) : order(code, left, right);
    if (condition !== undefined) return boolean(code.temp(condition));
    return op === Op.Equal ? undefined : byMetamethod(code, left, right);
  };
  const general = (): Operand =>
    op === Op.Equal
      ? callOperator(code, equal, [left(), right()])
      : callOperator(code, compareValues, [left(), right(), String(op === Op.LessEqual)]);
  return isTruthy(attempt(code, fast, general));
}

/** Both as bare numbers, if that is all that they have been. */
function bothNumbers(code: Translation, left: Source, right: Source): string[] | undefined {
  const met = [code.instruction.left, code.instruction.right];
  const types = [left, right].map((source, i) => source().types & met[i] || source().types);
  if (!within(types[0] | types[1], Type.DOUBLE)) return undefined;
  return [left, right].map((source, i) =>
    asDouble(code, types[i] === Type.SMALL ? asNumber(code, source(), Type.SMALL) : source()),
  );
}

function order(code: Translation, left: Source, right: Source): string | undefined {
  const { instruction } = code;
  const areStrings = (likely(left(), instruction.left) | likely(right(), instruction.right)) === Type.SHORT;
  const sides = areStrings ? [asShort(code, left()), asShort(code, right())] : bothNumbers(code, left, right);
  return sides?.join(instruction.op === Op.Less ? " < " : " <= ");
}

function equality(code: Translation, left: Source, right: Source): string | undefined {
  const [a, b] = [left(), right()];
  const mayHaveMetamethod = (a.types & b.types & (Type.TABLE | Type.OTHER)) !== 0;
  if (a.known !== undefined && b.known !== undefined && !mayHaveMetamethod) return String(isSame(a.known, b.known));
  if (a.known === null || b.known === null) return isNil(a.known === null ? b : a);
  const related = (types: number): number =>
    (types & NUMBERS ? types | NUMBERS : types) | (types & Type.STRING ? Type.STRING : 0);
  if ((related(a.types) & b.types) === 0) return FALSE;
  const special = a.kind.equals?.(code, a, b) ?? b.kind.equals?.(code, b, a);
  if (special !== undefined) return special;
  const numbers = bothNumbers(code, left, right);
  if (numbers) return numbers.join(" === ");
  const isPlain = ({ kind, types }: Operand): boolean =>
    kind === VALUE && within(types, Type.NIL | Type.BOOLEAN | Type.SHORT | Type.FUNCTION);
  const { left: metLeft, right: metRight, outcome } = code.instruction;
  if ((metLeft & metRight & Type.LONG) !== 0 || (outcome & INDIRECT) !== 0) return undefined;
  const [x, y] = [code.box(left()), code.box(right())];
  if (isPlain(a) || isPlain(b)) return `${x} === ${y}`;
  if (within(metLeft, Type.SHORT)) {
    code.guard(`typeof ${x} === "string" && ${x}.length < ${LONG_STRING}`);
    return `${x} === ${y}`;
  }
  const same = code.temp(code.call(plainEquality, x, y));
  code.guard(`${same} !== undefined`);
  return same;
}
