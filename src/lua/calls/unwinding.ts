// Leaving JavaScript's stack. A function that returns UNWIND makes its caller add itself here and return UNWIND too,
// until a native or a thread's start takes the frames over. That one mechanism serves yields, waits, and recursion too
// deep for JavaScript. `error` uses it as well, since throwing is slow; then nothing needs to be kept.
import { Op } from "../bytecode/instruction.js";
import type { Value } from "../values.js";
import { Frame, type Suspended } from "./frame.js";
import { UNWIND } from "./results.js";

export enum Reason {
  Yield,
  /** The innermost frame is ready to go on as soon as the stack is shallow again. */
  Depth,
  /** `vm.calls` stays as it was at the error, for whoever catches it. */
  Error,
}

export class Unwinding {
  reason = Reason.Yield;
  error: Value = null;
  yielded: readonly Value[] = [];
  /** Hears of each error and each spent budget, while `vm.calls` is as it was then. */
  onFail: ((error: Value | Error) => void) | undefined = undefined;
  private innermost: Suspended | undefined = undefined;
  private latest: Suspended | undefined = undefined;
  /** From here outward, the frames do not know their levels yet. */
  private unnumbered: Frame | undefined = undefined;

  yield(values: readonly Value[]): typeof UNWIND {
    this.yielded = values;
    return this.begin(Reason.Yield);
  }

  fail(error: Value): typeof UNWIND {
    this.onFail?.(error);
    this.error = error;
    return this.begin(Reason.Error);
  }

  begin(reason: Reason): typeof UNWIND {
    this.reason = reason;
    this.innermost = this.latest = this.unnumbered = undefined;
    return UNWIND;
  }

  /** Adds a call and those that it returns to. `numbered` says that its level is final. */
  add(call: Suspended, numbered: boolean): typeof UNWIND {
    let last = this.latest;
    let added: Suspended | undefined = call;
    while (last?.caller !== undefined) last = last.caller;
    if (last === undefined) this.innermost = call;
    else last.caller = added = last instanceof Frame ? callerFor(last, call) : call;
    this.latest = added ?? last;
    if (numbered) this.number(added);
    else if (added instanceof Frame) this.unnumbered ??= added;
    return UNWIND;
  }

  /** The innermost of all that were added. */
  take(): Suspended | undefined {
    const { innermost } = this;
    this.number(undefined);
    this.innermost = this.latest = undefined;
    return innermost;
  }

  private number(base: Suspended | undefined): void {
    const first = this.unnumbered;
    if (first === undefined) return;
    this.unnumbered = undefined;
    let level = base instanceof Frame ? base.level : -1;
    for (let call: Suspended | undefined = first; call !== base && call instanceof Frame; call = call.caller) level++;
    for (let call: Suspended | undefined = first; call !== base && call instanceof Frame; call = call.caller) {
      call.level = level--;
    }
  }
}

/** What `callee` returns to when `caller` has called it. A tail call leaves the caller out. */
export function callerFor(callee: Frame, caller: Suspended): Suspended | undefined {
  if (!(caller instanceof Frame) || caller.instruction.op !== Op.TailCall) return caller;
  callee.tailCalled = true;
  return caller.caller;
}
