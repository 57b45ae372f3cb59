// One call of a Lua function, inlined. It walks the instructions in order and turns jumps into blocks and loops.
import { OpCodesI as Op, type Proto } from "#fengari";
import { fileOf } from "../../../lua/threads.js";
import type { Value } from "../../../lua/values.js";
import { forgetUnreachable } from "../access/local-tables.js";
import { CAUSES } from "../causes.js";
import { DeadEnd, type Line, untilDeadEnd } from "../emit/emitter.js";
import { TRUE } from "../emit/expressions.js";
import { Join } from "../emit/join.js";
import { NIL, OPAQUE, type Operand, singlesOf } from "../emit/operand.js";
import type { Translation } from "../translation.js";
import type { Flow } from "./flow.js";
import type { Liveness } from "./liveness.js";
import { Loop } from "./loop.js";

export const ALL_RESULTS = -1;

export interface Callee {
  /** Tells it from other functions, and is the same in every compilation. */
  readonly id: string;
  readonly proto: Proto;
  /** Each is a variable from outside, or the key of a register of a frame further out. */
  readonly upvalues: readonly (Value | string)[];
}

const DEEPEST_CALL = 12;
const DEEPEST_RECURSION = 3;

export class Frame {
  readonly proto: Proto;
  /** Names this call among all that are inlined, the same in every pass. */
  readonly path: string;
  readonly varargs: readonly Operand[];
  /** One past the last register that an open call or `...` has filled. */
  top = 0;
  pc = 0;
  private readonly depth: number;
  /** Where each register is in the state. */
  private readonly keys: string[] = [];
  private readonly file: string;
  private readonly flow: Flow;
  private readonly liveness: Liveness;
  private readonly joins = new Map<number, Join>();
  private readonly loops = new Map<number, Loop>();
  private readonly returns: Join;
  /** Whether the code emitted last runs on into the next position. */
  private reachable = true;

  constructor(
    readonly code: Translation,
    readonly callee: Callee,
    args: readonly Operand[],
    readonly wanted: number,
    private readonly caller?: Frame,
  ) {
    this.proto = callee.proto;
    this.depth = caller ? caller.depth + 1 : 0;
    let repeats = 0;
    for (let frame = caller; frame; frame = frame.caller) if (frame.proto === this.proto) repeats++;
    if (this.depth > DEEPEST_CALL || repeats >= DEEPEST_RECURSION) code.leave(CAUSES.recursion);
    this.path = `${code.site}/(${callee.id})`;
    ({ flow: this.flow, liveness: this.liveness } = code.analyse(this.proto));
    this.file = fileOf(this.proto);
    // A loop may carry a register that this pass has not reached yet.
    this.key(this.proto.maxstacksize);
    this.returns = new Join(code);
    this.varargs = args.slice(this.proto.numparams);
    this.fill(0, args, this.proto.numparams);
  }

  /** Translates the whole call, and returns its results. `step` translates one instruction, and must end in a jump. */
  run(step: (frame: Frame) => void): Operand[] {
    const { code } = this;
    const { place, site } = code;
    code.emit(`${this.returns.label}: {`);
    this.stretch(0, this.flow.order.length - 1, step);
    Object.assign(code, { place, site });
    return this.returns.close();
  }

  key(register: number): string {
    while (this.keys.length <= register) this.keys.push(`r${this.depth}.${this.keys.length}`);
    return this.keys[register];
  }

  get(register: number): Operand {
    return this.code.get(this.key(register));
  }

  set(register: number, value: Operand): void {
    this.code.state.set(this.key(register), value);
  }

  /** `count` registers, or all up to `top` if it is negative. */
  list(first: number, count: number): Operand[] {
    return Array.from({ length: count < 0 ? this.top - first : count }, (_, i) => this.get(first + i));
  }

  fill(first: number, values: readonly Operand[], count: number): void {
    const fitted = fit(values, count);
    for (const [i, value] of fitted.entries()) this.set(first + i, value);
    this.top = first + fitted.length;
  }

  /** Goes on at `pc`, as the last thing that an instruction does. */
  proceed(pc: number): void {
    const position = this.flow.positions[pc];
    const straight = position === this.flow.positions[this.pc] + 1 && !this.joins.has(position);
    const leavesLoop = [...this.loops.keys()].some((header) => this.flow.loopEnds.get(header) === position - 1);
    if (straight && !leavesLoop) this.reachable = true;
    else this.jump(pc);
  }

  /** Goes to `pc` if the condition holds. `prepare` runs on that path alone. */
  jumpIf(condition: string, pc: number, prepare?: () => void): void {
    const take = (): void => {
      prepare?.();
      this.jump(pc);
    };
    if (condition !== TRUE) this.code.branch(condition, take);
    else {
      take();
      throw new DeadEnd();
    }
  }

  finish(results: readonly Operand[]): void {
    if (!this.caller) {
      this.code.commit();
      return;
    }
    const fitted = fit(results, this.wanted).map((result) => this.closed(result, 0));
    this.close(0);
    this.forget(() => true);
    this.returns.arrive(fitted);
  }

  /** Ends the scope of the registers from `first` on. A closure over one of them can no longer be called. */
  close(first: number): void {
    const { state } = this.code;
    if (this.proto.p.length > 0) for (const [key, value] of state) state.set(key, this.closed(value, first));
  }

  /** Drops what can no longer be read at `pc`, and the registers from `first` on. */
  forgetDead(pc: number, first = Infinity): void {
    this.forget((register) => register >= first || !this.liveness.isLive(register, pc));
  }

  private forget(isDead: (register: number) => boolean): void {
    for (const [register, key] of this.keys.entries()) if (isDead(register)) this.code.state.delete(key);
  }

  /** As `forgetDead`, where no operand is in flight, so that local tables which no register leads to can go too. */
  sweep(pc: number): void {
    this.forgetDead(pc);
    forgetUnreachable(this.code, this.heldVarargs());
  }

  heldVarargs(): Operand[] {
    return [...this.varargs, ...(this.caller?.heldVarargs() ?? [])];
  }

  private closed(value: Operand, first: number): Operand {
    const ends = (upvalue: Value | string): boolean => this.keys.includes(upvalue as string, first);
    const singles = singlesOf(value);
    if (!singles.some(({ kind, of }) => kind === "closure" && (of as Callee).upvalues.some(ends))) return value;
    return singles.length === 1 ? OPAQUE : this.code.leave(CAUSES.kept);
  }

  private jump(pc: number): void {
    const { code, flow } = this;
    const [from, to] = [flow.positions[this.pc], flow.positions[pc]];
    // Committing on each path by itself spares the flags that say which fields were written.
    if (!this.caller && this.proto.code[pc].opcode === Op.OP_RETURN) {
      code.commit();
      return;
    }
    this.sweep(pc);
    if (to <= from) (this.loops.get(to) ?? code.leave(CAUSES.jumpIntoLoop)).repeat();
    else if (flow.entersLoop(from, to)) code.leave(CAUSES.jumpIntoLoop);
    else {
      if (!this.joins.has(to)) this.joins.set(to, new Join(code));
      this.joins.get(to)?.arrive();
    }
  }

  private stretch(first: number, last: number, step: (frame: Frame) => void): void {
    const { code, flow, proto } = this;
    const labels: Line[] = [];
    code.emit(labels);
    for (let position = first; position <= last; position++) {
      const join = this.joins.get(position);
      if (join) {
        this.joins.delete(position);
        labels.unshift(`${join.label}: {`);
        this.reachable = untilDeadEnd(() => join.close());
      }
      if (!this.reachable) continue;
      this.pc = flow.order[position];
      code.place = `${this.file}:${proto.lineinfo[this.pc]}`;
      code.site = `${this.path}:${this.pc}`;
      const end = this.loops.has(position) ? undefined : flow.loopEnds.get(position);
      if (end === undefined) {
        this.reachable = false;
        untilDeadEnd(() => step(this));
        continue;
      }
      this.sweep(this.pc);
      const loop = new Loop(code);
      this.loops.set(position, loop);
      this.stretch(position, end, step);
      this.loops.delete(position);
      loop.close();
      position = end;
    }
  }
}

export function fit(values: readonly Operand[], count: number): readonly Operand[] {
  return count < 0 ? values : Array.from({ length: count }, (_, i) => values[i] ?? NIL);
}
