// string.format, as C's printf does it.
import { EcsError } from "../../core/errors.js";
import type { Args } from "../args.js";
import { fitsInteger, MIN_INTEGER } from "../arithmetic.js";
import { exponentText, fixedText, generalText, hexText } from "../text/number-text.js";
import { luaString } from "../text/tostring.js";
import type { Value } from "../values.js";
import { StringBuilder } from "./string-builder.js";

const CONVERSION_COST = 40;

interface Conversion {
  flags: string;
  width: number;
  precision: number | undefined;
  letter: string;
}

export function format(args: Args): Value {
  const template = args.binary(0);
  const result = new StringBuilder(args);
  const syntax = /%([-+ #0]*)(\d*)(?:\.(\d*))?(.?)/gs;
  let [from, i] = [0, 0];
  for (let found = syntax.exec(template); found; found = syntax.exec(template)) {
    const [all, flags, width, precision, letter] = found;
    result.add(template.slice(from, found.index));
    from = syntax.lastIndex;
    args.charge(CONVERSION_COST + all.length);
    if (all === "%%") {
      result.add("%");
      continue;
    }
    if (++i >= args.count) args.reject(i, "no value");
    if (flags.length > 5) throw new EcsError("invalid format (repeated flags)");
    if (width.length > 2 || precision?.length > 2) throw new EcsError("invalid format (width or precision too long)");
    const conversion = {
      flags,
      width: Number(width),
      precision: precision === undefined ? undefined : Number(precision),
      letter,
    };
    if (letter === "q") addLiteral(result, args, i);
    else result.add(convert(conversion, args, i));
  }
  result.add(template.slice(from));
  return result.finish();
}

function convert(conversion: Conversion, args: Args, i: number): string {
  const { letter, precision, width } = conversion;
  if (letter === "c") return padded(conversion, String.fromCharCode(args.integer(i) & 255));
  if (letter === "s") {
    const string = luaString(args.thread, args.at(i));
    if (width === 0 && precision === undefined) return string;
    args.charge(string.length >> 6);
    return string.includes("\0")
      ? args.reject(i, "string contains zeros")
      : padded(conversion, string.slice(0, precision));
  }
  if (/[diouxX]/.test(letter)) return integerField(conversion, wholeNumber(args, i));
  if (/[aAeEfgG]/.test(letter)) return floatField(conversion, args.number(i));
  const code = letter.charCodeAt(0) || 0;
  throw new EcsError(`invalid option '%${code >= 32 && code < 127 ? letter : `<\\${code}>`}' to 'format'`);
}

/** Takes a whole float beyond 32 bits too, as such a number would be an integer in C Lua. */
function wholeNumber(args: Args, i: number): number {
  const n = args.number(i);
  return Number.isInteger(n) && n >= -(2 ** 63) && n < 2 ** 63
    ? n
    : args.reject(i, "number has no integer representation");
}

function padded({ flags, width }: Conversion, body: string, prefix = "", mayUseZeros = false): string {
  if (flags.includes("-")) return (prefix + body).padEnd(width);
  if (mayUseZeros && flags.includes("0")) return prefix + body.padStart(width - prefix.length, "0");
  return (prefix + body).padStart(width);
}

function signOf({ flags }: Conversion, negative: boolean): string {
  return negative ? "-" : flags.includes("+") ? "+" : flags.includes(" ") ? " " : "";
}

function integerField(conversion: Conversion, n: number): string {
  const { flags, letter, precision } = conversion;
  const signed = letter === "d" || letter === "i";
  const size = signed ? BigInt(Math.abs(n)) : BigInt.asUintN(fitsInteger(n) ? 32 : 64, BigInt(n));
  const radix = letter === "o" ? 8 : letter === "x" || letter === "X" ? 16 : 10;
  let digits = n === 0 && precision === 0 ? "" : size.toString(radix).padStart(precision ?? 0, "0");
  if (radix === 8 && flags.includes("#") && !digits.startsWith("0")) digits = `0${digits}`;
  const prefix = signed ? signOf(conversion, n < 0) : radix === 16 && flags.includes("#") && n !== 0 ? "0x" : "";
  const field = padded(conversion, digits, prefix, precision === undefined);
  return letter === "X" ? field.toUpperCase() : field;
}

function floatDigits({ flags, letter, precision }: Conversion, size: number): string {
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
    ? padded(conversion, floatDigits(conversion, Math.abs(n)), sign + (/a/i.test(letter) ? "0x" : ""), true)
    : padded(conversion, Number.isNaN(n) ? "nan" : "inf", sign);
  return letter < "a" ? field.toUpperCase() : field;
}

/** `%q`: text that Lua reads back as the same value. */
function addLiteral(result: StringBuilder, args: Args, i: number): void {
  const value = args.at(i);
  if (value.ttisstring()) addQuoted(result, args, args.binary(i));
  else if (value.ttisfloat()) result.add(floatLiteral(value.value));
  else if (value.value === MIN_INTEGER) result.add("0x80000000");
  else if (value.ttisinteger() || value.ttisnil() || value.ttisboolean()) result.add(luaString(args.thread, value));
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
  return floatField({ flags: "", width: 0, precision: undefined, letter: "a" }, n);
}
