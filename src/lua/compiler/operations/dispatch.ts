// Polymorphic inline caches: an instruction that has met a few things is translated once for each.

import { untilDeadEnd } from "../emit/emitter.js";
import { type Atom, TRUE } from "../emit/expressions.js";
import { Join } from "../emit/join.js";
import type { Operand } from "../emit/operand.js";
import { MANY_STRINGS } from "../feedback.js";
import type { Translation } from "../translation.js";
import { STRING } from "../types.js";

/** Entities that go through many states in step would otherwise have their system compiled once for each. */
const MAX_RECOMPILATIONS = 3;

/** Gives an instruction's results. One that declines leaves the instruction to the interpreter. */
type Translate = () => readonly Operand[] | undefined;

/** Translates the first case whose condition holds. It is a failed guard if none does. */
export function dispatch(
  code: Translation,
  cases: readonly (readonly [condition: string, translate: Translate])[],
): readonly Operand[] {
  const done = new Join(code);
  code.emit(`${done.label}: {`);
  untilDeadEnd(() => {
    for (const [condition, translate] of cases)
      code.branch(condition, () => done.arriveWith(translate() ?? code.giveUp()));
    code.giveUp();
  });
  return done.closeWithResults();
}

/**
 * Translates an instruction for each of the strings that it has met, as if the operand were that constant. Declines
 * unless it has met only a few. A new string is a failed guard, or goes to `otherwise` in a unit that has failed often.
 */
export function byString(
  code: Translation,
  operand: Operand,
  translate: (constant: Operand) => readonly Operand[] | undefined,
  otherwise?: Translate,
): readonly Operand[] | undefined {
  if (typeof operand.known === "string") return translate(operand);
  const { strings, outcome } = code.instruction;
  if (strings === undefined || (outcome & MANY_STRINGS) !== 0 || (operand.types & STRING) === 0) return undefined;
  const cases = strings.map((string) => {
    const constant = code.known(string);
    const isSame = operand.kind.equals?.(code, operand, constant) ?? `${code.box(operand)} === ${code.box(constant)}`;
    return [isSame, () => translate(constant)] as const;
  });
  const hasLearntEnough = otherwise !== undefined && code.unit.owner.failedUnits >= MAX_RECOMPILATIONS;
  return dispatch(code, hasLearntEnough ? [...cases, [TRUE, otherwise]] : cases);
}

/** One of some operands, by a position from 1 that is not known while compiling. */
export function itemAt(code: Translation, items: readonly Operand[], position: Atom): Operand {
  return dispatch(
    code,
    items.map((item, i) => [`${position} === ${i + 1}`, () => [item]]),
  )[0];
}
