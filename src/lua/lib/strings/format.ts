// string.format, as C's printf does it.
import { EcsError } from "../../../core/errors.js";
import type { Args } from "../../args.js";
import type { NativeBody } from "../../native.js";
import type { Integer } from "../../numbers/integers.js";
import { exponentText, fixedText, generalText, hexText } from "../../text/number-text.js";
import { luaString } from "../../text/tostring.js";
import { isFloat, isInteger, type LuaNumber, NIL, numberOf } from "../../values.js";
import { StringBuilder } from "./string-builder.js";

const CONVERSION_COST = 20;
const MOST_KEPT = 512;
const LONGEST_KEPT = 512;

interface Conversion {
  /** The text before it. */
  readonly before: string;
  readonly flags: string;
  readonly width: number;
  readonly precision: number | undefined;
  readonly letter: string;
  /** What is wrong with it, which is an error once its turn has come. */
  readonly fault: string | undefined;
}

interface Template {
  readonly conversions: readonly Conversion[];
  readonly after: string;
}

/** `string.format`, which keeps the templates that it has lately read. */
export function formatter(): NativeBody {
  const templates = new Map<string, Template>();
  return (args) => {
    const source = args.binary(0);
    let template = templates.get(source);
    if (template === undefined) {
      template = readTemplate(args, source);
      if (templates.size >= MOST_KEPT) templates.clear();
      if (source.length <= LONGEST_KEPT) templates.set(source, template);
    }
    return format(args, template);
  };
}

function readTemplate(args: Args, source: string): Template {
  const conversions: Conversion[] = [];
  let [from, before] = [0, ""];
  for (const found of source.matchAll(/%([-+ #0]*)(\d*)(?:\.(\d*))?(.?)/gs)) {
    const [all, flags, width, digits, letter] = found;
    before += source.slice(from, found.index) + (all === "%%" ? "%" : "");
    from = found.index + all.length;
    args.charge(CONVERSION_COST + all.length);
    if (all === "%%") continue;
    const tooLong = width.length > 2 || digits?.length > 2 ? "width or precision too long" : undefined;
    const precision = digits === undefined ? undefined : Number(digits);
    conversions.push({
      before,
      flags,
      width: Number(width),
      precision,
      letter,
      fault: flags.length > 5 ? "repeated flags" : tooLong,
    });
    before = "";
  }
  return { conversions, after: before + source.slice(from) };
}

function format(args: Args, { conversions, after }: Template): string {
  const result = new StringBuilder(args);
  for (let i = 1; i <= conversions.length; i++) {
    const conversion = conversions[i - 1];
    result.add(conversion.before);
    args.vm.fuel -= CONVERSION_COST;
    if (i >= args.count) args.reject(i, "no value");
    if (conversion.fault) throw new EcsError(`invalid format (${conversion.fault})`);
    if (conversion.letter === "q") addLiteral(result, args, i);
    else result.add(convert(conversion, args, i));
  }
  result.add(after);
  return result.finish();
}

function convert(conversion: Conversion, args: Args, i: number): string {
  const { letter, precision, width } = conversion;
  if (letter === "d") return integerField(conversion, wholeNumber(args, i), 64);
  if (letter === "f") return floatField(conversion, args.number(i));
  if (letter === "c") return padded(conversion, String.fromCharCode(args.integer(i) & 255));
  if (letter === "s") {
    const string = luaString(args.vm, args.at(i));
    if (width === 0 && precision === undefined) return string;
    args.charge(string.length >> 6);
    return string.includes("\0")
      ? args.reject(i, "string contains zeros")
      : padded(conversion, string.slice(0, precision));
  }
  if (/[iouxX]/.test(letter)) {
    const n = wholeNumber(args, i);
    return integerField(conversion, n, n >= args.vm.integers.min ? args.vm.integers.bits : 64);
  }
  if (/[aAeEgG]/.test(letter)) return floatField(conversion, args.number(i));
  const code = letter.charCodeAt(0) || 0;
  throw new EcsError(`invalid option '%${code >= 32 && code < 127 ? letter : `<\\${code}>`}' to 'format'`);
}

/** In edition 1 it takes a whole float beyond 32 bits too, as such a number would be an integer in C Lua. */
function wholeNumber(args: Args, i: number): Integer {
  const value = args.at(i);
  if (isInteger(value)) return value;
  if (args.vm.integers.bits === 64) return args.exactInteger(i);
  const n = args.number(i);
  return Number.isInteger(n) && n >= -(2 ** 63) && n < 2 ** 63
    ? BigInt(n)
    : args.reject(i, "number has no integer representation");
}

function padded(
  { flags, width }: Pick<Conversion, "flags" | "width">,
  body: string,
  prefix = "",
  mayUseZeros = false,
): string {
  if (prefix.length + body.length >= width) return prefix + body;
  if (flags.includes("-")) return (prefix + body).padEnd(width);
  if (mayUseZeros && flags.includes("0")) return prefix + body.padStart(width - prefix.length, "0");
  return (prefix + body).padStart(width);
}

function signOf({ flags }: Conversion, negative: boolean): string {
  return negative ? "-" : flags.includes("+") ? "+" : flags.includes(" ") ? " " : "";
}

/** `bits` is how many a negative number shows where it has no sign. */
function integerField(conversion: Conversion, n: Integer, bits: number): string {
  const { flags, letter, precision, width } = conversion;
  if (letter === "d" && width === 0 && flags === "" && precision === undefined) return `${n}`;
  const signed = letter === "d" || letter === "i";
  const size = n >= 0 ? n : signed ? -n : BigInt.asUintN(bits, BigInt(n));
  const isZero = Number(n) === 0;
  const radix = letter === "o" ? 8 : letter === "x" || letter === "X" ? 16 : 10;
  let digits = isZero && precision === 0 ? "" : size.toString(radix).padStart(precision ?? 0, "0");
  if (radix === 8 && flags.includes("#") && !digits.startsWith("0")) digits = `0${digits}`;
  const prefix = signed ? signOf(conversion, n < 0) : radix === 16 && flags.includes("#") && !isZero ? "0x" : "";
  const field = padded(conversion, digits, prefix, precision === undefined);
  return letter === "X" ? field.toUpperCase() : field;
}

function floatDigits({ flags, letter, precision }: Conversion, size: number): string {
  if (letter === "f" && flags === "") return fixedText(size, precision ?? 6);
  const kind = letter.toLowerCase();
  const keepPoint = flags.includes("#");
  let digits: string;
  if (kind === "a") digits = hexText(size, precision);
  else if (kind === "g") digits = generalText(size, Math.max(precision ?? 6, 1), keepPoint);
  else digits = (kind === "e" ? exponentText : fixedText)(size, precision ?? 6);
  return keepPoint && !digits.includes(".") ? digits.replace(/(?=[ep])|$/, ".") : digits;
}

function floatField(conversion: Conversion, n: number): string {
  const sign = signOf(conversion, n < 0 || Object.is(n, -0));
  const { letter } = conversion;
  const field = Number.isFinite(n)
    ? padded(
        conversion,
        floatDigits(conversion, Math.abs(n)),
        sign + (letter === "a" || letter === "A" ? "0x" : ""),
        true,
      )
    : padded(conversion, Number.isNaN(n) ? "nan" : "inf", sign);
  return letter < "a" ? field.toUpperCase() : field;
}

/** `%q`: text that Lua reads back as the same value. */
function addLiteral(result: StringBuilder, args: Args, i: number): void {
  const value = args.at(i);
  const { min, bits } = args.vm.integers;
  if (typeof value === "string") addQuoted(result, args, args.binary(i));
  else if (isFloat(value)) result.add(floatLiteral(numberOf(value as LuaNumber)));
  else if (value === min) result.add("0x8".padEnd(2 + bits / 4, "0"));
  else if (isInteger(value) || value === NIL || typeof value === "boolean") result.add(luaString(args.vm, value));
  else args.reject(i, "value has no literal form");
}

function addQuoted(quoted: StringBuilder, args: Args, string: string): void {
  let from = 0;
  args.charge(string.length >> 1);
  quoted.add('"');
  for (let at = 0; at < string.length; at++) {
    const code = string.charCodeAt(at);
    const escaped = code === 34 || code === 92 || code === 10;
    if (!escaped && code >= 32 && code !== 127) continue;
    const digits = /\d/.test(string.charAt(at + 1)) ? 3 : 1;
    quoted.add(`${string.slice(from, at)}\\${escaped ? string[at] : String(code).padStart(digits, "0")}`);
    from = at + 1;
  }
  quoted.add(`${string.slice(from)}"`);
}

function floatLiteral(n: number): string {
  if (Number.isNaN(n)) return "(0/0)";
  if (!Number.isFinite(n)) return n > 0 ? "1e9999" : "-1e9999";
  return floatField({ before: "", flags: "", width: 0, precision: undefined, letter: "a", fault: undefined }, n);
}
