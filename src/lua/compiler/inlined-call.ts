// One call of a Lua function within a unit: the outermost, or one that is inlined. It walks the instructions in order,
// and turns their jumps into labelled blocks and loops.

import { type Instruction, Op } from "../bytecode/instruction.js";
import type { Proto } from "../bytecode/proto.js";
import { Site } from "../calls/stack.js";
import { GO_ON } from "../interpreter/frames.js";
import { DeadEnd, type Line, untilDeadEnd } from "./emit/emitter.js";
import type { Atom } from "./emit/expressions.js";
import { Join } from "./emit/join.js";
import { Loop, LoopPlan } from "./emit/loop.js";
import { NIL, type Operand, VALUE } from "./emit/operand.js";
import { Cause, type FramePlan } from "./exits.js";
import { LONG_LOOP } from "./feedback.js";
import type { Flow } from "./flow.js";
import { quietPathsFit } from "./operations/budget.js";
import { translateInstruction } from "./operations/instructions.js";
import { settleRegisters } from "./operations/loops.js";
import type { Translation } from "./translation.js";

/** A JavaScript engine does not optimise a function much longer than this makes. What comes after is interpreted. */
const MOST_INSTRUCTIONS = 1500;

/** Values in a row. `rest` is the variable of an array with any number of further ones. */
export interface Values {
  readonly fixed: readonly Operand[];
  readonly rest?: Atom;
}

/** Where the results of a call go. */
export interface Receiver {
  /** How many it uses, or ALL. */
  readonly wanted: number;
  /** Ends the path. */
  take(values: Values): void;
  /** The same for the results of a call out, which are in their place already. */
  passOn?(first: string): void;
}

export class InlinedCall {
  pc = 0;
  /** Where its registers start in the state, and where those of a call from it would. */
  readonly base: number;
  readonly top: number;
  /** For the frame that a unit is entered with: what its registers held at the start, which need not be written back. */
  initial: readonly (Operand | undefined)[] | undefined = undefined;
  /** Where its own registers end. A closure that is not made yet lies there, since what it holds may change its form. */
  private readonly end: number;
  private readonly flow: Flow;
  private readonly joins = new Map<number, Join>();
  private readonly loops = new Map<number, Loop>();
  private range = { first: 0, last: 0 };
  /** Whether the code emitted last runs on into the next instruction. */
  private reachable = true;

  /** A frame that exists has no receiver: it leaves its return to the interpreter. */
  constructor(
    readonly code: Translation,
    readonly proto: Proto,
    private readonly called: Operand,
    readonly receiver: Receiver | undefined,
    readonly caller?: InlinedCall,
  ) {
    this.flow = code.compiler.flowOf(proto);
    this.base = caller?.top ?? 0;
    this.end = this.base + proto.body.blank.length;
    this.top = called.kind === VALUE ? this.end : this.end + 1;
    code.unit.protos.add(proto);
  }

  get closure(): Operand {
    return this.top === this.end ? this.called : (this.code.state.registers[this.end] as Operand);
  }

  get instruction(): Instruction {
    return this.proto.body.code[this.pc];
  }

  /** The calls from this one outward. */
  get chain(): InlinedCall[] {
    return [this, ...(this.caller?.chain ?? [])];
  }

  /** Whether the instruction in hand may run again in this call. */
  get inLoop(): boolean {
    return [...this.flow.loopEnds].some(([head, end]) => head <= this.pc && this.pc <= end);
  }

  /** Whether the outermost function returns nothing straight after the instruction in hand. */
  get endsUnit(): boolean {
    const { code } = this.proto.body;
    let next = this.pc + 1;
    while (code[next].op === Op.Jump && code[next].target > next) next = code[next].target;
    return !this.caller && (this.instruction.op === Op.TailCall || (code[next].op === Op.Return && code[next].b === 0));
  }

  get(register: number): Operand {
    return this.code.state.registers[this.base + register] ?? NIL;
  }

  set(register: number, operand: Operand | undefined): void {
    this.code.state.registers[this.base + register] = operand;
  }

  /** Translates the instructions from `first` to `last`. Every path ends in an exit or at the receiver. */
  run(first = 0, last = this.proto.body.code.length - 1): void {
    const { code } = this;
    this.range = { first, last };
    code.current = this;
    if (this.top > this.end) code.state.registers[this.end] = this.called;
    this.stretch(first, last);
    code.current = this.caller ?? this;
  }

  /** Goes on at `pc`, as the last thing that an instruction does. */
  proceed(pc: number): void {
    const leavesLoop = [...this.loops.keys()].some((head) => this.flow.loopEnds.get(head) === pc - 1);
    if (pc === this.pc + 1 && !this.joins.has(pc) && !leavesLoop) this.reachable = true;
    else this.jump(pc);
  }

  /** Goes to `pc` if the condition holds. `prepare` runs on that path alone. */
  jumpIf(condition: string, pc: number, prepare?: () => void): void {
    this.code.branch(condition, () => {
      prepare?.();
      this.jump(pc);
    });
  }

  site(): Site {
    return new Site(this.proto, this.instruction, this.caller?.site(), this.receiver === undefined);
  }

  /** How to make the frames of the calls in hand, with this one at `pc`. */
  plans(pc: number): FramePlan[] {
    const { caller, initial, base } = this;
    const all = this.code.state.registers;
    const registers: number[] = [];
    const values: Operand[] = [];
    for (let register = 0; register < this.end - base; register++) {
      const held = all[base + register];
      if (held === undefined || (initial ? (held.origin ?? held) === initial[register] : held.known === null)) continue;
      registers.push(register);
      values.push(held);
    }
    const plans = caller?.plans(caller.pc + 1) ?? [];
    plans.push({ closure: initial ? undefined : this.closure, pc, registers, values });
    return plans;
  }

  /** Ends the unit before the instruction in hand. That may happen often, so a frame that exists is written directly. */
  handBack(): void {
    const { code, pc } = this;
    if (this.initial === undefined) {
      code.emit(code.exit(Cause.Planned));
      return;
    }
    const [{ registers }] = this.plans(pc);
    code.emit(...registers.map((register) => `registers[${register}] = ${code.box(this.get(register))};`));
    code.state.cost -= this.instruction.cost;
    code.payUp();
    code.emit(`frame.pc = ${pc}; return ${code.constant(GO_ON)};`);
  }

  /** Drops what can no longer be read at `pc`. */
  forgetDead(pc: number): void {
    const { registers } = this.code.state;
    registers.length = this.top;
    for (let at = this.base; at < this.end; at++) {
      if (!this.flow.isLive(at - this.base, pc)) registers[at] = undefined;
      else registers[at] ??= NIL;
    }
  }

  /** Runs `translate` as if the instruction at `pc` were in hand, and had not been paid for. */
  private at(pc: number, translate: () => void): void {
    const from = this.pc;
    this.pc = pc;
    try {
      this.forgetDead(pc);
      this.code.begin(this.instruction);
      translate();
    } finally {
      this.pc = from;
    }
  }

  private jump(pc: number): void {
    const { code, flow, range } = this;
    const { op, open, b, reached } = this.proto.body.code[pc];
    const loop = pc <= this.pc ? this.loops.get(pc) : undefined;
    if (loop) {
      this.at(pc, () => {
        settleRegisters(this);
        loop.repeat();
      });
    } else if (pc <= this.pc || pc < range.first || pc > range.last || flow.entersLoop(this.pc, pc)) {
      this.at(pc, () => this.handBack());
    } else if (!reached || (op === Op.Return && !open && b <= 1)) {
      // A return on each path by itself spares a join.
      this.at(pc, () => this.translate());
    } else {
      this.forgetDead(pc);
      if (!this.joins.has(pc)) this.joins.set(pc, new Join(code));
      this.joins.get(pc)?.arrive();
    }
  }

  private translate(): void {
    const { code, instruction } = this;
    if (instruction.reached && code.size <= MOST_INSTRUCTIONS) translateInstruction(this);
    else {
      code.emit(code.exit(instruction.reached ? Cause.Planned : Cause.NewPath));
      throw new DeadEnd();
    }
  }

  private stretch(first: number, last: number): void {
    const { code, flow } = this;
    const labels: Line[] = [];
    code.emit(labels);
    for (let pc = first; pc <= last; pc++) {
      const join = this.joins.get(pc);
      if (join) {
        this.joins.delete(pc);
        labels.unshift(`${join.label}: {`);
        this.reachable = untilDeadEnd(() => join.close());
      }
      if (!this.reachable) continue;
      this.pc = pc;
      this.forgetDead(pc);
      code.begin(this.instruction);
      code.prologue.checkCopy();
      const end = this.loops.has(pc) || !this.instruction.reached ? undefined : flow.loopEnds.get(pc);
      this.reachable = false;
      if (end === undefined) untilDeadEnd(() => this.translate());
      else {
        untilDeadEnd(() => this.loop(pc, end));
        pc = end;
      }
    }
  }

  private loop(head: number, end: number): void {
    const { code } = this;
    const plans = code.shared(`loop ${this.chain.map(({ pc }) => pc)}`, () => new Map<Proto, LoopPlan>());
    const plan = plans.get(this.proto) ?? new LoopPlan();
    plans.set(this.proto, plan);
    // A profiler takes its samples as fuel is burnt.
    if ((this.instruction.outcome & LONG_LOOP) !== 0 || !quietPathsFit(code) || code.vm.profiler) code.wake();
    settleRegisters(this);
    const written = [...this.flow.writtenIn(head)].map((register) => this.base + register);
    const loop = new Loop(code, plan, written);
    this.loops.set(head, loop);
    this.reachable = true;
    this.stretch(head, end);
    this.loops.delete(head);
    loop.close();
  }
}
