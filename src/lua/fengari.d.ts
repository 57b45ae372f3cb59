// The part of fengari 0.1.5 and fengari-interop in use, with the hooks of scripts/build/fengari.

export interface TString {
  getstr(): Uint8Array;
}

/** A value as fengari holds it. */
export interface TValue {
  type: number;
  value: unknown;
  ttisfloat(): boolean;
  ttisstring(): boolean;
  setivalue(value: number | bigint): void;
  setfltvalue(value: number): void;
}

/** One instruction of Lua 5.3's bytecode. */
export interface Bytecode {
  opcode: number;
  A: number;
  /** As an operand, B or C above 255 means constant number B - 256. */
  B: number;
  C: number;
  Bx: number;
  Ax: number;
  sBx: number;
}

/** A function as the parser leaves it. */
export interface ParsedFunction {
  k: TValue[];
  p: ParsedFunction[];
  code: Bytecode[];
  lineinfo: number[];
  upvalues: { name: TString; instack: boolean | number; idx: number }[];
  locvars: { varname: TString; startpc: number; endpc: number }[];
  numparams: number;
  is_vararg: boolean | number;
  maxstacksize: number;
  linedefined: number;
  lastlinedefined: number;
}

type OpName =
  | ("MOVE" | "LOADK" | "LOADKX" | "LOADBOOL" | "LOADNIL" | "GETUPVAL" | "GETTABUP" | "GETTABLE" | "SETTABUP")
  | ("SETUPVAL" | "SETTABLE" | "NEWTABLE" | "SELF" | "ADD" | "SUB" | "MUL" | "MOD" | "POW" | "DIV" | "IDIV")
  | ("BAND" | "BOR" | "BXOR" | "SHL" | "SHR" | "UNM" | "BNOT" | "NOT" | "LEN" | "CONCAT" | "JMP" | "EQ" | "LT" | "LE")
  | ("TEST" | "TESTSET" | "CALL" | "TAILCALL" | "RETURN" | "FORLOOP" | "FORPREP" | "TFORCALL" | "TFORLOOP")
  | ("SETLIST" | "CLOSURE" | "VARARG" | "EXTRAARG");
export const OpCodesI: Readonly<Record<`OP_${OpName}`, number>>;

export interface ParserHooks {
  /** Called for each token. It may throw, which abandons the parse. */
  token(): void;
  /** Sets `out` to the number that the bytes spell, if they do. */
  numeral(bytes: Uint8Array, line: number, out: TValue): boolean;
  /** Sets `out` to the result of an operator on two constants, unless that is left to run time. */
  fold(operator: number, a: TValue, b: TValue, out: TValue): boolean;
}

export interface lua_State {
  stack: TValue[];
  top: number;
  /** What a syntax error throws. Its message is then on top of the stack. */
  errorJmp: { status: number } | null;
  hooks: ParserHooks;
}

export class ZIO {
  constructor(L: lua_State, reader: () => Uint8Array | null, data: null);
  zgetc(): number;
}
export class MBuffer {}
export class Dyndata {}

export function lua_newstate(): lua_State;
export function pushobj2s(L: lua_State, value: TValue): void;
export function luaY_parser(
  L: lua_State,
  input: ZIO,
  buffer: MBuffer,
  data: Dyndata,
  name: Uint8Array,
  firstByte: number,
): { p: ParsedFunction };

export function luaO_chunkid(source: Uint8Array, longest: number): Uint8Array;
/** `position` counts the active locals from 1. */
export function luaF_getlocalname(fn: ParsedFunction, position: number, pc: number): Uint8Array | null;
/** The instruction before `pc` that last set the register, or -1. */
export function findsetreg(fn: ParsedFunction, pc: number, register: number): number;
/** What the source calls a register's value: `funcname` is "global", "method", "field" and so on. */
export function getobjname(
  fn: ParsedFunction,
  pc: number,
  register: number,
): { name: Uint8Array; funcname: Uint8Array } | null;

export function luaopen_js(L: lua_State): number;
export function pushjs(L: lua_State, value: unknown): void;
export function testjs(L: lua_State, index: number): unknown;
