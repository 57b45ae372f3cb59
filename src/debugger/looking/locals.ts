// A local lies in its frame's register. Once a function has captured it, it also has a cell, which is then the truth.
import type { Frame } from "../../lua/calls/frame.js";
import { Cell } from "../../lua/functions.js";
import { listIn } from "../../lua/interpreter/execute.js";
import type { Value } from "../../lua/values.js";
import type { Vm } from "../../lua/vm.js";
import { framesOfTask, runningFrames, waitingTasks } from "./stacks.js";

export interface Local {
  readonly name: string;
  readonly value: Value;
  readonly cell: Cell | undefined;
  set(value: Value): void;
}

export type Finder = (frame: Frame) => Local;

function cellOf({ proto, registers }: Frame, register: number): Cell | undefined {
  const held: unknown = registers[proto.body.cells.get(register) ?? -1];
  return held instanceof Cell ? held : undefined;
}

function captured(vm: Vm, name: string, cell: Cell): Local {
  const set = (value: Value): void => {
    cell.value = value;
    // The function that declared it does not look at the cell unless the code assigns to it.
    for (const { frame } of [runningFrames(vm), ...waitingTasks(vm).map((task) => framesOfTask(vm, task))].flat()) {
      for (const register of frame.proto.body.cells.keys())
        if (cellOf(frame, register) === cell) frame.registers[register] = value;
    }
  };
  return { name, value: cell.value, cell, set };
}

function inRegister(frame: Frame, name: string, register: number): Local {
  const { registers } = frame;
  const cell = cellOf(frame, register);
  const set = (value: Value): void => {
    registers[register] = value;
    if (cell) cell.value = value;
  };
  return { name, value: cell ? cell.value : registers[register], cell, set };
}

/** In the order of their declarations, without those that a later one hides. */
export function localsOf(frame: Frame): Local[] {
  const names = frame.proto.localsAt(frame.instruction);
  return names.flatMap((name, register) =>
    name.startsWith("(") || names.lastIndexOf(name) !== register ? [] : [inRegister(frame, name, register)],
  );
}

export function upvaluesOf(vm: Vm, { proto, closure }: Frame): Local[] {
  return closure.cells.map((cell, index) => captured(vm, proto.upvalueName(index), cell));
}

/** What finds the variable of this name in any frame that stands where this one does, unless the name is a global. */
export function finderOf(vm: Vm, { proto, instruction, closure }: Frame, name: string): Finder | undefined {
  const register = proto.localsAt(instruction).lastIndexOf(name);
  if (register >= 0) return (frame) => inRegister(frame, name, register);
  const index = closure.cells.findIndex((_, at) => proto.upvalueName(at) === name);
  return index < 0 ? undefined : (frame) => captured(vm, name, frame.closure.cells[index]);
}

export function varargsOf({ proto, registers }: Frame): readonly Value[] {
  return proto.isVararg ? listIn(registers, proto.body.varargs) : [];
}
