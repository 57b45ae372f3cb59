// Raw reads and writes of the arrays behind a field. A write to the visited entity waits in the state until the
// function returns. An array that is also written for other entities is `shared`, and written in place instead.
import { and, FALSE, identical, not, OWN_SLOT, pick } from "../emit/expressions.js";
import { float, isKind, type Single, singlesOf, string } from "../emit/operand.js";
import type { Translation } from "../translation.js";
import { noteSlot } from "./journal.js";

export type Lane = Float64Array | Int32Array | Uint8Array | unknown[];

function keyOf(code: Translation, lane: Lane): string {
  return `f${code.facts.idOf(lane)}`;
}

/** The write that waits, and the condition under which there is one. */
function waiting(code: Translation, lane: Lane): [condition: string, value: string] {
  const held = code.get(keyOf(code, lane));
  const value = singlesOf(held).find(({ kind }) => kind !== "nil");
  return value ? [not(isKind(held, "nil")), value.parts[0]] : [FALSE, ""];
}

/** An expression, to be used before the next write. */
export function peek(code: Translation, lane: Lane, slot: string): string {
  const [written, value] = waiting(code, lane);
  return pick(and(written, identical(slot, OWN_SLOT)), value, `${code.constant(lane)}[${slot}]`);
}

export function put(code: Translation, lane: Lane, slot: string, value: string): void {
  const { shared } = code.draft;
  if (slot !== OWN_SLOT && !shared.has(lane)) {
    shared.add(lane);
    code.settled = false;
  }
  if (shared.has(lane)) {
    noteSlot(code, lane, slot);
    code.emit(`${code.constant(lane)}[${slot}] = ${value};`);
    return;
  }
  const held: Single = Array.isArray(lane) ? string(value) : float(value);
  code.draft.writtenLanes.add(lane);
  code.state.set(keyOf(code, lane), held);
}

export function commitColumns(code: Translation): void {
  for (const lane of code.draft.writtenLanes) {
    const [written, value] = waiting(code, lane);
    if (written !== FALSE) code.emit(`if (${written}) ${code.constant(lane)}[${OWN_SLOT}] = ${value};`);
  }
}
