import { getobjname, luaO_chunkid, OpCodesI, type ParsedFunction, type TValue } from "#fengari";
import { interned } from "../../core/values/interned.js";
import type { Returned } from "../calls/results.js";
import type { Unit } from "../compiler/unit.js";
import { type Cell, Closure } from "../functions.js";
import { float } from "../numbers/floats.js";
import { binaryToBytes, binaryToText, bytesToBinary } from "../text/bytes.js";
import type { Value } from "../values.js";
import type { Vm } from "../vm.js";
import type { Instruction } from "./instruction.js";
import { type Lowered, lower } from "./lower.js";

const LONGEST_CHUNK_NAME = 59;

/** How a Lua function is called: see calls/results.ts. A missing argument may be `undefined`. */
export type Entry = (fn: Closure, ...args: Value[]) => Returned;

export function decoded(bytes: Uint8Array): string {
  return binaryToText(bytesToBinary(bytes));
}

export function constantValue(constant: TValue): Value {
  if (constant.ttisstring()) return interned(bytesToBinary((constant.value as { getstr(): Uint8Array }).getstr()));
  return constant.ttisfloat() ? float(constant.value as number) : ((constant.value ?? null) as Value);
}

/** One loaded piece of source. */
export class Chunk {
  /** As errors show it. */
  readonly file: string;

  /** `name` is binary, and starts with "@" for a file. */
  constructor(readonly name: string) {
    this.file = decoded(luaO_chunkid(binaryToBytes(name), LONGEST_CHUNK_NAME));
  }
}

/** The code of one function, which all its closures share. */
export class Proto {
  readonly inner: readonly Proto[];
  readonly parameters: number;
  readonly isVararg: boolean;
  /** The interpreter's until it is compiled. */
  entry: Entry;
  unit: Unit | undefined = undefined;
  heat = 0;
  failedUnits = 0;
  /** How many closures it has had, up to 2, and the latest. */
  private closures = 0;
  private latest: Closure | undefined = undefined;
  private madeBody: Lowered | undefined = undefined;
  private places: (string | undefined)[] | undefined = undefined;

  constructor(
    private readonly vm: Vm,
    readonly parsed: ParsedFunction,
    readonly chunk: Chunk,
  ) {
    this.inner = parsed.p.map((child) => new Proto(vm, child, chunk));
    this.parameters = parsed.numparams;
    this.isVararg = Boolean(parsed.is_vararg);
    this.entry = vm.interpret;
  }

  /** Made when it is first run. */
  get body(): Lowered {
    if (this.madeBody === undefined) {
      const { shapes, addedGlobals } = this.vm;
      this.madeBody = lower(this.parsed, shapes, addedGlobals?.hidingIn(this.parsed, this.chunk.name));
      this.vm.watcher?.loaded(this);
    }
    return this.madeBody;
  }

  /** Its closure, while it has had just one. */
  get onlyClosure(): Closure | undefined {
    return this.closures === 1 ? this.latest : undefined;
  }

  get hasRun(): boolean {
    return this.madeBody !== undefined;
  }

  /** 0 for a main chunk. */
  get line(): number {
    return this.parsed.linedefined;
  }

  /** "file:line" where it is defined. */
  get place(): string {
    return `${this.chunk.file}:${Math.max(this.line, 1)}`;
  }

  /** As in C Lua 5.3, a closure over the very same variables as the latest is that closure. */
  closure(cells: Cell[]): Closure {
    const { latest } = this;
    let same = latest !== undefined;
    for (let i = 0; same && i < cells.length; i++) same = cells[i] === (latest as Closure).cells[i];
    if (same) return latest as Closure;
    if (this.closures < 2) this.closures++;
    this.latest = new Closure(this, cells);
    return this.latest;
  }

  lineOf({ origin }: Instruction): number {
    return this.parsed.lineinfo[origin];
  }

  /** "file:line" */
  placeOf(instruction: Instruction): string {
    this.places ??= new Array(this.parsed.code.length);
    this.places[instruction.origin] ??= `${this.chunk.file}:${this.lineOf(instruction)}`;
    return this.places[instruction.origin] as string;
  }

  upvalueName(index: number): string {
    return decoded(this.parsed.upvalues[index].name.getstr());
  }

  /** The names of the locals in scope, by register. The hidden ones of a loop start with "(". */
  localsAt({ origin }: Instruction): string[] {
    const active = this.parsed.locvars.filter(({ startpc, endpc }) => startpc <= origin && origin < endpc);
    return active.map(({ varname }) => decoded(varname.getstr()));
  }

  /** What the source calls the value in a register: its sort, such as "global" or "method", and its name. */
  nameOf({ origin }: Instruction, register: number): { sort: string; name: string } | undefined {
    const { opcode, A, B } = this.parsed.code[origin];
    if (register === this.body.scratch) {
      return { sort: "upvalue", name: this.upvalueName(opcode === OpCodesI.OP_SETTABUP ? A : B) };
    }
    const found = register < 0 ? null : getobjname(this.parsed, origin, register);
    return found ? { sort: decoded(found.funcname), name: decoded(found.name) } : undefined;
  }
}
