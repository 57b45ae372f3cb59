import { type JsFunction, LClosure } from "#fengari";
import { CAUSES, callCause } from "../causes.js";
import { splitAll } from "../emit/join.js";
import type { Operand, Single } from "../emit/operand.js";
import type { Translation } from "../translation.js";
import { type Callee, Frame, fit } from "./frame.js";

export type Step = (frame: Frame) => void;

export function calleeOf({ facts }: Translation, closure: LClosure): Callee {
  return { id: String(facts.idOf(closure)), proto: closure.p, upvalues: closure.upvals };
}

function callOne(frame: Frame, fn: Single, args: readonly Operand[], wanted: number, step: Step): readonly Operand[] {
  const { code } = frame;
  code.chargeCall(args.length);
  if (fn.kind === "known" && typeof fn.of === "function") {
    const native = code.nativeFor(fn.of as JsFunction);
    if (!native) return code.leave(callCause((fn.of as JsFunction).luaName ?? "a function of the host"));
    return fit(native(code, args, frame), wanted);
  }
  const callee =
    fn.kind === "closure" ? (fn.of as Callee) : fn.of instanceof LClosure ? calleeOf(code, fn.of) : undefined;
  if (!callee) return code.leave(fn.kind === "opaque" ? CAUSES.unknownFunction : CAUSES.wrongType);
  code.charge(callee.proto.maxstacksize);
  return new Frame(code, callee, args, wanted, frame).run(step);
}

export function call(
  frame: Frame,
  fn: Operand,
  args: readonly Operand[],
  wanted: number,
  step: Step,
): readonly Operand[] {
  return splitAll(frame.code, fn, (single) => callOne(frame, single, args, wanted, step));
}
