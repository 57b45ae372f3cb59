import { index } from "../access/index.js";
import { nextMember } from "../access/queries.js";
import { nextEntry } from "../access/tables.js";
import { CAUSES } from "../causes.js";
import { and, FALSE, identical, literalValue, not, pick, TRUE } from "../emit/expressions.js";
import { integer, isKind, number, type Operand, type Single, withoutNil } from "../emit/operand.js";
import { call, type Step } from "./calls.js";
import type { Frame } from "./frame.js";

function numbersAt(frame: Frame, base: number): Single[] {
  return frame.list(base, 3).map((value) => frame.code.expect(value, "number", CAUSES.wrongType));
}

/** An integer loop may keep a float limit: comparing with it is comparing with it rounded. */
export function prepareCount(frame: Frame, base: number): void {
  const { code } = frame;
  const [start, limit, step] = numbersAt(frame, base);
  code.leaveIf(identical(step.parts[0], "0"), CAUSES.budget);
  if (limit.parts[1] !== TRUE) code.leaveIf(`${limit.parts[0]} !== ${limit.parts[0]}`, CAUSES.wrongType);
  const isInteger = code.temp(and(start.parts[1], step.parts[1]));
  frame.fill(base, [number(code.temp(`${start.parts[0]} - ${step.parts[0]}`), isInteger), limit, step], 3);
}

export function stepCount(frame: Frame, base: number): void {
  const { code } = frame;
  const [[count, isInteger], [limit, limitIsInteger], [step]] = numbersAt(frame, base).map(({ parts }) => parts);
  const next = code.temp(`${count} + ${step}`);
  const fixedStep = literalValue(step);
  const rising = fixedStep === undefined ? `0 < ${step}` : String(0 < fixedStep);
  frame.jumpIf(not(pick(rising, `${next} <= ${limit}`, `${limit} <= ${next}`)), frame.pc + 1);
  code.leaveIf(and(isInteger, not(limitIsInteger), `(${next} | 0) !== ${next}`), CAUSES.budget);
  const counter = number(isInteger === FALSE ? next : code.temp(pick(isInteger, `${next} | 0`, next)), isInteger);
  frame.set(base, counter);
  frame.set(base + 3, counter);
}

/** One round's start of a generic `for`: it leaves the loop, or sets the control value and the loop's variables. */
export function iterate(frame: Frame, base: number, count: number, step: Step): void {
  const { code } = frame;
  const { next, nextIndex } = code.bridge.vm.state.l_G;
  const [iterator, subject, control] = frame.list(base, 3);
  const endIf = (condition: string): void => frame.jumpIf(condition, frame.pc + 2);
  const advance = (): Operand[] => {
    if (iterator.kind === "members") return nextMember(code, iterator, control, endIf);
    if (iterator.kind === "known" && iterator.of === next) return nextEntry(code, subject, control, endIf);
    if (iterator.kind === "known" && iterator.of === nextIndex) {
      const [last, isInteger] = code.expect(control, "number", CAUSES.wrongType).parts;
      code.leaveIf(not(isInteger), CAUSES.wrongType);
      const position = integer(code.temp(`${last} + 1 | 0`));
      const item = index(code, subject, position);
      endIf(isKind(item, "nil"));
      return [position, position, withoutNil(item)];
    }
    const [first, ...rest] = call(frame, iterator, [subject, control], count, step);
    endIf(isKind(first, "nil"));
    return [withoutNil(first), withoutNil(first), ...rest];
  };
  frame.fill(base + 2, advance(), count + 1);
}
