import { untilDeadEnd } from "../emit/emitter.js";
import { and, not } from "../emit/expressions.js";
import { Join } from "../emit/join.js";
import { isNil, type Operand, present, VALUE, value } from "../emit/operand.js";
import { familyOf } from "../feedback.js";
import type { Translation } from "../translation.js";
import { OTHER } from "../types.js";

/** Reads an operand anew, since an attempt that is given up may have boxed it. */
export type Source = () => Operand;

/**
 * Translates an instruction the fast way, or the general way if `fast` declines. The guards of the fast way leave the
 * unit, unless they have proved unpredictable: then they lead to the general way.
 */
export function attemptAll(
  code: Translation,
  fast: () => readonly Operand[] | undefined,
  general: () => readonly Operand[],
): readonly Operand[] {
  if (!code.instruction.unpredictable) return fast() ?? general();
  const [done, fallback] = [new Join(code), new Join(code)];
  code.emit(`${done.label}: { ${fallback.label}: {`);
  code.fallback = fallback;
  untilDeadEnd(() => done.arriveWith(fast() ?? code.giveUp()));
  code.fallback = undefined;
  code.forgetBoxes();
  untilDeadEnd(() => {
    fallback.close();
    done.arriveWith(general());
  });
  return done.closeWithResults();
}

export function attempt(code: Translation, fast: () => Operand | undefined, general: () => Operand): Operand {
  const single = (): Operand[] | undefined => {
    const result = fast();
    return result && [result];
  };
  return attemptAll(code, single, () => [general()])[0];
}

/**
 * Calls the interpreter's own function for an operator. A nil among `needed` is left to the interpreter itself, which
 * can then say what the script may have meant.
 */
export function callOperator(
  code: Translation,
  operator: (...args: never[]) => unknown,
  args: readonly (Operand | string)[],
  needed: readonly Operand[] = [],
): Operand {
  code.guard(and(...needed.map((operand) => not(isNil(operand)))));
  const boxes = args.map((arg) => (typeof arg === "string" ? arg : code.box(arg)));
  return value(code.callOut(code.call(operator, "vm", ...boxes)));
}

/** A handle as an operand of the dialect's own kind, on the guess that it is of this family. Else the operand itself. */
export function opened(code: Translation, operand: Operand, family: unknown): Operand {
  const { dialect } = code.compiler;
  if (operand.kind.required) {
    code.guard(not(isNil(operand)));
    return present(operand);
  }
  if (operand.kind !== VALUE || (operand.types & OTHER) === 0 || !dialect?.knows(family)) return operand;
  const [handle] = operand.parts;
  return code.fact(`${handle} ${code.constant(family)}`, () => {
    const { known } = operand;
    code.guard(
      known === undefined ? `${handle}?.family === ${code.constant(family)}` : `${familyOf(known) === family}`,
    );
    return { ...dialect.open(code, operand, family), origin: operand };
  });
}
