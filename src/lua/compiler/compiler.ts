import type { CodeGenerator } from "../../core/code-generator.js";
import type { Instruction } from "../bytecode/instruction.js";
import type { Proto } from "../bytecode/proto.js";
import type { Frame } from "../calls/frame.js";
import type { Vm, Watcher } from "../vm.js";
import type { Unit } from "./unit.js";
export class Compiler {
  feedback: Watcher | undefined;
  constructor(
    readonly vm: Vm,
    readonly generator: CodeGenerator,
  ) {}
  noteCall(_: Proto): void {}
  noteRound(_: Frame, __: Instruction): Unit | undefined {
    return undefined;
  }
}
