// The part of fengari 0.1.5 and fengari-interop in use, as patched by scripts/build/fengari.

export const LUA_TNIL: 0;
export const LUA_TBOOLEAN: 1;
export const LUA_TNUMFLT: 3;
export const LUA_TNUMINT: 19;
/** The tag of every string. */
export const LUA_TLNGSTR: 20;
export const LUA_TTABLE: 5;
/** A JavaScript function. */
export const LUA_TLCF: 22;
export const LUA_TUSERDATA: 7;
export const LUA_TTHREAD: 8;

export const LUA_OK: 0;
export const LUA_YIELD: 1;
export const LUA_ERRRUN: 2;

export const CIST_LUA: number;
export const CIST_TAIL: number;

/** A mutable slot that holds a Lua value. */
export class TValue {
  constructor(type: number, value: unknown);
  type: number;
  // biome-ignore lint/suspicious/noExplicitAny: its type follows from the tag.
  value: any;
  ttisnil(): boolean;
  ttisboolean(): boolean;
  ttisnumber(): boolean;
  ttisinteger(): boolean;
  ttisfloat(): boolean;
  ttisstring(): boolean;
  ttistable(): boolean;
  ttisfunction(): boolean;
  ttisLclosure(): boolean;
  ttisfulluserdata(): boolean;
  ttisthread(): boolean;
  /** Whether it is nil or false. */
  l_isfalse(): boolean;
  setfrom(other: TValue): void;
  setnilvalue(): void;
  setivalue(value: number): void;
  setfltvalue(value: number): void;
  setsvalue(value: TString): void;
}

export class TString {
  private constructor();
  /** The binary form (see bytes.ts) once it is known. Read it with luaS_hashlongstr. */
  hash: string | null;
  /** The text form once it is known. Read it with textOf. */
  text: string | null;
  getstr(): Uint8Array;
  tsslen(): number;
}

export interface TableEntry {
  key: TValue;
  /** Changed in place by an assignment. Gone once the key has been removed. */
  value: TValue;
  /** The next entry, in the order of insertion. */
  n: TableEntry | undefined;
}

export class Table {
  constructor(L: lua_State);
  readonly id: number;
  /** By the key's `value`, or for a string by its binary form. */
  strong: Map<unknown, TableEntry>;
  /** The first entry. */
  f: TableEntry | undefined;
  metatable: Table | null;
  /** One bit for each metamethod known to be absent. */
  flags: number;
}

export interface Instruction {
  opcode: number;
  A: number;
  /** As an operand, B or C above 255 means constant number B - 256. */
  B: number;
  C: number;
  Bx: number;
  Ax: number;
  sBx: number;
}

export interface Proto {
  readonly id: number;
  k: TValue[];
  p: Proto[];
  code: Instruction[];
  lineinfo: number[];
  upvalues: { name: TString | null; instack: boolean | number; idx: number }[];
  locvars: { varname: TString; startpc: number; endpc: number }[];
  numparams: number;
  is_vararg: boolean | number;
  maxstacksize: number;
  linedefined: number;
  lastlinedefined: number;
  source: TString;
  /** "file:line" for each instruction that has been asked about. */
  places: (string | undefined)[] | null;
}

export class LClosure {
  private constructor();
  readonly id: number;
  p: Proto;
  upvals: TValue[];
}

type OpName =
  | ("MOVE" | "LOADK" | "LOADKX" | "LOADBOOL" | "LOADNIL" | "GETUPVAL" | "GETTABUP" | "GETTABLE" | "SETTABUP")
  | ("SETUPVAL" | "SETTABLE" | "NEWTABLE" | "SELF" | "ADD" | "SUB" | "MUL" | "MOD" | "POW" | "DIV" | "IDIV")
  | ("BAND" | "BOR" | "BXOR" | "SHL" | "SHR" | "UNM" | "BNOT" | "NOT" | "LEN" | "CONCAT" | "JMP" | "EQ" | "LT" | "LE")
  | ("TEST" | "TESTSET" | "CALL" | "TAILCALL" | "RETURN" | "FORLOOP" | "FORPREP" | "TFORCALL" | "TFORLOOP")
  | ("SETLIST" | "CLOSURE" | "VARARG" | "EXTRAARG");
export const OpCodesI: Readonly<Record<`OP_${OpName}`, number>>;

/** Takes its arguments from the stack, and returns how many results it left on top. */
export type JsFunction = ((L: lua_State) => number) & { luaName?: string };
export type Continuation<Context> = (L: lua_State, status: number, context: Context) => number;

export interface CallInfo {
  func: TValue;
  funcOff: number;
  top: number;
  previous: CallInfo | null;
  callstatus: number;
  l_base: number;
  l_savedpc: number;
  c_ctx: unknown;
}

export interface global_State {
  l_registry: TValue;
  /** The metatables of the basic types, by type. */
  mt: (Table | null | undefined)[];
  ids: WeakMap<object, number>;
  /** How many objects `tostring` has given an address. */
  addresses: number;
  /** Instructions left before the next `poll`. */
  fuel: number;
  /** The fuel that a stack overflow burns. */
  overflowCost: number;
  poll(): void;
  spend(cost: number): void;
  /** Throws if no string may be this long. */
  checkLength(length: number): void;
  /** The Lua error for a JavaScript exception. */
  errorValue(thrown: unknown): TValue;
  /** Whether an exception passes through every pcall and resume. */
  isHalt(thrown: unknown): boolean;
  handleMetatable: Table;
  /** Told when a global that may be absent is read or assigned. */
  strict: { reading(table: Table, key: TValue): void; assigning(table: Table, key: TValue): void } | null;
  /** The iterators of `pairs` and `ipairs`, which the interpreter runs inline. */
  next: JsFunction;
  nextIndex: JsFunction;
}

export interface lua_State {
  readonly id: number;
  l_G: global_State;
  stack: TValue[];
  top: number;
  ci: CallInfo;
  base_ci: CallInfo;
  status: number;
  /** How many calls in progress cannot yield. */
  nny: number;
  /** The thread that resumed this one, while it runs or waits. */
  outer: lua_State | null;
  /** See Role in threads.ts. */
  role: number;
}

export function lua_newstate(): lua_State;
export function luaE_newthread(g: global_State): lua_State;
export function lua_resume(L: lua_State, from: lua_State | null, argCount: number): number;
/** Yields. A JsFunction or Continuation must return what this returns. */
export function lua_suspend<Context>(
  L: lua_State,
  count: number,
  context: Context,
  k: Continuation<Context> | null,
): number;
export function lua_callk<Context>(
  L: lua_State,
  argCount: number,
  results: number,
  context: Context,
  k: Continuation<Context>,
): void;
export function lua_pcallk<Context>(
  L: lua_State,
  argCount: number,
  results: number,
  handler: number,
  context: Context,
  k: Continuation<Context>,
): number;
export function lua_checkstack(L: lua_State, count: number): boolean;
export function lua_error(L: lua_State): never;
export function lua_gettop(L: lua_State): number;
export function lua_settop(L: lua_State, index: number): void;
export function lua_insert(L: lua_State, index: number): void;
export function luaL_loadbufferx(L: lua_State, code: Uint8Array, size: number, name: Uint8Array, mode: null): number;
export function luaD_callnoyield(L: lua_State, functionSlot: number, results: number): void;
export function luaD_checkstack(L: lua_State, count: number): void;
/** Pushes a copy. */
export function pushobj2s(L: lua_State, value: TValue): void;

export function luaS_binary(binary: string): TString;
export function luaS_hashlongstr(string: TString): string;
export function luaS_tonumber(string: TString, out: TValue): boolean;

export function luaH_get(L: lua_State | null, table: Table, key: TValue): TValue;
export function luaH_getint(table: Table, key: number): TValue;
export function luaH_setfrom(L: lua_State | null, table: Table, key: TValue, value: TValue): void;
export function luaH_getn(table: Table): number;
/** Replaces the key in `keySlot` with the next one, and puts its value in the slot after. */
export function luaH_next(L: lua_State, table: Table, keySlot: number): boolean;

export function luaV_gettable(L: lua_State, from: TValue, key: TValue, resultSlot: number): void;
/** Raw equality when `L` is null. */
export function luaV_equalobj(L: lua_State | null, a: TValue, b: TValue): 0 | 1;
export function luaV_lessthan(L: lua_State, a: TValue, b: TValue): 0 | 1;
export function tonumber(value: TValue): number | false;
export function tointeger(value: TValue): number | false;
export function luaT_objtypename(L: lua_State, value: TValue): Uint8Array;

export function luaO_chunkid(source: Uint8Array, longest: number): Uint8Array;
/** `position` counts the active locals from 1. */
export function luaF_getlocalname(proto: Proto, position: number, pc: number): Uint8Array | null;
/** The instruction before `pc` that last set the register, or -1. */
export function findsetreg(proto: Proto, pc: number, register: number): number;
/** How the caller named the function of this frame: `funcname` is "global", "method", "field" and so on. */
export function getfuncname(L: lua_State, frame: CallInfo): { name: Uint8Array; funcname: Uint8Array } | null;

export const pack_funcs: Record<string, JsFunction>;
export const tab_funcs: Record<string, JsFunction>;
export const utf8_funcs: Record<string, JsFunction>;

export function luaopen_js(L: lua_State): number;
export function push(L: lua_State, value: unknown): void;
export function pushjs(L: lua_State, value: unknown): void;
export function testjs(L: lua_State, index: number): unknown;
