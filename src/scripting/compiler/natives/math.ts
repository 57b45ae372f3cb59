// Follows vm/lib/math.ts.
import { logarithm } from "../../../lua/arithmetic.js";
import { CAUSES } from "../causes.js";
import { and, identical, literal, pick, TRUE } from "../emit/expressions.js";
import { choose, orNil, split } from "../emit/join.js";
import { float, integer, isKind, NIL, number, type Operand, type Single } from "../emit/operand.js";
import { integerCode, numberParts, raised } from "../operators/arithmetic.js";
import type { Translation } from "../translation.js";
import type { Native, Natives } from "./native.js";

const SAME_AS_JAVASCRIPT = ["acos", "asin", "cos", "cosh", "exp", "log10", "sin", "sinh", "sqrt", "tan", "tanh"];

function ofFloat(expression: (x: string) => string): Native {
  return (code, [x]) => [float(code.temp(expression(numberParts(code, x)[0])))];
}

/** An integer where it fits in one. It is taken to fit, until one does not. */
function rounded(code: Translation, how: "floor" | "ceil" | "trunc", value: Operand | undefined): Single {
  const [n, isInteger] = numberParts(code, value);
  if (isInteger === TRUE) return integer(n);
  const whole = code.temp(`Math.${how}(${n})`);
  const cut = code.temp(`${whole} | 0`);
  const { facts, site } = code;
  if (facts.overflowing.has(site)) {
    const fits = code.temp(`${cut} === ${whole}`);
    return number(code.temp(pick(fits, cut, whole)), fits);
  }
  code.leaveIf(`${cut} !== ${whole}`, CAUSES.unsteady, () => facts.overflowing.add(site));
  return integer(cut);
}

function extreme(greatest: boolean): Native {
  return (code, [first, ...rest]) => {
    let [best, isInteger] = numberParts(code, first);
    for (const value of rest) {
      const [other, otherIsInteger] = numberParts(code, value);
      const better = code.temp(greatest ? `${best} < ${other}` : `${other} < ${best}`);
      best = code.temp(pick(better, other, best));
      isInteger = code.temp(pick(better, otherIsInteger, isInteger));
    }
    return [number(best, isInteger)];
  };
}

/** For a function whose second argument may be left out. */
function withOptional(one: (x: string) => string, two: (code: Translation, x: string, y: string) => string): Native {
  return (code, [first, second = NIL]) => {
    const [x] = numberParts(code, first);
    const result = (y: Single): string => (y.kind === "nil" ? one(x) : two(code, x, numberParts(code, y)[0]));
    return [split(code, second, (y) => float(code.temp(result(y))))];
  };
}

/** `Random.next`, written out so that its float is not boxed. The generator is wound back after an exit. */
function nextRandom(code: Translation): string {
  const { generator } = code.world;
  code.hoist(generator, () => {
    for (const i of generator.state.keys()) {
      const [saved, word] = [code.temp("0"), `${code.constant(generator.state)}[${i}]`];
      code.opening.push(`${saved} = ${word};`);
      code.undoing.push(`${word} = ${saved};`);
    }
  });
  const word = `${code.constant(generator)}.word()`;
  return code.temp(`((${word} >>> 5) * ${2 ** 26} + (${word} >>> 6)) / ${2 ** 53}`);
}

const random: Native = (code, args) => {
  if (args.length === 0) return [float(nextRandom(code))];
  if (args.length > 2) code.leave(CAUSES.error);
  const [low, high] = [args.length === 2 ? integerCode(code, args[0]) : "1", integerCode(code, args.at(-1))];
  code.leaveIf(`${low} > ${high}`, CAUSES.error);
  return [integer(code.temp(`${low} + Math.floor(${nextRandom(code)} * (${high} - ${low} + 1)) | 0`))];
};

const atan = withOptional(
  (y) => `Math.atan2(${y}, 1)`,
  (_, y, x) => `Math.atan2(${y}, ${x})`,
);

export const MATH: Natives = {
  ...Object.fromEntries(SAME_AS_JAVASCRIPT.map((name) => [name, ofFloat((x) => `Math.${name}(${x})`)])),
  abs(code, [value]) {
    const [n, isInteger] = numberParts(code, value);
    return [number(code.temp(pick(isInteger, `Math.abs(${n}) | 0`, `Math.abs(${n})`)), isInteger)];
  },
  atan,
  atan2: atan,
  ceil: (code, [value]) => [rounded(code, "ceil", value)],
  deg: ofFloat((x) => `${x} * ${literal(180 / Math.PI)}`),
  floor: (code, [value]) => [rounded(code, "floor", value)],
  fmod(code, [left, right]) {
    const [[a, aIsInteger], [b, bIsInteger]] = [numberParts(code, left), numberParts(code, right)];
    const whole = code.temp(and(aIsInteger, bIsInteger));
    code.leaveIf(and(whole, identical(b, "0")), CAUSES.error);
    return [number(code.temp(pick(whole, `${a} % ${b} | 0`, `${a} % ${b}`)), whole)];
  },
  log: withOptional(
    (x) => `Math.log(${x})`,
    (code, x, base) => `+${code.call(logarithm, x, base)}`,
  ),
  max: extreme(true),
  min: extreme(false),
  modf(code, [value]) {
    const [n] = numberParts(code, value);
    const fraction = code.temp(pick(`${n} === Math.trunc(${n})`, "0", `${n} - Math.trunc(${n})`));
    return [rounded(code, "trunc", value), float(fraction)];
  },
  pow: (code, [base, exponent]) => [raised(code, numberParts(code, base)[0], numberParts(code, exponent)[0])],
  rad: ofFloat((x) => `${x} * ${literal(Math.PI / 180)}`),
  random,
  tointeger(code, [value]) {
    const [n] = numberParts(code, value);
    return [orNil(code, `(${n} | 0) === ${n}`, () => integer(code.temp(`${n} | 0`)))];
  },
  type(code, [value = code.leave(CAUSES.error)]) {
    const name = (): Operand =>
      choose(code, [numberParts(code, value)[1], () => code.text("integer")], [TRUE, () => code.text("float")]);
    return [orNil(code, isKind(value, "number"), name)];
  },
};
