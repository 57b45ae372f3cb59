// What each instruction does to the registers. interpreter/execute.ts is the definition.

import { ALL, CONSTANT, Op } from "../../bytecode/instruction.js";
import { Cell, Closure } from "../../functions.js";
import { DeadEnd } from "../emit/emitter.js";
import { not, pick, TRUE } from "../emit/expressions.js";
import { boolean, isNil, isTruthy, NIL, type Operand, VALUE, value } from "../emit/operand.js";
import { SUSPENDS } from "../feedback.js";
import type { InlinedCall } from "../inlined-call.js";
import type { Translation } from "../translation.js";
import * as Type from "../types.js";
import { calculate } from "./arithmetic.js";
import { callAt, returnFrom, valuesAt } from "./calls.js";
import { compare } from "./comparison.js";
import { newDraft, setList } from "./drafts.js";
import { assign, index } from "./indexing.js";
import { checkBudget, iterate, MARGIN, prepareCount, stepCount } from "./loops.js";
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
      call.set(a, readCell(code, cellOf(call, b)));
      break;
    case Op.SetUpvalue:
      code.emit(`${cellOf(call, b)}.value = ${code.box(call.get(a))};`);
      forgetCells(code, cellOf(call, b));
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
    case Op.Loop:
      checkBudget(call);
      break;
    default:
      call.set(a, calculate(code, left, right));
  }
  return pc + 1;
}

function cellOf({ code, closure }: InlinedCall, index: number): string {
  return closure.known instanceof Closure
    ? code.constant(closure.known.cells[index])
    : `${closure.parts[0]}.cells[${index}]`;
}

function readCell(code: Translation, cell: string): Operand {
  return code.fact(`cell ${cell} `, () => {
    const expected = code.expected(Type.ANY);
    if (expected) code.guard(`${cell}.value === ${code.box(expected)}`);
    return expected ?? value(code.temp(`${cell}.value`));
  });
}

/** After a write to a cell. A constant is no other constant, but any cell that is not one may be any other. */
function forgetCells({ state }: Translation, cell: string): void {
  const starts = /^k\d+$/.test(cell) ? [`${cell} `, "v", "fn"] : [""];
  for (const start of starts) state.forget(`cell ${start}`);
}

function test(call: InlinedCall): void {
  const { code, instruction } = call;
  const subject = call.get(instruction.b);
  const truthy = isTruthy(subject);
  const narrow = (isTrue: boolean): void => {
    const types = isTrue ? ~Type.NIL : Type.NIL | Type.BOOLEAN;
    if (subject.kind === VALUE && subject.known === undefined && truthy !== TRUE) code.narrow(subject, types);
  };
  call.jumpIf(instruction.a === 0 ? not(truthy) : truthy, instruction.target, () => narrow(instruction.a !== 0));
  narrow(instruction.a === 0);
}

/** Keeps a captured local and its cell in step. */
function share(call: InlinedCall, publishes: boolean): void {
  const { code } = call;
  const { a, b } = call.instruction;
  const [absent, [cell]] = [isNil(call.get(b)), call.get(b).parts];
  if (absent === TRUE) return;
  if (publishes) {
    code.emit(`if (${not(absent)}) ${cell}.value = ${code.box(call.get(a))};`);
    forgetCells(code, cell);
  } else call.set(a, value(code.temp(pick(absent, code.box(call.get(a)), `${cell}.value`))));
}

function newClosure(call: InlinedCall, index: number): Operand {
  const { code, proto } = call;
  const inner = proto.inner[index];
  code.wake();
  const cells = inner.parsed.upvalues.map(({ instack, idx }) => {
    if (!instack) return cellOf(call, idx);
    const register = proto.body.cells.get(idx) as number;
    const made = `new ${code.constant(Cell)}(${code.box(call.get(idx))})`;
    const cell = code.temp(pick(isNil(call.get(register)), made, call.get(register).parts[0]));
    call.set(register, value(cell, Type.OTHER));
    return cell;
  });
  return value(code.temp(`${code.constant(inner)}.closure([${cells.join(", ")}])`), Type.FUNCTION);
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
