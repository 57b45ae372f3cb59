// What each instruction does to the registers. interpreter/execute.ts is the definition.

import { ALL, CONSTANT, Op } from "../../bytecode/instruction.js";
import { DeadEnd } from "../emit/emitter.js";
import { not, TRUE } from "../emit/expressions.js";
import { boolean, isTruthy, NIL, type Operand, present, VALUE, value } from "../emit/operand.js";
import { SUSPENDS } from "../feedback.js";
import type { InlinedCall } from "../inlined-call.js";
import * as Type from "../types.js";
import { calculate } from "./arithmetic.js";
import { checkInLoop, checkOnEntry, MARGIN } from "./budget.js";
import { callAt, returnFrom, valuesAt } from "./calls.js";
import { newClosure, readUpvalue, share, writeUpvalue } from "./closures.js";
import { compare } from "./comparison.js";
import { newDraft, setList } from "./drafts.js";
import { assign, index } from "./indexing.js";
import { iterate, prepareCount, stepCount } from "./loops.js";
import { concatenate, length } from "./text.js";

export function translateInstruction(call: InlinedCall): void {
  const next = execute(call);
  if (next === undefined) throw new DeadEnd();
  call.proceed(next);
}

/** Returns the instruction that comes next, or nothing where the path ends. */
function execute(call: InlinedCall): number | undefined {
  const { code, instruction, pc } = call;
  const { op, a, b, c, target } = instruction;
  const left = (): Operand => (b === CONSTANT ? code.known(instruction.kb) : call.get(b));
  const right = (): Operand => (c === CONSTANT ? code.known(instruction.kc) : call.get(c));
  const needsFrame =
    op === Op.Return || op === Op.TailCall || (op === Op.Call && (instruction.outcome & SUSPENDS) !== 0);
  if (needsFrame && call.receiver === undefined) return void call.handBack();
  switch (op) {
    case Op.Not:
      call.set(a, boolean(code.temp(not(isTruthy(left())))));
      break;
    case Op.Length:
      call.set(a, length(code, left));
      break;
    case Op.Concat:
      call.set(a, concatenate(code, left, right));
      break;
    case Op.Move:
      call.set(a, left());
      break;
    case Op.GetUpvalue:
      call.set(a, readUpvalue(call, b));
      break;
    case Op.SetUpvalue:
      writeUpvalue(call, b, call.get(a));
      break;
    case Op.GetField:
    case Op.GetIndex:
      call.set(a, index(code, left, right));
      break;
    case Op.SetField:
    case Op.SetIndex:
      assign(code, () => call.get(a), left, right);
      break;
    case Op.NewTable:
      call.set(a, newDraft(code));
      break;
    case Op.SetList:
      setList(code, call.get(a), valuesAt(call, a + 1));
      break;
    case Op.Closure:
      call.set(a, newClosure(call, b));
      break;
    case Op.Refresh:
    case Op.Publish:
      share(call, op === Op.Publish);
      break;
    case Op.Vararg:
      takeVarargs(call);
      break;
    case Op.Jump:
      return target;
    case Op.Equal:
    case Op.Less:
    case Op.LessEqual: {
      const holds = compare(code, left, right);
      call.jumpIf(a === 0 ? not(holds) : holds, target);
      break;
    }
    case Op.Test:
      test(call);
      break;
    case Op.Call:
    case Op.TailCall:
      callAt(call);
      break;
    case Op.Return:
      return void returnFrom(call, valuesAt(call, a));
    case Op.ForPrepare:
      prepareCount(call);
      break;
    case Op.ForStep:
      stepCount(call);
      break;
    case Op.Iterate:
      iterate(call);
      break;
    case Op.Enter:
      checkOnEntry(call);
      break;
    case Op.Loop:
      checkInLoop(call);
      break;
    default:
      call.set(a, calculate(code, left, right));
  }
  return pc + 1;
}

function test(call: InlinedCall): void {
  const { code, instruction } = call;
  const subject = call.get(instruction.b);
  const truthy = isTruthy(subject);
  const narrow = (isTrue: boolean): void => {
    const types = isTrue ? ~Type.NIL : Type.NIL | Type.BOOLEAN;
    if (subject.kind.required) code.state.replace(subject, isTrue ? present(subject) : NIL);
    else if (subject.kind === VALUE && subject.known === undefined && truthy !== TRUE) code.narrow(subject, types);
  };
  call.jumpIf(instruction.a === 0 ? not(truthy) : truthy, instruction.target, () => narrow(instruction.a !== 0));
  narrow(instruction.a === 0);
}

function takeVarargs(call: InlinedCall): void {
  const { code } = call;
  const { a, b, c } = call.instruction;
  const varargs = call.get(b);
  const {
    items,
    parts: [array],
  } = varargs;
  if (c === ALL) {
    if (items) code.state.cost += items.length;
    else {
      code.wake();
      code.emit(`vm.fuel -= ${array}.length;`);
    }
    code.state.forget(MARGIN);
    call.set(a, varargs);
  }
  for (let i = 0; i < c; i++) {
    call.set(a + i, items ? (items[i] ?? NIL) : value(code.temp(`${array}.length > ${i} ? ${array}[${i}] : null`)));
  }
}
