import { luaV_lessthan, type Table, tointeger } from "#fengari";
import { EcsError } from "../../core/errors.js";
import type { Args } from "../args.js";
import { fitsInteger, logarithm, MAX_INTEGER, MIN_INTEGER, power } from "../arithmetic.js";
import { defineNatives, type NativeBody } from "../native.js";
import { tableSet } from "../tables.js";
import { boolean, float, integer, NIL, type Value } from "../values.js";
import type { Vm } from "../vm.js";

/** An integer where the whole number fits in one. */
function whole(n: number): Value {
  return fitsInteger(n) ? integer(n) : float(n);
}

function ofFloat(compute: (x: number) => number): NativeBody {
  return (args) => float(compute(args.number(0)));
}

function extreme(args: Args, greatest: boolean): Value {
  let best = args.any(0);
  for (let i = 1; i < args.count; i++) {
    const other = args.at(i);
    args.charge(1);
    if (greatest ? luaV_lessthan(args.thread, best, other) : luaV_lessthan(args.thread, other, best)) best = other;
  }
  return best;
}

function frexp(x: number): Value[] {
  if (x === 0 || !Number.isFinite(x)) return [float(x), integer(0)];
  const estimate = Math.floor(Math.log2(Math.abs(x)));
  const exponent = Math.abs(ldexp(x, -estimate)) >= 1 ? estimate + 1 : estimate;
  return [float(ldexp(x, -exponent)), integer(exponent)];
}

/** In two steps, as the factor alone may not fit in a float. */
function ldexp(x: number, exponent: number): number {
  const half = Math.max(-1074, Math.min(1023, exponent >> 1));
  return x * 2 ** half * 2 ** Math.min(1023, exponent - half);
}

export function mathLibrary(vm: Vm): Table {
  const { random } = vm.options;
  const atan: NativeBody = (args) => float(Math.atan2(args.number(0), args.isNil(1) ? 1 : args.number(1)));
  const library = defineNatives(vm.newTable(), {
    abs: (args) => (args.at(0).ttisinteger() ? integer : float)(Math.abs(args.number(0))),
    acos: ofFloat(Math.acos),
    asin: ofFloat(Math.asin),
    atan,
    ceil: (args) => whole(Math.ceil(args.number(0))),
    cos: ofFloat(Math.cos),
    deg: ofFloat((x) => x * (180 / Math.PI)),
    exp: ofFloat(Math.exp),
    floor: (args) => whole(Math.floor(args.number(0))),
    fmod: (args) => {
      const [a, b] = [args.number(0), args.number(1)];
      if (!args.at(0).ttisinteger() || !args.at(1).ttisinteger()) return float(a % b);
      return b === 0 ? args.reject(1, "zero") : integer(a % b);
    },
    log: (args) => float(args.isNil(1) ? Math.log(args.number(0)) : logarithm(args.number(0), args.number(1))),
    max: (args) => extreme(args, true),
    min: (args) => extreme(args, false),
    modf: (args) => {
      const n = args.number(0);
      return [whole(Math.trunc(n)), float(n === Math.trunc(n) ? 0 : n - Math.trunc(n))];
    },
    rad: ofFloat((x) => x * (Math.PI / 180)),
    random: (args) => {
      if (args.count === 0) return float(random.next());
      if (args.count > 2) throw new EcsError("wrong number of arguments");
      const low = args.count === 2 ? args.integer(0) : 1;
      const high = args.integer(args.count - 1);
      return low <= high ? integer(random.between(low, high)) : args.reject(0, "interval is empty");
    },
    randomseed: (args) => void random.seed(args.number(0)),
    sin: ofFloat(Math.sin),
    sqrt: ofFloat(Math.sqrt),
    tan: ofFloat(Math.tan),
    tointeger: (args) => {
      const n = tointeger(args.any(0));
      return n === false ? NIL : integer(n);
    },
    type: (args) => (args.any(0).ttisnumber() ? vm.text(args.at(0).ttisinteger() ? "integer" : "float") : NIL),
    ult: (args) => boolean(args.integer(0) >>> 0 < args.integer(1) >>> 0),
    // Lua 5.3 is usually built with these from 5.2, and libraries count on them.
    atan2: atan,
    cosh: ofFloat(Math.cosh),
    frexp: (args) => frexp(args.number(0)),
    ldexp: (args) => float(ldexp(args.number(0), args.integer(1))),
    log10: ofFloat(Math.log10),
    pow: (args) => float(power(args.number(0), args.number(1))),
    sinh: ofFloat(Math.sinh),
    tanh: ofFloat(Math.tanh),
  });
  tableSet(library, "pi", float(Math.PI));
  tableSet(library, "huge", float(Infinity));
  tableSet(library, "maxinteger", integer(MAX_INTEGER));
  tableSet(library, "mininteger", integer(MIN_INTEGER));
  return library;
}
