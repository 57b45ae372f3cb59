// Source becomes bytecode in fengari's parser. Its hooks make it read and fold numbers by the edition's rules.
import { Dyndata, lua_newstate, luaY_parser, MBuffer, type ParserHooks, type TValue, ZIO } from "#fengari";
import { Cell, type Closure } from "../functions.js";
import { calculate, wrapped } from "../numbers/arithmetic.js";
import { literalWraps, parseNumber } from "../numbers/numerals.js";
import { binaryToBytes, bytesToBinary } from "../text/bytes.js";
import { isInteger, type LuaNumber, numberOf } from "../values.js";
import type { Vm } from "../vm.js";
import { Op } from "./instruction.js";
import { Chunk, constantValue, Proto } from "./proto.js";

const TOKEN_COST = 20;

export interface Parsed {
  readonly main: Closure;
  /** Its source, as binary. */
  readonly code: string;
  /** The integer literals that edition 1 has no room for. */
  readonly wrapping: readonly { readonly literal: string; readonly line: number }[];
}

function store(number: LuaNumber | undefined, out: TValue): boolean {
  if (isInteger(number)) out.setivalue(number);
  else if (number !== undefined) out.setfltvalue(numberOf(number));
  return number !== undefined;
}

/** Both strings are binary. A syntax error is returned as its message. */
export function parse(vm: Vm, code: string, chunkName: string): Parsed | string {
  const wrapping: { literal: string; line: number }[] = [];
  const hooks: ParserHooks = {
    token: () => vm.charge(TOKEN_COST),
    numeral(bytes, line, out) {
      const literal = bytesToBinary(bytes);
      if (vm.integers.bits === 32 && literalWraps(vm.integers, literal)) wrapping.push({ literal, line });
      return store(parseNumber(vm.integers, literal), out);
    },
    fold(op: Op, left, right, out) {
      const [a, b] = [constantValue(left), constantValue(right)];
      const divides = op === Op.Divide || op === Op.FloorDivide || op === Op.Modulo;
      const result = divides && right.value === 0 ? undefined : calculate(vm, op, a, b);
      // What wraps is left to run time, which warns of it.
      return result !== undefined && !wrapped(vm, op, a, b, result) && store(result, out);
    },
  };
  // Each parse gets a state of its own: a halt may abandon it at any point.
  const L = Object.assign(lua_newstate(), { hooks, errorJmp: { status: 0 } });
  const pieces = [binaryToBytes(code)];
  const input = new ZIO(L, () => pieces.pop() ?? null, null);
  try {
    const first = code === "" ? -1 : input.zgetc();
    const { p } = luaY_parser(L, input, new MBuffer(), new Dyndata(), binaryToBytes(chunkName), first);
    return { main: new Proto(vm, p, new Chunk(chunkName)).closure([new Cell(vm.globals)]), code, wrapping };
  } catch (thrown) {
    if (thrown !== L.errorJmp) throw thrown;
    return constantValue(L.stack[L.top - 1]) as string;
  }
}
