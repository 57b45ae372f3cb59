// Which registers may still be read. Leftovers in the others are forgotten where paths meet.
import { type Instruction, OpCodesI as Op, type Proto } from "#fengari";
import { successors } from "./flow.js";

/** An operand from here on names a constant, not a register. */
export const FIRST_CONSTANT = 256;

function one(register: number): bigint {
  return register < FIRST_CONSTANT ? 1n << BigInt(register) : 0n;
}

/** A negative count means all from `first` on. */
function span(first: number, count: number): bigint {
  return ((1n << BigInt(count < 0 ? FIRST_CONSTANT : count)) - 1n) << BigInt(first);
}

/** The registers that it reads, and those that it is sure to overwrite. */
function effects({ opcode, A, B, C }: Instruction): [reads: bigint, writes: bigint] {
  switch (opcode) {
    case Op.OP_LOADK:
    case Op.OP_LOADKX:
    case Op.OP_LOADBOOL:
    case Op.OP_GETUPVAL:
    case Op.OP_NEWTABLE:
    case Op.OP_CLOSURE:
      return [0n, one(A)];
    case Op.OP_LOADNIL:
      return [0n, span(A, B + 1)];
    case Op.OP_MOVE:
    case Op.OP_UNM:
    case Op.OP_BNOT:
    case Op.OP_NOT:
    case Op.OP_LEN:
      return [one(B), one(A)];
    case Op.OP_GETTABUP:
      return [one(C), one(A)];
    case Op.OP_SETTABUP:
    case Op.OP_EQ:
    case Op.OP_LT:
    case Op.OP_LE:
      return [one(B) | one(C), 0n];
    case Op.OP_SETUPVAL:
    case Op.OP_TEST:
      return [one(A), 0n];
    case Op.OP_SETTABLE:
      return [one(A) | one(B) | one(C), 0n];
    case Op.OP_SELF:
      return [one(B) | one(C), span(A, 2)];
    case Op.OP_CONCAT:
      return [span(B, C - B + 1), one(A)];
    case Op.OP_JMP:
    case Op.OP_TFORLOOP:
    case Op.OP_EXTRAARG:
      return [0n, 0n];
    case Op.OP_TESTSET:
      return [one(B), 0n];
    case Op.OP_CALL:
    case Op.OP_TAILCALL:
      return [span(A, B === 0 ? -1 : B), span(A, -1)];
    case Op.OP_RETURN:
      return [span(A, B - 1), 0n];
    case Op.OP_FORPREP:
      return [span(A, 3), 0n];
    case Op.OP_FORLOOP:
    case Op.OP_TFORCALL:
      return [span(A, 3), span(A + 3, -1)];
    case Op.OP_SETLIST:
      return [span(A, B === 0 ? -1 : B + 1), 0n];
    case Op.OP_VARARG:
      return [0n, span(A, B - 1)];
    default:
      return [one(B) | one(C), one(A)];
  }
}

export class Liveness {
  private readonly before: bigint[];
  /** A closure may read these at any time. */
  private captured = 0n;

  constructor(proto: Proto) {
    for (const inner of proto.p) for (const { instack, idx } of inner.upvalues) if (instack) this.captured |= one(idx);
    const steps = proto.code.map((instruction, pc) => ({ uses: effects(instruction), next: successors(proto, pc) }));
    this.before = steps.map(() => 0n);
    for (let changed = true; changed; ) {
      changed = false;
      for (let pc = steps.length - 1; pc >= 0; pc--) {
        const { uses, next } = steps[pc];
        const live = uses[0] | (next.reduce((all, target) => all | this.before[target], 0n) & ~uses[1]);
        changed ||= live !== this.before[pc];
        this.before[pc] = live;
      }
    }
  }

  isLive(register: number, pc: number): boolean {
    return ((this.before[pc] | this.captured) & one(register)) !== 0n;
  }
}
