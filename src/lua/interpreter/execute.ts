// The interpreter, which defines what each instruction means. It runs one frame until that returns or calls an
// interpreted function. Then the frame to go on with is in its place in `vm.calls`, and what is returned is for that.

import { ALL, CONSTANT, type Instruction, Op } from "../bytecode/instruction.js";
import { call } from "../calls/call.js";
import { type Frame, newFrame } from "../calls/frame.js";
import { joined, listOf, type Returned, resultList, returnAll, UNWIND } from "../calls/results.js";
import { callerFor } from "../calls/unwinding.js";
import { Cell, Closure } from "../functions.js";
import { Handle } from "../handle.js";
import { Float } from "../numbers/floats.js";
import type { Name } from "../table/shape.js";
import { isTruthy, NIL, Table, type Value } from "../values.js";
import type { Vm } from "../vm.js";
import { iterateDirectly, prepareCount, stepCount } from "./for-loops.js";
import { GO_ON, type Step } from "./frames.js";
import { assign, find, findField, index, put, putField } from "./indexing.js";
import { arithmetic, compare, concatenate, equal, length } from "./operators.js";

// The labels are literals so that the switch is a jump table, however this file is built.
export function execute(vm: Vm, frame: Frame, owed: Value | typeof GO_ON): Step {
  const { registers, closure, proto } = frame;
  const { code } = proto.body;
  const { depth } = vm;
  if (owed !== GO_ON) {
    const latest = code[frame.pc - 1];
    deliver(vm, frame, latest, owed);
    const unit = latest.unit ?? vm.compiler?.noteReturn(frame, latest);
    if (unit !== undefined && depth < vm.deepest) return unit.enter(frame);
  }
  for (;;) {
    const instruction = code[frame.pc++];
    if (instruction.watch > 0) vm.watcher?.watch(frame, instruction);
    vm.fuel -= instruction.cost;
    const { a, b, c } = instruction;
    let result: Returned | undefined;
    switch (instruction.op as number) {
      case 0 satisfies Op.Add:
      case 1 satisfies Op.Subtract:
      case 2 satisfies Op.Multiply:
      case 5 satisfies Op.Divide: {
        const x = b === CONSTANT ? instruction.kb : registers[b];
        const y = c === CONSTANT ? instruction.kc : registers[c];
        const quick = quickSum(instruction.op, x, y);
        if (quick === undefined) result = arithmetic(vm, instruction.op, x, y);
        else registers[a] = quick;
        break;
      }
      case 14 satisfies Op.Not:
        registers[a] = !isTruthy(registers[b]);
        break;
      case 15 satisfies Op.Length:
        result = length(vm, registers[b]);
        break;
      case 16 satisfies Op.Concat:
        result = concatenate(vm, registers[b], registers[c]);
        break;
      case 17 satisfies Op.Move:
        registers[a] = b === CONSTANT ? instruction.kb : registers[b];
        break;
      case 18 satisfies Op.GetUpvalue:
        registers[a] = closure.cells[b].value;
        break;
      case 19 satisfies Op.SetUpvalue:
        closure.cells[b].value = registers[a];
        break;
      case 20 satisfies Op.GetField:
      case 21 satisfies Op.GetIndex: {
        const { name } = instruction;
        const key = c === CONSTANT ? instruction.kc : registers[c];
        const subject = registers[b];
        const found = name === undefined ? find(subject, key) : findField(subject, name);
        if (found === NIL && instruction.global) vm.strict?.reading(subject, key);
        if (found !== undefined) registers[a] = found;
        else result = subject instanceof Handle ? subject.index(key) : index(vm, subject, key);
        break;
      }
      case 22 satisfies Op.SetField:
      case 23 satisfies Op.SetIndex: {
        const key = b === CONSTANT ? instruction.kb : registers[b];
        const value = c === CONSTANT ? instruction.kc : registers[c];
        if (instruction.global) vm.strict?.assigning(registers[a], key);
        const done =
          instruction.op === Op.SetField
            ? putField(registers[a], instruction.name as Name, value)
            : put(registers[a], key, value);
        if (!done) result = assign(vm, registers[a], key, value);
        break;
      }
      case 24 satisfies Op.NewTable:
        registers[a] = new Table(vm.shapes.empty);
        break;
      case 25 satisfies Op.SetList:
        (registers[a] as Table).setList(c, valuesOf(registers, a + 1, instruction));
        break;
      case 26 satisfies Op.Closure:
        registers[a] = newClosure(frame, b);
        break;
      case 27 satisfies Op.Refresh:
        if (registers[b] !== NIL) registers[a] = (registers[b] as unknown as Cell).value;
        break;
      case 28 satisfies Op.Publish:
        if (registers[b] !== NIL) (registers[b] as unknown as Cell).value = registers[a];
        break;
      case 29 satisfies Op.Vararg: {
        const list = listIn(registers, b);
        if (c === ALL) vm.fuel -= list.length;
        if (c === ALL) registers[a] = registers[b];
        for (let i = 0; i < c; i++) registers[a + i] = i < list.length ? list[i] : NIL;
        break;
      }
      case 30 satisfies Op.Jump:
        frame.pc = instruction.target;
        break;
      case 31 satisfies Op.Equal:
      case 32 satisfies Op.Less:
      case 33 satisfies Op.LessEqual: {
        const { op } = instruction;
        const x = b === CONSTANT ? instruction.kb : registers[b];
        const y = c === CONSTANT ? instruction.kc : registers[c];
        if (typeof x !== "number" || typeof y !== "number") {
          result = op === Op.Equal ? equal(vm, x, y) : compare(vm, x, y, op === Op.LessEqual);
        } else if ((op === Op.Equal ? x === y : op === Op.Less ? x < y : x <= y) === (a !== 0)) {
          frame.pc = instruction.target;
        }
        break;
      }
      case 34 satisfies Op.Test:
        if (isTruthy(registers[b]) === (a !== 0)) frame.pc = instruction.target;
        break;
      case 35 satisfies Op.Call:
      case 36 satisfies Op.TailCall: {
        const fn = registers[a];
        if (fn instanceof Closure && (fn.proto.unit === undefined || depth >= vm.deepest)) {
          vm.calls[depth - 1] = calleeFrame(frame, fn, instruction);
          return GO_ON;
        }
        result = call(vm, fn, valuesOf(registers, a + 1, instruction));
        break;
      }
      case 37 satisfies Op.Return:
        vm.calls[depth - 1] = frame.caller as Frame;
        if (b !== 1 || instruction.open) return returnAll(vm, valuesOf(registers, a, instruction));
        vm.count = 1;
        return registers[a];
      case 38 satisfies Op.ForPrepare:
        prepareCount(vm, registers, a);
        break;
      case 39 satisfies Op.ForStep:
        if (!stepCount(vm, registers, a)) frame.pc = instruction.target;
        break;
      case 40 satisfies Op.Iterate: {
        const goesOn = iterateDirectly(vm, registers, instruction);
        if (goesOn === undefined) result = call(vm, registers[a], listOf(registers[a + 1], registers[a + 2]));
        else if (!goesOn) frame.pc = instruction.target;
        break;
      }
      case 41 satisfies Op.Enter:
        if (vm.fuel < 0) vm.poll();
        vm.compiler?.noteCall(proto);
        break;
      case 42 satisfies Op.Loop: {
        if (vm.fuel < 0) vm.poll();
        const unit = instruction.unit ?? vm.compiler?.noteRound(frame, instruction);
        if (unit !== undefined && depth < vm.deepest) return unit.enter(frame);
        break;
      }
      default: {
        const x = b === CONSTANT ? instruction.kb : registers[b];
        result = arithmetic(vm, instruction.op, x, c === CONSTANT ? instruction.kc : registers[c]);
      }
    }
    if (result === undefined) continue;
    if (result === UNWIND) return UNWIND;
    vm.depth = depth;
    deliver(vm, frame, instruction, result);
  }
}

/** The common cases of + - * and /, or `undefined`. */
function quickSum(op: Op, x: Value, y: Value): Value | undefined {
  const a = typeof x === "number" ? x : x instanceof Float ? x.n : Number.NaN;
  const b = typeof y === "number" ? y : y instanceof Float ? y.n : Number.NaN;
  const n = op === Op.Add ? a + b : op === Op.Subtract ? a - b : op === Op.Multiply ? a * b : a / b;
  if (Math.floor(n) !== n) return Number.isNaN(n) ? undefined : n;
  if (op === Op.Divide || typeof x !== "number" || typeof y !== "number") return new Float(n);
  return (a | 0) === a && (b | 0) === b && (n | 0) === n ? n | 0 : undefined;
}

/** Ends an instruction with the result of what it called. */
function deliver(vm: Vm, frame: Frame, instruction: Instruction, first: Value): void {
  const { registers } = frame;
  const { op, a, c } = instruction;
  if (instruction.watch > 0) vm.watcher?.delivered(instruction, first);
  if (op <= Op.GetIndex) registers[a] = first;
  else if (op === Op.Call || op === Op.TailCall) {
    if (c === ALL) frame.hold(a, resultList(vm, first));
    else takeResults(vm, registers, a, c, first);
  } else if (op === Op.Iterate) {
    takeResults(vm, registers, a + 3, c, first);
    if (first === NIL) frame.pc = instruction.target;
    else registers[a + 2] = first;
  } else if (op >= Op.Equal && isTruthy(first) === (a !== 0)) frame.pc = instruction.target;
}

function takeResults(vm: Vm, registers: Value[], to: number, count: number, first: Value): void {
  if (count > 0) registers[to] = first;
  for (let i = 1; i < count; i++) registers[to + i] = i < vm.count ? vm.results[i] : NIL;
}

export function listIn(registers: readonly Value[], register: number): readonly Value[] {
  return registers[register] as unknown as Value[];
}

/** The b values of an instruction, with an open list spread out. */
function valuesOf(registers: readonly Value[], first: number, { b, open }: Instruction): readonly Value[] {
  if (open) return joined(registers.slice(first, first + b - 1), listIn(registers, first + b - 1));
  if (b < 2) return b === 0 ? listOf() : listOf(registers[first]);
  return b === 2 ? listOf(registers[first], registers[first + 1]) : registers.slice(first, first + b);
}

function calleeFrame(frame: Frame, fn: Closure, instruction: Instruction): Frame {
  const { a, b, open } = instruction;
  const args = open ? valuesOf(frame.registers, a + 1, instruction) : undefined;
  const callee = args ? newFrame(fn, args, 0, args.length) : newFrame(fn, frame.registers, a + 1, b);
  callee.caller = callerFor(callee, frame);
  callee.level = callee.tailCalled ? frame.level : frame.level + 1;
  return callee;
}

function newClosure(frame: Frame, index: number): Closure {
  const { registers, proto, closure } = frame;
  const inner = proto.inner[index];
  const cells = inner.parsed.upvalues.map(({ instack, idx }) => {
    if (!instack) return closure.cells[idx];
    const register = proto.body.cells.get(idx) as number;
    if (registers[register] === NIL) frame.hold(register, new Cell(registers[idx]));
    return registers[register] as unknown as Cell;
  });
  return inner.closure(cells);
}
