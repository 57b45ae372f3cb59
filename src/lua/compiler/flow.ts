// A function's loops, and which of its registers may still be read at each instruction. A local counts as live for all
// of its scope, since an error message or a debugger may look at it.
import { ALL, CONSTANT, type Instruction, Op } from "../bytecode/instruction.js";
import type { Proto } from "../bytecode/proto.js";

export class Flow {
  /** For each Loop, the last instruction of the loop. Loops nest. */
  readonly loopEnds = new Map<number, number>();
  private readonly code: readonly Instruction[];
  private readonly words: number;
  private readonly live: Int32Array;
  /** How many locals are in scope, by the place in Lua's bytecode. */
  private readonly locals: Int32Array;
  private readonly firstHidden: number;

  constructor(private readonly proto: Proto) {
    const { code, blank, scratch } = proto.body;
    this.code = code;
    this.words = (blank.length + 31) >> 5;
    this.live = new Int32Array(code.length * this.words);
    this.locals = new Int32Array(proto.parsed.code.length + 1);
    this.firstHidden = scratch + 1;
    for (const { startpc, endpc } of proto.parsed.locvars) for (let at = startpc; at < endpc; at++) this.locals[at]++;
    this.findLoops();
    while (this.spreadLiveness());
  }

  isLive(register: number, pc: number): boolean {
    return (this.live[pc * this.words + (register >> 5)] & (1 << register)) !== 0;
  }

  /** Whether a jump lands inside a loop without passing its head. */
  entersLoop(from: number, to: number): boolean {
    for (const [head, end] of this.loopEnds) if (head < to && to <= end && (from < head || from > end)) return true;
    return false;
  }

  /** The registers that a loop may assign. */
  writtenIn(head: number): Set<number> {
    const written = new Set<number>();
    for (let pc = head; pc <= (this.loopEnds.get(head) as number); pc++) {
      const instruction = this.code[pc];
      const { op, a, b } = instruction;
      const [first, count] = writes(instruction);
      for (let i = 0; i < count; i++) written.add(first + i);
      if (op === Op.ForStep || op === Op.Refresh) written.add(a);
      if (op === Op.Iterate) written.add(a + 2).add(b);
    }
    return written;
  }

  private findLoops(): void {
    const { code, loopEnds } = this;
    for (let pc = 0; pc < code.length; pc++) {
      if (code[pc].op === Op.Loop) loopEnds.set(pc, pc);
      if (jumps(code[pc]) && code[pc].target <= pc) loopEnds.set(code[pc].target, pc);
    }
    for (const head of [...loopEnds.keys()].sort((a, b) => b - a)) {
      let end = loopEnds.get(head) as number;
      for (let inner = head + 1; inner <= end; inner++) end = Math.max(end, loopEnds.get(inner) ?? end);
      loopEnds.set(head, end);
    }
  }

  /** One pass from the end to the start. Returns whether another is needed. */
  private spreadLiveness(): boolean {
    const { code, live, words } = this;
    const set = new Int32Array(words);
    const mark = (first: number, count: number): void => {
      for (let r = first; first !== CONSTANT && r < first + count; r++) set[r >> 5] |= 1 << r;
    };
    let changed = false;
    for (let pc = code.length - 1; pc >= 0; pc--) {
      const instruction = code[pc];
      const goesOn = instruction.op !== Op.Jump && instruction.op !== Op.Return;
      for (let i = 0; i < words; i++) set[i] = goesOn ? live[(pc + 1) * words + i] : 0;
      const [first, count] = writes(instruction);
      for (let r = first; r < first + count; r++) set[r >> 5] &= ~(1 << r);
      for (let i = 0; jumps(instruction) && i < words; i++) set[i] |= live[instruction.target * words + i];
      this.reads(instruction, mark);
      mark(0, this.localsAt(pc));
      for (let i = 0; i < words; i++) {
        changed ||= live[pc * words + i] !== set[i];
        live[pc * words + i] = set[i];
      }
    }
    return changed;
  }

  private localsAt(pc: number): number {
    return this.code[pc].op === Op.Enter ? this.proto.parameters : this.locals[this.code[pc].origin];
  }

  private reads({ op, a, b, c }: Instruction, mark: (first: number, count: number) => void): void {
    const { cells, varargs } = this.proto.body;
    if (this.proto.isVararg) mark(varargs, 1);
    mark(this.firstHidden + Number(this.proto.isVararg), cells.size);
    if (op === Op.Closure)
      for (const { instack, idx } of this.proto.inner[b].parsed.upvalues) mark(idx, instack ? 1 : 0);
    else if (op === Op.Call || op === Op.TailCall || op === Op.SetList) mark(a, b + 1);
    else if (op === Op.Return) mark(a, b);
    else if (op >= Op.ForPrepare && op <= Op.Iterate) mark(a, 3);
    else if (op === Op.SetUpvalue || op === Op.Refresh || op === Op.Publish || op === Op.SetField || op === Op.SetIndex)
      mark(a, 1);
    if (op === Op.Iterate) mark(b, 1);
    if (op <= Op.Move || (op >= Op.GetField && op <= Op.SetIndex) || (op >= Op.Equal && op <= Op.Test)) {
      mark(b, 1);
      mark(c, 1);
    }
  }
}

function jumps({ op }: Instruction): boolean {
  return (op >= Op.Jump && op <= Op.Test) || op === Op.ForStep || op === Op.Iterate;
}

/** The registers that it is sure to assign on its way to the next instruction. */
function writes({ op, a, c }: Instruction): [first: number, count: number] {
  if (op === Op.Call || op === Op.TailCall || op === Op.Vararg) return [a, c === ALL ? 1 : c];
  if (op === Op.ForStep || op === Op.Iterate) return [a + 3, op === Op.ForStep ? 1 : c];
  return [a, (op <= Op.GetIndex && op !== Op.SetUpvalue) || op === Op.NewTable || op === Op.Closure ? 1 : 0];
}
