// Turns Lua's bytecode into instructions that are simpler to run and to compile:
//
// - A comparison and its jump are one instruction, and a loop's test stands at its head, behind a Loop.
// - An open list of results, and `...`, are each one value in one register.
// - A captured local stays in its register. Its cell, once there is one, lies in a further register, and Publish and
//   Refresh keep the two in step. So a frame is nothing but its registers.
import { type Bytecode, OpCodesI as Lua, type ParsedFunction } from "#fengari";
import type { Shapes } from "../table/shape.js";
import type { Value } from "../values.js";
import { ALL, CONSTANT, Instruction, Op } from "./instruction.js";
import { constantValue } from "./proto.js";

const FIRST_CONSTANT = 256;
const ITEMS_PER_SETLIST = 50;
const LONGEST_NAME = 40;

export interface Lowered {
  readonly code: readonly Instruction[];
  /** A nil for each register. */
  readonly blank: Value[];
  /** The registers past Lua's own: for the table of a global, for `...`, and for the cell of each captured local. */
  readonly scratch: number;
  readonly varargs: number;
  readonly cells: ReadonlyMap<number, number>;
  /** The captured locals that another function assigns. */
  readonly shared: ReadonlySet<number>;
}

/** Gets the comparison that follows a read, and sets its `kc` to the value that must read as nil. */
export type Hiding = (comparison: Instruction) => void;

/** `hiding` is by the place of a read in Lua's bytecode: see compat/added-globals.ts. */
export function lower(parsed: ParsedFunction, shapes: Shapes, hiding?: ReadonlyMap<number, Hiding>): Lowered {
  return new Lowering(parsed, shapes, hiding).run();
}

/** Whether a function, or one inside it, assigns its upvalue. */
function assignsUpvalue({ code, p }: ParsedFunction, index: number): boolean {
  if (code.some(({ opcode, B }) => opcode === Lua.OP_SETUPVAL && B === index)) return true;
  return p.some((inner) =>
    inner.upvalues.some((up, at) => !up.instack && up.idx === index && assignsUpvalue(inner, at)),
  );
}

class Lowering {
  private readonly code: Instruction[] = [];
  private readonly constants: Value[];
  private readonly scratch: number;
  private readonly varargs: number;
  private registers: number;
  private readonly cells = new Map<number, number>();
  private readonly shared = new Set<number>();
  /** Where each of Lua's instructions starts, and the jumps that wait to be told. */
  private readonly starts: number[] = [];
  private readonly jumps: [jump: Instruction, target: number][] = [];
  private readonly targets = new Set<number>();
  private readonly loopStarts = new Set<number>();
  /** The Loop of each `for`, by the place of its test. */
  private readonly heads = new Map<number, number>();
  /** The register of the latest open list. */
  private list = 0;
  private pc = 0;
  private unpaid = 0;

  constructor(
    private readonly parsed: ParsedFunction,
    private readonly shapes: Shapes,
    private readonly hiding: ReadonlyMap<number, Hiding> | undefined,
  ) {
    this.constants = parsed.k.map(constantValue);
    this.scratch = parsed.maxstacksize;
    this.varargs = this.scratch + 1;
    this.registers = this.varargs + (parsed.is_vararg ? 1 : 0);
    for (const inner of parsed.p) {
      for (const [index, { instack, idx }] of inner.upvalues.entries()) {
        if (instack && !this.cells.has(idx)) this.cells.set(idx, this.registers++);
        if (instack && assignsUpvalue(inner, index)) this.shared.add(idx);
      }
    }
    for (const [pc, { opcode, sBx }] of parsed.code.entries()) {
      if (opcode === Lua.OP_JMP) this.targets.add(pc + 1 + sBx);
      if (opcode === Lua.OP_JMP && sBx < 0) this.loopStarts.add(pc + 1 + sBx);
    }
  }

  run(): Lowered {
    const { code, parsed, scratch, varargs, cells, shared } = this;
    this.add(Op.Enter);
    for (; this.pc < parsed.code.length; this.pc++) {
      this.starts[this.pc] = code.length;
      if (this.loopStarts.has(this.pc)) this.add(Op.Loop);
      this.unpaid = 1;
      const hiding = this.hiding?.get(this.pc);
      this.translate(parsed.code[this.pc]);
      this.unpaid = 0;
      if (hiding) hiding(this.hide(parsed.code[this.pc].A));
    }
    for (const [jump, target] of this.jumps) jump.target = this.starts[target];
    return { code, blank: Array.from({ length: this.registers }, () => null), scratch, varargs, cells, shared };
  }

  private translate({ opcode, A, B, C, Bx, sBx }: Bytecode): void {
    const { parsed, pc } = this;
    switch (opcode) {
      case Lua.OP_MOVE:
        this.compute(Op.Move, A, B, B);
        break;
      case Lua.OP_LOADK:
      case Lua.OP_LOADKX:
        this.load(A, this.constants[opcode === Lua.OP_LOADK ? Bx : parsed.code[pc + 1].Ax]);
        break;
      case Lua.OP_LOADBOOL:
        this.load(A, B !== 0);
        if (C !== 0) this.jump(this.add(Op.Jump), pc + 2);
        break;
      case Lua.OP_LOADNIL:
        for (let register = A; register <= A + B; register++) this.load(register, null);
        break;
      case Lua.OP_GETUPVAL:
        this.add(Op.GetUpvalue, A, B);
        this.publish(A);
        break;
      case Lua.OP_SETUPVAL:
        this.refresh(A);
        this.add(Op.SetUpvalue, A, B);
        break;
      case Lua.OP_GETTABUP:
        this.add(Op.GetUpvalue, this.scratch, B);
        this.get(A, this.scratch, C).global = true;
        break;
      case Lua.OP_GETTABLE:
        this.get(A, B, C);
        break;
      case Lua.OP_SELF:
        this.compute(Op.Move, A + 1, B, B);
        this.get(A, B, C).method = true;
        break;
      case Lua.OP_SETTABUP:
        this.add(Op.GetUpvalue, this.scratch, A);
        this.set(this.scratch, B, C).global = true;
        break;
      case Lua.OP_SETTABLE:
        this.set(A, B, C);
        break;
      case Lua.OP_NEWTABLE:
        this.add(Op.NewTable, A);
        break;
      case Lua.OP_SETLIST: {
        const batch = C === 0 ? parsed.code[pc + 1].Ax : C;
        this.takeValues(this.add(Op.SetList, A, B, (batch - 1) * ITEMS_PER_SETLIST + 1), A + 1, B === 0);
        break;
      }
      case Lua.OP_UNM:
      case Lua.OP_BNOT:
      case Lua.OP_NOT:
      case Lua.OP_LEN:
        this.compute(opcode - Lua.OP_ADD, A, B, B);
        break;
      case Lua.OP_CONCAT:
        for (let left = C - 1; left >= B; left--) this.compute(Op.Concat, left === B ? A : left, left, left + 1);
        break;
      case Lua.OP_JMP:
        this.plainJump(A, pc + 1 + sBx);
        break;
      case Lua.OP_EQ:
      case Lua.OP_LT:
      case Lua.OP_LE:
        this.branch(Op.Equal + opcode - Lua.OP_EQ, A, B, C);
        break;
      case Lua.OP_TEST:
        this.branch(Op.Test, C, A, A);
        break;
      case Lua.OP_TESTSET:
        this.jump(this.operands(Op.Test, 1 - C, B, B), pc + 2);
        this.compute(Op.Move, A, B, B);
        break;
      case Lua.OP_CALL:
      case Lua.OP_TAILCALL:
        this.takeValues(this.add(opcode === Lua.OP_CALL ? Op.Call : Op.TailCall, A, B - 1, C - 1), A + 1, B === 0);
        this.list = A;
        break;
      case Lua.OP_RETURN:
        if (parsed.code[pc - 1]?.opcode === Lua.OP_TAILCALL) this.unpaid = 0;
        if (B === 2) this.refresh(A);
        this.takeValues(this.add(Op.Return, A, B - 1), A, B === 0);
        break;
      case Lua.OP_FORPREP:
        this.countingHead(A, pc + 1 + sBx);
        break;
      case Lua.OP_FORLOOP:
      case Lua.OP_TFORCALL:
        this.unpaid = 0;
        this.add(Op.Jump).target = this.heads.get(pc) as number;
        break;
      case Lua.OP_CLOSURE:
        this.add(Op.Closure, A, Bx);
        this.publish(A);
        break;
      case Lua.OP_VARARG:
        this.add(Op.Vararg, A, this.varargs, B - 1);
        this.list = A;
        if (B === 2) this.publish(A);
        break;
      case Lua.OP_TFORLOOP:
      case Lua.OP_EXTRAARG:
        break;
      default:
        this.compute(opcode - Lua.OP_ADD, A, B, C);
    }
  }

  private add(op: Op, a = 0, b = 0, c = 0, origin = this.pc): Instruction {
    const instruction = new Instruction(op, a, b, c, origin);
    instruction.cost = this.unpaid;
    this.unpaid = 0;
    this.code.push(instruction);
    return instruction;
  }

  /** Adds an instruction whose B and C are as Lua has them: registers or constants. */
  private operands(op: Op, a: number, b: number, c: number): Instruction {
    for (const register of new Set([b, c])) this.refresh(register);
    const instruction = this.add(op, a, b >= FIRST_CONSTANT ? CONSTANT : b, c >= FIRST_CONSTANT ? CONSTANT : c);
    if (instruction.b === CONSTANT) instruction.kb = this.constants[b - FIRST_CONSTANT];
    if (instruction.c === CONSTANT) instruction.kc = this.constants[c - FIRST_CONSTANT];
    return instruction;
  }

  private compute(op: Op, a: number, b: number, c: number): Instruction {
    const instruction = this.operands(op, a, b, c);
    this.publish(a);
    return instruction;
  }

  private load(register: number, value: Value): void {
    this.add(Op.Move, register, CONSTANT, CONSTANT).kb = value;
    this.publish(register);
  }

  private nameAt(operand: number): string | undefined {
    const key = operand >= FIRST_CONSTANT ? this.constants[operand - FIRST_CONSTANT] : null;
    return typeof key === "string" && key.length <= LONGEST_NAME ? key : undefined;
  }

  private get(a: number, table: number, key: number): Instruction {
    const name = this.nameAt(key);
    const instruction = this.compute(name === undefined ? Op.GetIndex : Op.GetField, a, table, key);
    if (name !== undefined) instruction.name = this.shapes.name(name);
    return instruction;
  }

  private set(table: number, key: number, value: number): Instruction {
    const name = this.nameAt(key);
    this.refresh(table);
    const instruction = this.operands(name === undefined ? Op.SetIndex : Op.SetField, table, key, value);
    if (name !== undefined) instruction.name = this.shapes.name(name);
    return instruction;
  }

  private takeValues(instruction: Instruction, first: number, open: boolean): void {
    instruction.open = open && !this.hiding?.has(this.pc - 1);
    if (open) instruction.b = this.list - first + 1;
    if (instruction.op === Op.TailCall) instruction.c = ALL;
  }

  /** Makes the value just read into `register` nil if it equals the constant of the comparison, which is returned. */
  private hide(register: number): Instruction {
    const read = this.code[this.code.length - 1];
    // A call of `rawget` has one result, so it needs no list.
    if (read.op === Op.Call && read.c === ALL) read.c = 1;
    const comparison = this.add(Op.Equal, 0, register, CONSTANT);
    this.load(register, null);
    comparison.target = this.code.length;
    return comparison;
  }

  private refresh(register: number): void {
    if (this.shared.has(register)) this.add(Op.Refresh, register, this.cells.get(register));
  }

  private publish(register: number): void {
    if (this.cells.has(register)) this.add(Op.Publish, register, this.cells.get(register));
  }

  private jump(instruction: Instruction, target: number): void {
    this.jumps.push([instruction, target]);
  }

  /** `closing` is one more than the first register whose scope ends, or 0. */
  private plainJump(closing: number, target: number): void {
    for (const [register, cell] of this.cells) if (closing !== 0 && register >= closing - 1) this.load(cell, null);
    const entersLoop = this.parsed.code[target].opcode === Lua.OP_TFORCALL && !this.heads.has(target);
    if (entersLoop && this.pc + 1 === target + 2 + this.parsed.code[target + 1].sBx) this.iteratingHead(target);
    else this.jump(this.add(Op.Jump), target);
  }

  /** Lua follows a test with the jump that it takes or skips. */
  private branch(op: Op, wanted: number, b: number, c: number): void {
    const { A: closing, sBx } = this.parsed.code[this.pc + 1];
    const fuses = closing === 0 && !this.targets.has(this.pc + 1);
    this.jump(this.operands(op, fuses ? wanted : 1 - wanted, b, c), this.pc + 2 + (fuses ? sBx : 0));
    if (fuses) this.pc++;
  }

  private countingHead(base: number, test: number): void {
    const before = this.code[this.code.length - 1];
    const fixed = before.op === Op.Move && before.a === base + 2 && before.b === CONSTANT && !this.targets.has(this.pc);
    this.add(Op.ForPrepare, base);
    const step = this.head(Op.ForStep, base, test, test + 1);
    step.c = fixed && typeof before.kb === "number" ? CONSTANT : base + 2;
    step.kc = before.kb;
  }

  private iteratingHead(test: number): void {
    const { A, C } = this.parsed.code[test];
    const position = this.registers++;
    this.load(position, -1);
    const iterate = this.head(Op.Iterate, A, test, test + 2);
    iterate.b = position;
    iterate.c = C;
  }

  private head(op: Op, base: number, test: number, exit: number): Instruction {
    this.heads.set(test, this.code.length);
    this.add(Op.Loop, 0, 0, 0, test);
    this.unpaid = 1;
    const instruction = this.add(op, base, 0, 0, test);
    this.jump(instruction, exit);
    return instruction;
  }
}
