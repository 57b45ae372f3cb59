// A function's instructions in an order where every loop is one stretch that starts at its header. That is the order
// of the bytecode, except that the test of a `for` loop is moved from after its body to before it.
import { OpCodesI as Op, type Proto } from "#fengari";

export function successors({ code }: Proto, pc: number): number[] {
  const { opcode, C, sBx } = code[pc];
  switch (opcode) {
    case Op.OP_RETURN:
      return [];
    case Op.OP_JMP:
    case Op.OP_FORPREP:
      return [pc + 1 + sBx];
    case Op.OP_FORLOOP:
    case Op.OP_TFORLOOP:
      return [pc + 1 + sBx, pc + 1];
    case Op.OP_EQ:
    case Op.OP_LT:
    case Op.OP_LE:
    case Op.OP_TEST:
    case Op.OP_TESTSET:
      return [pc + 1, pc + 2];
    case Op.OP_LOADBOOL:
      return [C === 0 ? pc + 1 : pc + 2];
    default:
      return [pc + 1];
  }
}

export class Flow {
  /** Instructions by position. */
  readonly order: number[] = [];
  /** Positions by instruction. */
  readonly positions: number[] = [];
  /** For the position of each loop's header, the last position in the loop. Loops nest. */
  readonly loopEnds = new Map<number, number>();

  constructor(proto: Proto) {
    this.arrange(proto);
    for (const [position, pc] of this.order.entries()) {
      for (const target of successors(proto, pc)) {
        if (this.positions[target] <= position) this.loopEnds.set(this.positions[target], position);
      }
    }
    const latestFirst = [...this.loopEnds.keys()].sort((a, b) => b - a);
    for (const header of latestFirst) {
      let end = this.loopEnds.get(header) as number;
      for (let inner = header + 1; inner <= end; inner++) end = Math.max(end, this.loopEnds.get(inner) ?? end);
      this.loopEnds.set(header, end);
    }
  }

  /** Whether a jump lands inside a loop without passing its header. */
  entersLoop(from: number, to: number): boolean {
    for (const [header, end] of this.loopEnds) if (header < to && to <= end && from < header) return true;
    return false;
  }

  private arrange({ code }: Proto): void {
    const testsByBody = new Map<number, number[]>();
    for (const [pc, { opcode, sBx }] of code.entries()) {
      if (opcode === Op.OP_FORLOOP) testsByBody.set(pc + 1 + sBx, [pc]);
      if (opcode === Op.OP_TFORLOOP) testsByBody.set(pc + 1 + sBx, [pc - 1, pc]);
    }
    for (let pc = 0; pc < code.length; pc++) {
      for (const next of [...(testsByBody.get(pc) ?? []), pc]) this.positions[next] ??= this.order.push(next) - 1;
    }
  }
}
