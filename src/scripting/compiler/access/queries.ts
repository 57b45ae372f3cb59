// A loop over another query inside the function. Its members cannot change while a kernel runs.
import type { ScriptQuery } from "../../query.js";
import { CAUSES } from "../causes.js";
import { component, entity, integer, type Operand, type Single } from "../emit/operand.js";
import type { Translation } from "../translation.js";
import { checkNotDestroyed } from "./entities.js";

/** The variable that holds the query's SlotList. */
export function membersOf(code: Translation, subject: ScriptQuery): string {
  checkNotDestroyed(code);
  if (subject.query.reactive) code.leave(CAUSES.query);
  code.leaveIf(`${code.constant(subject)}.order !== undefined`, CAUSES.query);
  return code.input(`${code.constant(subject.query)}.list()`);
}

/** A round of `q:each()`: the new control value, the entity and its components. */
export function nextMember(
  code: Translation,
  iterator: Single,
  control: Operand,
  endIf: (condition: string) => void,
): Operand[] {
  const subject = iterator.of as ScriptQuery;
  const list = membersOf(code, subject);
  code.chargeCall(2);
  const [position] = code.expect(control, "number", CAUSES.wrongType).parts;
  endIf(`${position} >= ${code.input(`${list}.count | 0`)}`);
  const slot = code.temp(`${code.input(`${list}.slots`)}[${position}]`);
  const components = subject.query.stores.map((store) => component(store, slot));
  return [integer(code.temp(`${position} + 1 | 0`)), entity(slot), ...components];
}
