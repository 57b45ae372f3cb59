// Decides whether a chunk uses a global's name for a variable of its own, or means the engine's function of that name.
// The rule, which docs/upgrading.md gives with examples, is that a chunk owns the name if
//
// 1. it gives the name a fallback, as in `tween = tween or {}`; or
// 2. it uses the value as no function can be used, or tests the name and assigns it data; or
// 3. it does not wrap the old value, and it assigns the name where a test has found it missing.
//
// The analysis is one forward dataflow pass over each function. Back edges are ignored, and a closure starts from the
// state in which it is made.
import { type Bytecode, luaF_getlocalname, OpCodesI as Op, type ParsedFunction } from "#fengari";
import { constantValue, decoded } from "../bytecode/proto.js";
import { isFunction, isTruthy, NIL, type Table, type Value } from "../values.js";

interface GlobalUse {
  readonly owns: boolean;
  /** Whether other files' tests of the name are likely to mean this chunk's variable. */
  readonly claims: boolean;
  /** Whether it calls the engine's function. */
  readonly calls: boolean;
  /** The reads that expect nil: all but the calls of a chunk that owns the name, and the tests of any other. */
  readonly reads: readonly { readonly parsed: ParsedFunction; readonly pc: number }[];
  /** Where it finds the name missing, if it then makes a function of its own. */
  readonly standInLine?: number;
}

/** Whether the chunk has assigned the global before some point: on no path, on some, or on all. */
type Assigned = "no" | "maybe" | "yes";

interface Read {
  readonly parsed: ParsedFunction;
  readonly pc: number;
  readonly assigned: Assigned;
  tested: boolean;
  called: boolean;
  /** Whether a closure calls it through a local. */
  calledLater: boolean;
  /** Whether nil here is an error, or a choice that the script did not ask for. */
  required: boolean;
}

/** What a register may hold besides the global's value. Nil and false have no bit. */
const FUNCTION = 1;
const DATA = 2;
const OTHER = 4;
/** A closure, table or result that was made from the engine's function. */
const WRAPPER = 8;
/** The middle of `a and name or b`, whose test only selects. */
const SELECTED = 16;
const FALLBACK = FUNCTION | DATA | OTHER;

interface Abstract {
  readonly kinds: number;
  /** The reads whose value it may be, and those whose `type` it may be. */
  readonly reads: readonly Read[];
  readonly types: readonly Read[];
  readonly constant?: Value;
  /** The other global that it is, such as "rawget" or "_G". */
  readonly global?: string;
  /** The kinds that it has where the name is missing. */
  readonly fallback?: number;
  /** For a boolean that holds the result of a test: the read, and the result that means it is missing. */
  readonly flag?: { readonly read: Read; readonly missingIf: boolean };
}

interface State {
  readonly registers: Abstract[];
  assigned: Assigned;
  /** Whether the engine's function may have been stored or captured. */
  saved: boolean;
  /** The reads that the latest test found to be nil, on every path to here. */
  missing: readonly Read[];
  /** A read that any earlier test found to be nil, on every path to here. */
  guard: Read | undefined;
}

const CONSTANT_BIT = 256;
/** Keeps the pass linear. */
const MAX_READS_A_VALUE = 8;
const ofKind = (kinds: number): Abstract => ({ kinds, reads: [], types: [] });
const UNKNOWN = ofKind(OTHER);
const GLOBALS: Abstract = { ...UNKNOWN, global: "_G" };

/** What the functions of one chunk do with the name. */
class Findings {
  readonly reads: Read[] = [];
  readonly assigners = new Set<ParsedFunction>();
  /** By the read that found the name missing, the kinds of value that take its place. */
  readonly defaults = new Map<Read, number>();
  hasFallback = false;
  /** Whether what it assigns may keep the old value. */
  keepsOld = false;
  usesAsData = false;
  /** Whether it uses the value as data before any assignment. */
  usesOldAsData = false;
  assignsData = false;
  /** Whether it assigns a value that may be data or a function, such as a parameter. */
  assignsUnknown = false;
  /** Whether it assigns what may be data, with the engine's function not stored first. */
  replaces = false;

  noteDefault(read: Read, kinds: number): void {
    this.defaults.set(read, (this.defaults.get(read) ?? 0) | kinds);
  }
}

export function globalUse(main: ParsedFunction, name: string, globals: Table): GlobalUse {
  const found = new Findings();
  new FunctionPass(found, name, globals, main, [GLOBALS]).run(startState());
  const { assigners, defaults } = found;
  const reads = found.reads.filter(({ required, assigned }) => !required && assigned !== "yes");
  const tests = reads.filter(({ tested }) => tested);
  const calls = reads.some(({ called }) => called);
  const captured = reads.filter((read) => read.calledLater && isEngines(read));
  const wraps = found.keepsOld || captured.some(({ parsed }) => assigners.has(parsed));
  const isData = found.usesOldAsData || (tests.length > 0 && found.assignsData);
  const isVariable = found.usesAsData || (tests.length > 0 && (defaults.size > 0 || (found.assignsUnknown && !calls)));
  const owns = found.hasFallback || (wraps ? isData && captured.length === 0 : isData || isVariable);
  if (!owns) {
    const meansFunction = wraps || calls;
    return { owns, calls, claims: !meansFunction && found.replaces, reads: meansFunction ? [] : tests };
  }
  const functionKinds = found.reads.some(({ called }) => called) ? FUNCTION | OTHER : FUNCTION;
  const [standIn] = [...defaults].find(([, kinds]) => kinds & functionKinds) ?? [];
  return {
    owns,
    calls: false,
    claims: assigners.size > 0,
    reads: reads.filter(({ tested, called }) => tested || !called),
    standInLine: standIn?.parsed.lineinfo[standIn.pc],
  };
}

function startState(): State {
  return { registers: [], assigned: "no", saved: false, missing: [], guard: undefined };
}

function isEngines({ assigned }: Read): boolean {
  return assigned === "no";
}

/** The kind of something that is made from these values. */
function madeFrom(values: readonly Abstract[]): number {
  return values.some(({ kinds, reads }) => kinds & WRAPPER || reads.some(isEngines)) ? WRAPPER : 0;
}

/** `aIsDefault` and `bIsDefault` say that a value comes from the only path on which the name is missing. */
function joinValues(a: Abstract = UNKNOWN, b: Abstract = UNKNOWN, aIsDefault = false, bIsDefault = false): Abstract {
  if (a === b) return a;
  const union = (x: readonly Read[], y: readonly Read[]) => [...new Set([...x, ...y])].slice(0, MAX_READS_A_VALUE);
  return {
    kinds: a.kinds | b.kinds,
    reads: union(a.reads, b.reads),
    types: union(a.types, b.types),
    global: a.global === b.global ? a.global : undefined,
    fallback: (aIsDefault ? a.kinds : (a.fallback ?? 0)) | (bIsDefault ? b.kinds : (b.fallback ?? 0)),
    flag: a.flag ?? b.flag,
  };
}

function joinStates(a: State | undefined, b: State | undefined): State | undefined {
  if (!a || !b) return a ?? b;
  const length = Math.max(a.registers.length, b.registers.length);
  const [onlyA, onlyB] = [a.guard && !b.guard, b.guard && !a.guard];
  return {
    registers: Array.from({ length }, (_, at) => joinValues(a.registers[at], b.registers[at], onlyA, onlyB)),
    assigned: a.assigned === b.assigned ? a.assigned : "maybe",
    saved: a.saved || b.saved,
    missing: a.missing.filter((read) => b.missing.includes(read)),
    guard: b.guard && a.guard,
  };
}

function noteMissing(state: State, reads: readonly Read[]): void {
  state.missing = reads;
  state.guard = reads.find(({ assigned }) => assigned !== "yes") ?? state.guard;
}

function copyOf(state: State): State {
  return { ...state, registers: [...state.registers] };
}

class FunctionPass {
  /** By instruction, the joined states of the forward jumps to it. */
  private readonly incoming = new Map<number, State | undefined>();
  private state: State = startState();
  private fallsThrough = true;
  private pc = 0;

  constructor(
    private readonly found: Findings,
    private readonly name: string,
    private readonly globals: Table,
    private readonly parsed: ParsedFunction,
    private readonly upvalues: readonly Abstract[],
  ) {}

  run(start: State): void {
    this.state = start;
    for (; this.pc < this.parsed.code.length; this.pc++) {
      const state = joinStates(this.fallsThrough ? this.state : undefined, this.incoming.get(this.pc));
      this.incoming.delete(this.pc);
      this.fallsThrough = state !== undefined;
      if (!state) continue;
      this.state = state;
      this.step(this.parsed.code[this.pc]);
    }
  }

  private step(instruction: Bytecode): void {
    const { opcode, A, B, C, Bx, sBx } = instruction;
    const { registers } = this.state;
    if (opcode === Op.OP_MOVE) registers[A] = this.get(B);
    else if (opcode === Op.OP_LOADK) registers[A] = this.get(Bx + CONSTANT_BIT);
    else if (opcode === Op.OP_LOADNIL) for (let i = 0; i <= B; i++) registers[A + i] = ofKind(0);
    else if (opcode === Op.OP_LOADBOOL) {
      const [read] = this.state.missing;
      registers[A] = { ...ofKind(B === 0 ? 0 : DATA), flag: read && { read, missingIf: B !== 0 } };
      if (C !== 0) this.jump(1);
    } else if (opcode === Op.OP_GETUPVAL) registers[A] = this.upvalues[B];
    else if (opcode === Op.OP_SETUPVAL) this.save([this.get(A)]);
    else if (opcode === Op.OP_GETTABUP) registers[A] = this.index(this.upvalues[B], this.get(C));
    else if (opcode === Op.OP_GETTABLE) registers[A] = this.index(this.get(B), this.get(C));
    else if (opcode === Op.OP_SETTABUP) this.assign(this.upvalues[A], this.get(B), this.get(C));
    else if (opcode === Op.OP_SETTABLE) this.fill(A, this.assign(this.get(A), this.get(B), this.get(C)));
    else if (opcode === Op.OP_SETLIST) this.fill(A, this.save(this.list(A + 1, B === 0 ? undefined : B)));
    else if (opcode === Op.OP_NEWTABLE) registers[A] = ofKind(DATA);
    else if (opcode === Op.OP_CLOSURE) this.closure(A, this.parsed.p[Bx]);
    else if (opcode === Op.OP_CALL || opcode === Op.OP_TAILCALL) this.call(instruction);
    else if (opcode === Op.OP_TEST || opcode === Op.OP_TESTSET) this.test(opcode === Op.OP_TEST ? A : B, A, C !== 0);
    else if (opcode === Op.OP_EQ) this.compare(B, C, A !== 0);
    else if (opcode === Op.OP_JMP) this.jump(sBx);
    else if (opcode === Op.OP_RETURN) {
      this.list(A, B === 0 ? undefined : B - 1);
      this.fallsThrough = false;
    } else if (opcode === Op.OP_FORPREP) {
      this.forgetFrom(A);
      this.branch(1 + sBx, copyOf(this.state));
    } else if (opcode === Op.OP_VARARG || opcode === Op.OP_LOADKX) this.forgetFrom(A);
    else if (opcode === Op.OP_NOT) registers[A] = this.negate(B);
    else this.operate(instruction);
  }

  private negate(operand: number): Abstract {
    const [read] = this.noteTest(operand);
    const { flag = read && { read, missingIf: false } } = this.get(operand);
    return { ...UNKNOWN, flag: flag && { ...flag, missingIf: !flag.missingIf } };
  }

  private operate({ opcode, A, B, C }: Bytecode): void {
    if (opcode === Op.OP_CONCAT) for (const value of this.list(B, C - B + 1)) this.useAsData(value);
    else if (opcode >= Op.OP_SELF && opcode <= Op.OP_LE) {
      this.useAsData(this.get(B));
      if (opcode < Op.OP_UNM || opcode > Op.OP_LEN) this.useAsData(this.get(C));
    } else return;
    if (opcode === Op.OP_LT || opcode === Op.OP_LE) this.branch(2, copyOf(this.state));
    else this.state.registers[A] = UNKNOWN;
    if (opcode === Op.OP_SELF) this.state.registers[A + 1] = UNKNOWN;
  }

  /** An operand's value. A fallback shows here and not at the join, where dead registers meet too. */
  private get(operand: number): Abstract {
    if (operand >= CONSTANT_BIT) {
      const constant = constantValue(this.parsed.k[operand - CONSTANT_BIT]);
      return { ...ofKind(isTruthy(constant) ? DATA : 0), constant };
    }
    const value = this.state.registers[operand] ?? UNKNOWN;
    if (value.kinds & SELECTED) for (const read of value.reads) read.required = true;
    if (value.reads.length > 0) this.noteFallback(value, this.localName(operand));
    return value;
  }

  private list(first: number, count = this.state.registers.length - first): Abstract[] {
    return Array.from({ length: Math.max(count, 0) }, (_, i) => this.get(first + i));
  }

  private localName(register: number): string | undefined {
    const name = luaF_getlocalname(this.parsed, register + 1, this.pc);
    return name ? decoded(name) : undefined;
  }

  /** `name or value` is a fallback if the value is data, or if the result is kept in a variable of the same name. */
  private noteFallback({ kinds, reads, fallback = 0 }: Abstract, variable: Value | undefined): void {
    const read = reads.find((read) => read.tested && isEngines(read));
    if (!read || kinds & SELECTED || !(fallback & (variable === this.name ? FALLBACK : DATA))) return;
    this.found.hasFallback = true;
    this.found.noteDefault(read, fallback);
  }

  private useAsData({ reads }: Abstract): void {
    if (!reads.some(({ assigned }) => assigned !== "yes")) return;
    this.found.usesAsData = true;
    this.found.usesOldAsData ||= reads.some(isEngines);
    // Past this point the global cannot hold the engine's function, or this would have been an error.
    if (this.state.assigned === "no") this.state.assigned = "maybe";
  }

  private index(table: Abstract, { constant: key }: Abstract): Abstract {
    this.useAsData(table);
    if (table.global !== "_G" || typeof key !== "string") return UNKNOWN;
    if (key !== this.name) return { ...ofKind(isFunction(this.globals.get(key)) ? FUNCTION : OTHER), global: key };
    const { parsed, pc } = this;
    const { assigned } = this.state;
    const read = { parsed, pc, assigned, tested: false, called: false, calledLater: false, required: false };
    this.found.reads.push(read);
    return { kinds: 0, reads: [read], types: [] };
  }

  /** Returns the kind that the table gains. */
  private assign(table: Abstract, { constant: key }: Abstract, value: Abstract): number {
    const { found, state } = this;
    this.useAsData(table);
    this.noteFallback(value, table.global === "_G" ? key : undefined);
    if (table.global !== "_G" || key !== this.name) return this.save([value]);
    const restores = value.kinds === 0 && value.reads.some(isEngines);
    if (value.kinds & WRAPPER || (value.kinds & FUNCTION && state.saved) || restores) found.keepsOld = true;
    // Clearing the global makes no variable of it.
    if (value.kinds & FALLBACK) found.assigners.add(this.parsed);
    if (value.kinds & FALLBACK && state.guard) found.noteDefault(state.guard, value.kinds);
    found.assignsData ||= value.kinds === DATA;
    found.assignsUnknown ||= (value.kinds & OTHER) !== 0;
    found.replaces ||= (value.kinds & (DATA | OTHER)) !== 0 && !state.saved;
    state.assigned = "yes";
    return 0;
  }

  /** Returns the kind of what now holds the values. */
  private save(values: readonly Abstract[]): number {
    if (values.some(({ reads }) => reads.some(isEngines))) this.state.saved = true;
    return madeFrom(values);
  }

  private fill(register: number, kinds: number): void {
    const table = this.state.registers[register] ?? UNKNOWN;
    if (kinds !== 0) this.state.registers[register] = { ...table, kinds: table.kinds | kinds };
  }

  private closure(register: number, inner: ParsedFunction): void {
    const { state } = this;
    state.registers[register] = ofKind(FUNCTION);
    const upvalues = inner.upvalues.map(({ instack, idx }) => (instack ? this.get(idx) : this.upvalues[idx]));
    this.fill(register, this.save(upvalues));
    new FunctionPass(this.found, this.name, this.globals, inner, upvalues).run({
      ...state,
      registers: [],
      missing: [],
    });
  }

  private call({ opcode, A, B, C }: Bytecode): void {
    const { found, state } = this;
    const callee = this.get(A);
    const args = this.list(A + 1, B === 0 ? undefined : B - 1);
    const [first = UNKNOWN, second = UNKNOWN, third = UNKNOWN] = args;
    for (const read of callee.reads) {
      read.called = true;
      read.calledLater ||= read.parsed !== this.parsed;
    }
    let result = ofKind(OTHER | madeFrom(args));
    if (callee.global === "type") result = { ...UNKNOWN, types: first.reads };
    else if (callee.global === "rawget" && opcode === Op.OP_CALL && C !== 1) result = this.index(first, second);
    else if (callee.global === "rawset") this.assign(first, second, third);
    else if (callee.global === "assert") {
      for (const read of first.reads) read.required = true;
      result = first;
    } else if (callee.global === "error") {
      for (const read of state.missing) read.required = true;
      this.fallsThrough = false;
    } else if (callee.global === "require") {
      // A module that is loaded only for its effect, and only if the name is missing, is there to define it.
      result = ofKind(DATA | OTHER);
      const read = state.missing.find(isEngines);
      if (C === 1 && read) {
        found.hasFallback = true;
        found.noteDefault(read, result.kinds);
      }
    }
    this.forgetFrom(A);
    state.registers[A] = result;
  }

  /** Returns the reads that the operand tests. A test inside `assert` is a demand, not a question. */
  private noteTest(operand: number): readonly Read[] {
    const { reads, types } = this.get(operand);
    this.state.missing = [];
    const all = [...reads, ...types];
    const isAssert = ({ global }: Abstract, at: number): boolean => global === "assert" && !this.localName(at);
    if (all.length > 0 && !this.state.registers.slice(0, operand).some(isAssert))
      for (const read of all) read.tested = true;
    return all;
  }

  /** The next instruction is a jump, which is taken with `register` copied to `target` if its truth is `wanted`. */
  private test(register: number, target: number, wanted: boolean): void {
    const reads = this.noteTest(register);
    const value = this.get(register);
    const selects = wanted && reads.length > 0 && this.incoming.has(this.pc + 2);
    const [ifTrue, ifFalse] = wanted ? [this.state, copyOf(this.state)] : [copyOf(this.state), this.state];
    ifTrue.registers[wanted ? target : register] = selects ? { ...value, kinds: value.kinds | SELECTED } : value;
    ifFalse.registers[register] = ofKind(0);
    if (!wanted) ifFalse.registers[target] = ofKind(0);
    if (reads.length > 0) noteMissing(ifFalse, reads);
    else if (value.flag) noteMissing(value.flag.missingIf ? ifTrue : ifFalse, [value.flag.read]);
    this.branch(2, wanted ? ifFalse : ifTrue);
  }

  /** The next instruction is a jump, which is taken if the equality is `wanted`. */
  private compare(left: number, right: number, wanted: boolean): void {
    const tested = [this.noteTest(left), this.noteTest(right)];
    const skipping = copyOf(this.state);
    const [ifEqual, ifUnequal] = wanted ? [this.state, skipping] : [skipping, this.state];
    for (const [side, operand] of [left, right].entries()) {
      const reads = tested[side];
      const { constant } = this.get(side === 0 ? right : left);
      if (reads.length === 0) continue;
      if (constant === NIL) ifEqual.registers[operand] = ofKind(0);
      if (constant === NIL || constant === "nil") noteMissing(ifEqual, reads);
      else if (this.get(operand).types.length > 0) noteMissing(ifUnequal, reads);
    }
    this.branch(2, skipping);
  }

  private jump(distance: number): void {
    const target = this.parsed.code[this.pc + 1 + distance];
    // The body of a generic `for` is entered only by its back edge, so the pass falls into it.
    this.fallsThrough = distance >= 0 && target.opcode === Op.OP_TFORCALL && !this.incoming.has(this.pc + 1 + distance);
    if (this.fallsThrough) this.forgetFrom(target.A);
    this.branch(1 + distance, copyOf(this.state));
  }

  private branch(distance: number, state: State): void {
    if (distance > 0) this.incoming.set(this.pc + distance, joinStates(this.incoming.get(this.pc + distance), state));
  }

  private forgetFrom(register: number): void {
    const { registers } = this.state;
    registers.length = Math.min(registers.length, register);
  }
}
