// "did you mean" for Lua's own errors about a nil global, field or method.
import {
  type CallInfo,
  findsetreg,
  type Instruction,
  type lua_State,
  luaF_getlocalname,
  luaS_hashlongstr,
  OpCodesI,
  type Proto,
  type Table,
} from "#fengari";
import { didYouMean } from "../../core/errors.js";
import { tableGet, tableNames } from "../tables.js";
import { metafield } from "../text/tostring.js";
import { protoOf } from "../threads.js";
import { NIL, textOf, type Value } from "../values.js";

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

/** For a global that does not exist. The frame's locals are candidates too. */
export function globalHint(name: string, frame: CallInfo, globals: Table): string {
  const proto = protoOf(frame);
  const locals = proto?.locvars.filter(({ startpc, endpc }) => startpc < frame.l_savedpc && frame.l_savedpc <= endpc);
  const visible = [...(locals ?? []).map((local) => local.varname), ...(proto?.upvalues ?? []).map((up) => up.name)];
  const names = visible.flatMap((string) => (string ? luaS_hashlongstr(string) : []));
  return hint(name, [...names, ...tableNames(globals, MOST_NAMES)]);
}

/** The end of the message for an error that ended this thread, or "". */
export function nilHint(message: string, thread: lua_State, globals: Table): string {
  const [, kind, name] = /a nil value \((global|field|method) '(\w+)'\)$/.exec(message.slice(-200)) ?? [];
  if (kind === undefined) return "";
  if (kind === "global") return globalHint(name, thread.ci, globals);
  const proto = protoOf(thread.ci);
  if (!proto) return "";
  const owner = new Reader(thread, proto).ownerOf(name);
  const library = ["io", "math", "os", "table"].find((known) => tableGet(globals, known).value === owner.value);
  const names = inheritance(thread, owner).flatMap((table) => tableNames(table, MOST_NAMES));
  return hint(name, names, `${library}.${name}`);
}

/** The tables that indexing a value looks in. */
function inheritance(thread: lua_State, value: Value): Table[] {
  const tables: Table[] = [];
  for (let link = value, i = 0; !link.ttisnil() && i < LONGEST_CHAIN; link = metafield(thread, link, "__index"), i++)
    if (link.ttistable()) tables.push(link.value);
  return tables;
}

/** Works out from the bytecode what a frame's registers held, with no side effect. */
class Reader {
  private readonly frame: CallInfo;

  constructor(
    private readonly thread: lua_State,
    private readonly proto: Proto,
  ) {
    this.frame = thread.ci;
  }

  /** The value that the field `name` was last read from. */
  ownerOf(name: string): Value {
    for (let pc = this.frame.l_savedpc - 2; pc >= 0; pc--) {
      const instruction = this.proto.code[pc];
      const key = this.keyOf(instruction);
      if (!key.ttisstring() || textOf(key) !== name) continue;
      return instruction.opcode === OP_SELF ? this.slot(instruction.A + 1) : this.indexed(instruction, pc);
    }
    return NIL;
  }

  private slot(register: number): Value {
    return this.thread.stack[this.frame.l_base + register];
  }

  private keyOf({ opcode, C }: Instruction): Value {
    return [OP_GETTABLE, OP_GETTABUP, OP_SELF].includes(opcode) && C > 255 ? this.proto.k[C - 256] : NIL;
  }

  private indexed({ opcode, B }: Instruction, pc: number, depth = 0): Value {
    return opcode === OP_GETTABUP || opcode === OP_GETUPVAL ? this.frame.func.value.upvals[B] : this.held(B, pc, depth);
  }

  private held(register: number, pc: number, depth: number): Value {
    if (luaF_getlocalname(this.proto, register + 1, pc)) return this.slot(register);
    const setAt = findsetreg(this.proto, pc, register);
    if (setAt < 0 || depth > LONGEST_CHAIN) return NIL;
    const setter = this.proto.code[setAt];
    if (setter.opcode === OP_MOVE || setter.opcode === OP_GETUPVAL) return this.indexed(setter, setAt, depth + 1);
    const key = this.keyOf(setter);
    if (key.ttisnil()) return NIL;
    const tables = inheritance(this.thread, this.indexed(setter, setAt, depth + 1));
    return tables.map((table) => tableGet(table, key)).find((value) => !value.ttisnil()) ?? NIL;
  }
}
