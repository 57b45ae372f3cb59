// Follows vm/lib/base.ts.
import { LClosure, Table } from "#fengari";
import { Handle } from "../../../lua/handle.js";
import { checkNoMetamethod, isTable } from "../access/tables.js";
import { CAUSES, callCause } from "../causes.js";
import { literalValue, not } from "../emit/expressions.js";
import { forEachKind, split } from "../emit/join.js";
import { isKind, isTruthy, known, NIL, type Single, wholeLiteral, withoutNil } from "../emit/operand.js";
import type { Translation } from "../translation.js";
import type { Natives } from "./native.js";

function typeOf(code: Translation, { kind, of }: Single): string {
  if (kind === "nil" || kind === "boolean" || kind === "number" || kind === "string") return kind;
  if (kind === "table" || kind === "local" || of instanceof Table) return "table";
  if (kind === "closure" || of instanceof LClosure || typeof of === "function") return "function";
  if (kind === "vector" || kind === "entity" || kind === "component" || of instanceof Handle) return "userdata";
  return code.leave(callCause("type"));
}

export const BASE: Natives = {
  assert(code, [value = NIL, ...rest]) {
    code.leaveIf(not(isTruthy(value)), CAUSES.error);
    return [withoutNil(value), ...rest];
  },
  error: (code) => code.leave(CAUSES.error),
  ipairs(code, [subject = NIL]) {
    code.leaveIf(isKind(subject, "nil"), CAUSES.error);
    return [known(code.bridge.vm.state.l_G.nextIndex), withoutNil(subject), wholeLiteral(0)];
  },
  pairs(code, [subject = NIL]) {
    forEachKind(code, subject, (single) => {
      if (!isTable(single)) code.leave(single.kind === "local" ? CAUSES.localTable : callCause("pairs on a handle"));
      checkNoMetamethod(code, single, "__pairs");
    });
    return [known(code.bridge.vm.state.l_G.next), subject, NIL];
  },
  select(code, [which = NIL, ...rest]) {
    if (which.kind === "string" && code.constantText(which) === "#") return [wholeLiteral(rest.length)];
    const first = (which.kind === "number" && literalValue(which.parts[0])) || 0;
    return first >= 1 && (first | 0) === first ? rest.slice(first - 1) : code.leave(callCause("select"));
  },
  tonumber: (code, args) => [code.expect(args.length === 1 ? args[0] : NIL, "number", callCause("tonumber"))],
  type: (code, [value = code.leave(CAUSES.error)]) => [split(code, value, (single) => code.text(typeOf(code, single)))],
};
