// What each instruction does to the registers. fengari's interpreter is the definition.
import { type Instruction, OpCodesI as Op } from "#fengari";
import { textOf, type Value } from "../../../lua/values.js";
import { readCell, writeCell } from "../access/cells.js";
import { assign, index, length } from "../access/index.js";
import { newLocalTable } from "../access/local-tables.js";
import { CAUSES } from "../causes.js";
import { and, literal, not } from "../emit/expressions.js";
import {
  boolean,
  isKind,
  isTruthy,
  NIL,
  narrowed,
  number,
  type Operand,
  when,
  wholeLiteral,
  withoutNil,
} from "../emit/operand.js";
import { arithmetic, bitwise, negate } from "../operators/arithmetic.js";
import { equal, ordered } from "../operators/comparison.js";
import type { Translation } from "../translation.js";
import { call } from "./calls.js";
import { iterate, prepareCount, stepCount } from "./for-loops.js";
import { ALL_RESULTS, type Callee, type Frame } from "./frame.js";
import { FIRST_CONSTANT } from "./liveness.js";

const ITEMS_PER_SETLIST = 50;

function constant(code: Translation, value: Value): Operand {
  if (value.ttisnumber()) return number(literal(value.value), String(value.ttisinteger()));
  if (value.ttisstring()) return code.text(textOf(value));
  return value.ttisnil() ? NIL : boolean(String(!value.l_isfalse()));
}

function operand(frame: Frame, at: number): Operand {
  return at < FIRST_CONSTANT ? frame.get(at) : constant(frame.code, frame.proto.k[at - FIRST_CONSTANT]);
}

function upvalue({ code, callee }: Frame, at: number): Operand {
  const held = callee.upvalues[at];
  return typeof held === "string" ? code.get(held) : readCell(code, held, "variable");
}

function closure(frame: Frame, at: number): Operand {
  const proto = frame.proto.p[at];
  const upvalues = proto.upvalues.map(({ instack, idx }) => (instack ? frame.key(idx) : frame.callee.upvalues[idx]));
  const { draft, site } = frame.code;
  const callee = draft.at<Callee>(`closure ${site}`, () => ({ id: site, proto, upvalues }));
  return { kind: "closure", parts: [], of: callee };
}

function indexUpvalue(frame: Frame, at: number, key: Operand): Operand {
  const { code } = frame;
  const { globals, options } = code.bridge.vm;
  const holder = upvalue(frame, at);
  const value = index(code, holder, key);
  const mayBeGlobals = when(holder, ({ kind, of }) => String(kind === "table" || of === globals));
  if (options.strict) code.leaveIf(and(mayBeGlobals, isKind(value, "nil")), CAUSES.strict);
  return value;
}

/** The value that an instruction puts in register A, for those that do only that. */
function compute(frame: Frame, { opcode, B, C, Bx }: Instruction): Operand {
  const { code, proto } = frame;
  switch (opcode) {
    case Op.OP_MOVE:
      return frame.get(B);
    case Op.OP_LOADK:
      return constant(code, proto.k[Bx]);
    case Op.OP_GETUPVAL:
      return upvalue(frame, B);
    case Op.OP_GETTABUP:
      return indexUpvalue(frame, B, operand(frame, C));
    case Op.OP_GETTABLE:
      return index(code, frame.get(B), operand(frame, C));
    case Op.OP_NEWTABLE:
      frame.sweep(frame.pc);
      return newLocalTable(code, frame.heldVarargs());
    case Op.OP_CLOSURE:
      return closure(frame, Bx);
    case Op.OP_ADD:
    case Op.OP_SUB:
    case Op.OP_MUL:
    case Op.OP_MOD:
    case Op.OP_POW:
    case Op.OP_DIV:
    case Op.OP_IDIV:
      return arithmetic(code, opcode, operand(frame, B), operand(frame, C));
    case Op.OP_BAND:
    case Op.OP_BOR:
    case Op.OP_BXOR:
    case Op.OP_SHL:
    case Op.OP_SHR:
      return bitwise(code, opcode, operand(frame, B), operand(frame, C));
    case Op.OP_BNOT:
      return bitwise(code, Op.OP_BXOR, frame.get(B), wholeLiteral(-1));
    case Op.OP_UNM:
      return negate(code, frame.get(B));
    case Op.OP_NOT:
      return boolean(code.temp(not(isTruthy(frame.get(B)))));
    case Op.OP_LEN:
      return length(code, frame.get(B));
    default:
      return code.leave(opcode === Op.OP_CONCAT ? CAUSES.text : CAUSES.tooLarge);
  }
}

/** The next instruction is a jump, which is skipped unless the condition is as wanted. */
function skipUnless(frame: Frame, condition: string, wanted: number): void {
  frame.jumpIf(wanted === 0 ? condition : not(condition), frame.pc + 2);
}

function test(frame: Frame, source: number, target: number, wanted: number): void {
  const value = frame.get(source);
  const falsy = narrowed(value, ({ kind }) => kind === "nil" || kind === "boolean");
  const [skipping, jumping] = wanted === 0 ? [withoutNil(value), falsy] : [falsy, withoutNil(value)];
  const truthy = isTruthy(value);
  frame.jumpIf(wanted === 0 ? truthy : not(truthy), frame.pc + 2, () => frame.set(source, skipping));
  frame.set(target, jumping);
}

function callAt(frame: Frame, { opcode, A, B, C }: Instruction): void {
  const [fn, ...args] = frame.list(A, B === 0 ? ALL_RESULTS : B);
  const wanted = opcode === Op.OP_TAILCALL ? frame.wanted : C - 1;
  frame.forgetDead(frame.pc + 1, A);
  frame.fill(A, call(frame, fn, args, wanted, translateInstruction), wanted);
}

/** Returns the instruction that comes next, or nothing after a return. */
function execute(frame: Frame, instruction: Instruction): number | undefined {
  const { code, pc } = frame;
  const { opcode, A, B, C, sBx } = instruction;
  switch (opcode) {
    case Op.OP_LOADBOOL:
      frame.set(A, boolean(String(B !== 0)));
      return C === 0 ? pc + 1 : pc + 2;
    case Op.OP_LOADNIL:
      frame.fill(A, [], B + 1);
      break;
    case Op.OP_SETUPVAL: {
      const held = frame.callee.upvalues[B];
      if (typeof held === "string") code.state.set(held, frame.get(A));
      else writeCell(code, held, "variable", frame.get(A));
      break;
    }
    case Op.OP_SETTABUP:
    case Op.OP_SETTABLE:
      assign(code, opcode === Op.OP_SETTABUP ? upvalue(frame, A) : frame.get(A), operand(frame, B), operand(frame, C));
      break;
    case Op.OP_SELF:
      frame.fill(A, [index(code, frame.get(B), operand(frame, C), true), frame.get(B)], 2);
      break;
    case Op.OP_JMP:
      if (A !== 0) frame.close(A - 1);
      return pc + 1 + sBx;
    case Op.OP_EQ:
      skipUnless(frame, equal(code, operand(frame, B), operand(frame, C)), A);
      break;
    case Op.OP_LT:
    case Op.OP_LE:
      skipUnless(frame, ordered(code, opcode === Op.OP_LT ? "<" : "<=", operand(frame, B), operand(frame, C)), A);
      break;
    case Op.OP_TEST:
    case Op.OP_TESTSET:
      test(frame, opcode === Op.OP_TEST ? A : B, A, C);
      break;
    case Op.OP_CALL:
    case Op.OP_TAILCALL:
      callAt(frame, instruction);
      break;
    case Op.OP_RETURN:
      frame.finish(frame.list(A, B - 1));
      return undefined;
    case Op.OP_FORPREP:
      prepareCount(frame, A);
      return pc + 1 + sBx;
    case Op.OP_FORLOOP:
      stepCount(frame, A);
      return pc + 1 + sBx;
    case Op.OP_TFORCALL:
      iterate(frame, A, C, translateInstruction);
      break;
    case Op.OP_TFORLOOP:
      return pc + 1 + sBx;
    case Op.OP_SETLIST:
      if (C === 0) code.leave(CAUSES.tooLarge);
      for (const [i, item] of frame.list(A + 1, B === 0 ? ALL_RESULTS : B).entries()) {
        assign(code, frame.get(A), wholeLiteral((C - 1) * ITEMS_PER_SETLIST + i + 1), item);
      }
      break;
    case Op.OP_VARARG:
      code.charge(frame.varargs.length);
      frame.fill(A, frame.varargs, B - 1);
      break;
    default:
      frame.set(A, compute(frame, instruction));
  }
  return pc + 1;
}

export function translateInstruction(frame: Frame): void {
  const instruction = frame.proto.code[frame.pc];
  frame.code.countInstruction();
  // Ending the scope of captured variables costs by the size of the frame.
  if (instruction.opcode === Op.OP_JMP && instruction.A !== 0) frame.code.charge(frame.proto.maxstacksize);
  const next = execute(frame, instruction);
  if (next !== undefined) frame.proceed(next);
}
