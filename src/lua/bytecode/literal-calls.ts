// Finds the calls in compiled Lua, with as much of their arguments as is written out, without running anything.
// Only the temporaries of one expression are followed, so what it reports holds on every path that reaches the call.
import { type Bytecode, OpCodesI as Op } from "#fengari";
import type { Closure } from "../functions.js";
import { NIL, textOf, type Value } from "../values.js";
import { constantValue, decoded, type Proto } from "./proto.js";

export interface TableLiteral {
  readonly kind: "table";
  readonly entries: { readonly key: Value; readonly value: Written; readonly line: number }[];
  /** Whether it also has keys that are computed. */
  open: boolean;
  readonly line: number;
}

export interface Call {
  readonly kind: "call";
  /** As in "spawnEntity", "field.enum" or "input:isDown". A method of something unknown is ":connect". */
  readonly name: string;
  readonly args: readonly Written[];
  readonly line: number;
  /** The functions that it is written in, outermost first. */
  readonly within: readonly Proto[];
}

/** What is known of a value. A "prefix" is a string joined from `parts`, of which `text` is the start that is known. */
export type Written =
  | TableLiteral
  | Call
  | { readonly kind: "constant"; readonly value: Value; readonly line: number }
  | { readonly kind: "function"; readonly proto: Proto; readonly line: number }
  | { readonly kind: "global"; readonly name: string; readonly line?: undefined }
  | { readonly kind: "prefix"; readonly text: string; readonly parts: readonly Written[]; readonly line?: undefined }
  | { readonly kind: "unknown"; readonly line?: undefined };

export interface Outline {
  readonly calls: Call[];
  /** The globals that it assigns. */
  readonly assigned: Map<string, Written>;
  /** The parts of each string that it assigns to `package.path`. */
  readonly searchPaths: (readonly Written[])[];
}

const UNKNOWN: Written = { kind: "unknown" };
const CONSTANT_BIT = 256;
const ITEMS_PER_SETLIST = 50;
const WRITE_NO_REGISTER = [Op.OP_SETUPVAL, Op.OP_EQ, Op.OP_LT, Op.OP_LE, Op.OP_TEST, Op.OP_RETURN, Op.OP_EXTRAARG];

export function stringIn(written: Written | undefined): string | undefined {
  return written?.kind === "constant" && typeof written.value === "string" ? textOf(written.value) : undefined;
}

export function parametersOf({ parsed: { locvars, numparams, is_vararg } }: Proto): string[] {
  return [
    ...locvars.slice(0, numparams).map(({ varname }) => decoded(varname.getstr())),
    ...(is_vararg ? ["..."] : []),
  ];
}

export function outlineOf(chunk: Closure): Outline {
  const outline: Outline = { calls: [], assigned: new Map(), searchPaths: [] };
  new FunctionReader(outline, [chunk.proto], []).read();
  outline.calls.sort((a, b) => a.line - b.line);
  return outline;
}

class FunctionReader {
  private readonly proto: Proto;
  private readonly registers: Written[] = [];
  private readonly writtenAt: number[] = [];
  /** For each instruction that is jumped to, the first that jumps there. */
  private readonly jumps = new Map<number, number>();
  /** The last register of a list that ends in a call or in `...`. */
  private top = 0;
  private pc = 0;

  constructor(
    private readonly outline: Outline,
    private readonly within: readonly Proto[],
    private readonly upvalues: readonly Written[],
  ) {
    this.proto = within[within.length - 1];
  }

  read(): void {
    const { code, lineinfo } = this.proto.parsed;
    for (; this.pc < code.length; this.pc++) {
      const from = this.jumps.get(this.pc) ?? Infinity;
      if (from < this.pc) for (const [at, pc] of this.writtenAt.entries()) if (pc > from) this.registers[at] = UNKNOWN;
      this.step(code[this.pc], lineinfo[this.pc]);
    }
  }

  private step({ opcode, A, B, C, Bx, sBx }: Bytecode, line: number): void {
    const constant = (value: Value): Written => ({ kind: "constant", value, line });
    if (opcode === Op.OP_MOVE) this.set(A, this.get(B));
    else if (opcode === Op.OP_LOADK) this.set(A, constant(constantValue(this.proto.parsed.k[Bx])));
    else if (opcode === Op.OP_LOADNIL) for (let i = 0; i <= B; i++) this.set(A + i, constant(NIL));
    else if (opcode === Op.OP_LOADBOOL) {
      this.set(A, constant(B !== 0));
      if (C !== 0) this.jump(1);
    } else if (opcode === Op.OP_JMP) this.jump(sBx);
    else if (opcode === Op.OP_GETUPVAL) this.set(A, this.upvalues[B] ?? UNKNOWN);
    else if (opcode === Op.OP_GETTABUP) this.set(A, member(this.upvalue(B), ".", this.get(C)));
    else if (opcode === Op.OP_GETTABLE) this.set(A, member(this.get(B), ".", this.get(C)));
    else if (opcode === Op.OP_SELF) {
      const method = member(this.get(B), ":", this.get(C));
      this.set(A, method.kind === "global" ? method : { kind: "global", name: `:${stringIn(this.get(C))}` });
      this.set(A + 1, UNKNOWN);
    } else if (opcode === Op.OP_SETTABUP) {
      const target = member(this.upvalue(A), ".", this.get(B));
      if (target.kind === "global") this.outline.assigned.set(target.name, this.get(C));
    } else if (opcode === Op.OP_NEWTABLE) this.set(A, { kind: "table", entries: [], open: false, line });
    else if (opcode === Op.OP_SETTABLE) this.put(A, this.get(B), this.get(C), line);
    else if (opcode === Op.OP_SETLIST) {
      for (let i = 1; i <= (B === 0 ? this.top - A : B); i++) {
        this.put(A, C === 0 ? UNKNOWN : constant((C - 1) * ITEMS_PER_SETLIST + i), this.get(A + i), line);
      }
    } else if (opcode === Op.OP_CONCAT) {
      const parts = Array.from({ length: C - B + 1 }, (_, i) => this.get(B + i));
      this.set(A, { kind: "prefix", text: stringIn(parts[0]) ?? "", parts });
    } else if (opcode === Op.OP_CLOSURE) this.closure(A, this.proto.inner[Bx]);
    else if (opcode === Op.OP_CALL || opcode === Op.OP_TAILCALL) this.call(A, B === 0 ? this.top : A + B - 1, line);
    else if (opcode === Op.OP_VARARG || opcode === Op.OP_TFORCALL || opcode === Op.OP_FORPREP) this.forgetFrom(A);
    else if (!WRITE_NO_REGISTER.includes(opcode)) this.set(A, UNKNOWN);
  }

  private call(first: number, last: number, line: number): void {
    const callee = this.get(first);
    const name = callee.kind === "global" ? callee.name : "";
    const args: Written[] = [];
    for (let at = first + (name.includes(":") ? 2 : 1); at <= last; at++) args.push(this.get(at));
    const call: Call = { kind: "call", name, args, line, within: this.within };
    this.outline.calls.push(call);
    if (name === "rawset" && args.length === 3) this.noteAssignment(args[0], args[1], args[2]);
    this.forgetFrom(first);
    this.set(first, call);
  }

  private closure(register: number, proto: Proto): void {
    this.set(register, { kind: "function", proto, line: proto.line });
    const upvalues = proto.parsed.upvalues.map(({ instack, idx }) =>
      lasting((instack ? this.registers[idx] : this.upvalues[idx]) ?? UNKNOWN),
    );
    new FunctionReader(this.outline, [...this.within, proto], upvalues).read();
  }

  private put(register: number, key: Written, value: Written, line: number): void {
    const table = this.get(register);
    if (table.kind === "global" && table.name === "package" && stringIn(key) === "path")
      this.outline.searchPaths.push(value.kind === "prefix" ? value.parts : [value]);
    this.noteAssignment(table, key, value);
    if (table.kind !== "table") return;
    if (key.kind !== "constant" || key.value === NIL) table.open = true;
    else table.entries.push({ key: key.value, value, line: value.line ?? line });
  }

  /** `_G.name = value` assigns a global too. */
  private noteAssignment(table: Written, key: Written, value: Written): void {
    const name = stringIn(key);
    if (table.kind === "global" && table.name === "_G" && name !== undefined) this.outline.assigned.set(name, value);
  }

  /** The table of globals is the global with no name. */
  private upvalue(index: number): Written {
    return this.proto.upvalueName(index) === "_ENV" ? { kind: "global", name: "" } : (this.upvalues[index] ?? UNKNOWN);
  }

  private get(operand: number): Written {
    const { k, lineinfo, locvars } = this.proto.parsed;
    if (operand >= CONSTANT_BIT)
      return { kind: "constant", value: constantValue(k[operand - CONSTANT_BIT]), line: lineinfo[this.pc] };
    let locals = 0;
    for (const { startpc, endpc } of locvars) if (startpc <= this.pc && this.pc < endpc) locals++;
    const written = this.registers[operand] ?? UNKNOWN;
    return operand < locals ? lasting(written) : written;
  }

  private set(register: number, written: Written): void {
    this.registers[register] = written;
    this.writtenAt[register] = this.pc;
  }

  private forgetFrom(register: number): void {
    this.registers.length = Math.min(this.registers.length, register);
    this.top = register;
  }

  private jump(distance: number): void {
    const target = this.pc + 1 + distance;
    if (!this.jumps.has(target)) this.jumps.set(target, this.pc);
  }
}

/** What a local still says of its first value. Data may have been changed since; a name for a function rarely is. */
function lasting(written: Written): Written {
  return written.kind === "function" || written.kind === "global" ? written : UNKNOWN;
}

function member(holder: Written, separator: string, key: Written): Written {
  const name = stringIn(key);
  if (holder.kind !== "global" || name === undefined) return UNKNOWN;
  return { kind: "global", name: holder.name === "" || holder.name === "_G" ? name : holder.name + separator + name };
}
