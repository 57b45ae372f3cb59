// "did you mean" for Lua's own errors about a nil global, field or method.
import { type Bytecode, findsetreg, luaF_getlocalname, OpCodesI, type ParsedFunction } from "#fengari";
import { didYouMean } from "../../core/errors.js";
import { constantValue } from "../bytecode/proto.js";
import { Frame } from "../calls/frame.js";
import { type Call, isLuaCall } from "../calls/stack.js";
import { metamethod } from "../interpreter/metamethods.js";
import { tableNames } from "../tables.js";
import { NIL, Table, type Value } from "../values.js";
import type { Vm } from "../vm.js";

const MOST_NAMES = 2000;
const LONGEST_CHAIN = 16;
const { OP_GETTABLE, OP_GETTABUP, OP_GETUPVAL, OP_MOVE, OP_SELF } = OpCodesI;

/** What to write instead of the parts of other Luas that this one lacks. */
const REPLACEMENTS: ReadonlyMap<string, string> = new Map([
  ["loadstring", "use load"],
  ["dofile", "use require"],
  ["loadfile", "use require"],
  ["setfenv", "use _ENV, or the last argument of load"],
  ["getfenv", "use _ENV"],
  ["test", "a test file is run with: ecs-run test"],
  ["table.getn", "use the # operator"],
  ["math.round", "use math.floor(x + 0.5)"],
  ["io.open", "scripts cannot open files; use require, or saveGame and loadGame"],
  ["io.read", "scripts cannot read the terminal; use input"],
  ["os.exit", "use quit()"],
  ["os.execute", "scripts cannot start programs"],
]);

function hint(name: string, known: string[], qualified = name): string {
  const replacement = REPLACEMENTS.get(qualified);
  if (replacement !== undefined) return `; ${replacement}`;
  return name.length > 2 ? didYouMean(name, known) : "";
}

/** For a global that does not exist. The locals of the call are candidates too. */
export function globalHint(name: string, call: Call | undefined, globals: Table): string {
  const locals = isLuaCall(call) ? call.proto.localsAt(call.instruction) : [];
  const upvalues = isLuaCall(call) ? call.proto.parsed.upvalues.map((_, i) => call.proto.upvalueName(i)) : [];
  return hint(name, [...locals, ...upvalues, ...tableNames(globals, MOST_NAMES)]);
}

/** The end of the message for an error that was raised in this call, or "". */
export function nilHint(vm: Vm, message: string, call: Call | undefined): string {
  const [, kind, name] = /a nil value \((global|field|method) '(\w+)'\)$/.exec(message.slice(-200)) ?? [];
  if (kind === undefined) return "";
  if (kind === "global") return globalHint(name, call, vm.globals);
  if (!(call instanceof Frame)) return "";
  const owner = new Reader(vm, call).ownerOf(name);
  const library = ["io", "math", "os", "table"].find((known) => vm.globals.get(known) === owner);
  const names = inheritance(vm, owner).flatMap((table) => tableNames(table, MOST_NAMES));
  return hint(name, names, `${library}.${name}`);
}

/** The tables that indexing a value looks in. */
function inheritance(vm: Vm, value: Value): Table[] {
  const tables: Table[] = [];
  for (let link = value, i = 0; link !== NIL && i < LONGEST_CHAIN; link = metamethod(vm, link, vm.events.index), i++)
    if (link instanceof Table) tables.push(link);
  return tables;
}

/** Works out from the bytecode what a frame's registers held, with no side effect. */
class Reader {
  private readonly parsed: ParsedFunction;

  constructor(
    private readonly vm: Vm,
    private readonly frame: Frame,
  ) {
    this.parsed = frame.proto.parsed;
  }

  /** The value that the field `name` was last read from. */
  ownerOf(name: string): Value {
    for (let pc = this.frame.instruction.origin - 1; pc >= 0; pc--) {
      const bytecode = this.parsed.code[pc];
      if (this.keyOf(bytecode) !== name) continue;
      return bytecode.opcode === OP_SELF ? this.frame.registers[bytecode.A + 1] : this.indexed(bytecode, pc);
    }
    return NIL;
  }

  private keyOf({ opcode, C }: Bytecode): Value {
    return [OP_GETTABLE, OP_GETTABUP, OP_SELF].includes(opcode) && C > 255
      ? constantValue(this.parsed.k[C - 256])
      : NIL;
  }

  private indexed({ opcode, B }: Bytecode, pc: number, depth = 0): Value {
    return opcode === OP_GETTABUP || opcode === OP_GETUPVAL
      ? this.frame.closure.cells[B].value
      : this.held(B, pc, depth);
  }

  private held(register: number, pc: number, depth: number): Value {
    if (luaF_getlocalname(this.parsed, register + 1, pc)) return this.frame.registers[register];
    const setAt = findsetreg(this.parsed, pc, register);
    if (setAt < 0 || depth > LONGEST_CHAIN) return NIL;
    const setter = this.parsed.code[setAt];
    if (setter.opcode === OP_MOVE || setter.opcode === OP_GETUPVAL) return this.indexed(setter, setAt, depth + 1);
    const key = this.keyOf(setter);
    if (key === NIL) return NIL;
    const tables = inheritance(this.vm, this.indexed(setter, setAt, depth + 1));
    return tables.map((table) => table.get(key)).find((value) => value !== NIL) ?? NIL;
  }
}
