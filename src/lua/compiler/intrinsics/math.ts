// Follows lib/math.ts.
import { DEGREES, PLAIN_MATHS, RADIANS } from "../../lib/math.js";
import { logarithm } from "../../numbers/floats.js";
import type { Intrinsic, Intrinsics } from "../dialect.js";
import { and, FALSE, isSafe, isSmall, NULL, not, or, pick, TRUE } from "../emit/expressions.js";
import { float, integer, isBareNumber, likely, number, type Operand, value, wholeness } from "../emit/operand.js";
import { raised } from "../operations/arithmetic.js";
import { asDouble, asNumber, asWhole } from "../operations/numbers.js";
import type { Translation } from "../translation.js";
import { ANY, DOUBLE, FLOAT, NIL, SAFE, SHORT, SMALL, WIDE, within } from "../types.js";

/** The types that the call has had as this argument. */
export function metAs({ instruction }: Translation, index: number): number {
  return [instruction.left, instruction.right, instruction.third][index] ?? ANY;
}

function ofFloats(count: number, expression: (code: Translation, ...args: string[]) => string): Intrinsic {
  return (code, args) =>
    args.length === count ? [float(code.temp(expression(code, ...args.map((arg) => asDouble(code, arg)))))] : undefined;
}

function rounded(code: Translation, how: "floor" | "ceil" | "trunc", operand: Operand): Operand {
  if (isBareNumber(operand) && wholeness(operand) === TRUE) return operand;
  const n = code.temp(`Math.${how}(${asDouble(code, operand)})`);
  const wide = (code.instruction.result & WIDE) !== 0;
  code.guard(wide ? isSafe(n) : isSmall(n));
  return wide ? value(code.temp(`${n} + 0`), SAFE) : integer(code.temp(`${n} | 0`));
}

function rounding(how: "floor" | "ceil"): Intrinsic {
  return (code, [operand]) =>
    operand && (code.instruction.result & FLOAT) === 0 ? [rounded(code, how, operand)] : undefined;
}

function extreme(greatest: boolean): Intrinsic {
  return (code, args) => {
    if (args.length === 0 || !args.every((arg, i) => (arg.types & metAs(code, i) & DOUBLE) !== 0)) return undefined;
    const better = (best: Operand, other: Operand): Operand => {
      const [[a], [b]] = [best.parts, other.parts];
      const isMixed = wholeness(best) !== wholeness(other);
      const [n, whole] = [code.variable(a), isMixed ? code.variable(wholeness(best)) : wholeness(best)];
      // One branch sets both, since V8 does not merge two on the same condition.
      const taking = `${n} = ${b}; ${isMixed ? `${whole} = ${wholeness(other)};` : ""}`;
      code.emit(`if (${greatest ? `${a} < ${b}` : `${b} < ${a}`}) { ${taking} }`);
      return number(n, whole, (best.types | other.types) & SAFE);
    };
    return [args.map((arg, i) => asNumber(code, arg, metAs(code, i))).reduce(better)];
  };
}

const atan: Intrinsic = (code, args) =>
  (args.length === 1
    ? ofFloats(1, (_, y) => code.call(code.vm.maths.atan2, y, "1"))
    : ofFloats(2, (_, y, x) => code.call(code.vm.maths.atan2, y, x)))(code, args);

const random: Intrinsic = (code, args) => {
  const generator = code.constant(code.vm.options.random);
  if (args.length === 0) return [float(code.temp(`${generator}.next()`))];
  if (args.length > 2) return undefined;
  const [low, high] = [args.length === 2 ? asWhole(code, args[0]) : "1", asWhole(code, args[args.length - 1])];
  code.guard(`${low} <= ${high}`);
  return [integer(code.temp(`${generator}.between(${low}, ${high}) | 0`))];
};

export const MATH: Intrinsics = {
  ...Object.fromEntries(PLAIN_MATHS.map((name) => [name, ofFloats(1, (code, x) => code.call(code.vm.maths[name], x))])),
  abs(code, [operand]) {
    if (!operand) return undefined;
    const given = asNumber(code, operand, metAs(code, 0));
    const size = code.temp(`Math.abs(${given.parts[0]})`);
    const integers = given.types & SAFE;
    if (within(integers, SMALL)) code.guard(or(not(wholeness(given)), `${size} <= 0x7fffffff`));
    return [number(size, wholeness(given), integers)];
  },
  atan,
  atan2: atan,
  ceil: rounding("ceil"),
  deg: ofFloats(1, (_, x) => `${x} * ${DEGREES}`),
  floor: rounding("floor"),
  fmod(code, args) {
    if (args.length !== 2) return undefined;
    const [a, b] = args.map((arg, i) => asNumber(code, arg, metAs(code, i)));
    const whole = code.temp(and(wholeness(a), wholeness(b)));
    code.guard(or(not(whole), `${b.parts[0]} !== 0`));
    const rest = code.temp(`${a.parts[0]} % ${b.parts[0]}`);
    return [number(code.temp(pick(whole, `${rest} + 0`, rest)), whole, (a.types | b.types) & SAFE)];
  },
  log: (code, args) =>
    (args.length === 1
      ? ofFloats(1, (_, x) => code.call(code.vm.maths.log, x))
      : ofFloats(2, (_, x, base) => code.call(logarithm, code.constant(code.vm.maths), x, base)))(code, args),
  max: extreme(true),
  min: extreme(false),
  modf(code, [operand]) {
    if (!operand || (code.instruction.result & FLOAT) !== 0) return undefined;
    const n = asDouble(code, operand);
    return [rounded(code, "trunc", operand), float(code.temp(`${n} - Math.trunc(${n})`))];
  },
  pow: (code, args) => ofFloats(2, (_, base, exponent) => raised(code, base, exponent, args[1]))(code, args),
  rad: ofFloats(1, (_, x) => `${x} * ${RADIANS}`),
  random,
  sqrt: ofFloats(1, (_, x) => `Math.sqrt(${x})`),
  tointeger(code, [operand]) {
    if (!operand || !within(likely(operand, metAs(code, 0)), DOUBLE)) return undefined;
    if ((code.instruction.result & ~(SMALL | NIL)) !== 0) return undefined;
    if ((code.instruction.result & NIL) === 0) return [integer(asWhole(code, operand))];
    const n = asDouble(code, operand);
    code.guard(or(isSmall(n), `Math.floor(${n}) !== ${n}`));
    return [value(code.temp(pick(isSmall(n), `${n} | 0`, NULL)), SMALL | NIL)];
  },
  type(code, [operand]) {
    if (!operand || !within(likely(operand, metAs(code, 0)), DOUBLE)) return undefined;
    const whole = wholeness(asNumber(code, operand, metAs(code, 0)));
    const [yes, no] = [code.known("integer"), code.known("float")];
    return [
      whole === TRUE ? yes : whole === FALSE ? no : value(code.temp(pick(whole, code.box(yes), code.box(no))), SHORT),
    ];
  },
};
