// string.pack, packsize and unpack.
import { EcsError } from "../../../core/errors.js";
import type { Args } from "../../args.js";
import { binaryToBytes, bytesToBinary } from "../../text/bytes.js";
import { float, type Value } from "../../values.js";
import { position } from "./search.js";
import { StringBuilder } from "./string-builder.js";

const LARGEST_INTEGER = 16;
const NATIVE_ALIGNMENT = 8;
const LONGEST_SIZE = 10;
const OPTION_COST = 8;

type Sort = "signed" | "unsigned" | "float" | "fixed" | "counted" | "terminated" | "padding" | "alignment" | "nothing";

interface Item {
  readonly sort: Sort;
  readonly size: number;
  /** The zeros that go before it. */
  readonly gap: number;
}

class Format {
  littleEndian = true;
  private alignment = 1;
  private at = 0;
  private readonly letters: string;

  constructor(private readonly args: Args) {
    [this.letters] = args.binary(0).split("\0", 1);
  }

  /** The next item, after `used` bytes. */
  next(used: number): Item | undefined {
    if (this.at >= this.letters.length) return undefined;
    const [sort, size] = this.option();
    let aligned = sort === "fixed" ? 0 : size;
    if (sort === "alignment") {
      const [nextSort, nextSize] = this.at < this.letters.length ? this.option() : ["fixed", 0];
      if (nextSort === "fixed" || nextSize === 0) this.args.reject(0, "invalid next option for option 'X'");
      aligned = nextSize;
    }
    const unit = Math.max(Math.min(aligned, this.alignment), 1);
    if ((unit & (unit - 1)) !== 0) this.args.reject(0, "format asks for alignment not power of 2");
    return { sort, size, gap: (unit - (used % unit)) % unit };
  }

  private option(): [Sort, number] {
    const letter = this.letters[this.at++];
    const word = this.args.vm.integers.bits / 8;
    const sign = letter < "a" ? "unsigned" : "signed";
    this.args.charge(OPTION_COST);
    if ("bB".includes(letter)) return [sign, 1];
    if ("hH".includes(letter)) return [sign, 2];
    if ("lLjJT".includes(letter)) return [sign, word];
    if ("iI".includes(letter)) return [sign, this.integerSize(4)];
    if ("fdn".includes(letter)) return ["float", letter === "f" ? 4 : 8];
    if (letter === "s") return ["counted", this.integerSize(word)];
    if (letter === "c") return ["fixed", this.number() ?? this.refuse("missing size for format option 'c'")];
    if (letter === "z") return ["terminated", 0];
    if (letter === "x") return ["padding", 1];
    if (letter === "X") return ["alignment", 0];
    if (letter === "!") this.alignment = this.integerSize(NATIVE_ALIGNMENT);
    else if ("<>=".includes(letter)) this.littleEndian = letter !== ">";
    else if (letter !== " ") this.refuse(`invalid format option '${letter}'`);
    return ["nothing", 0];
  }

  private number(): number | undefined {
    const digits = /^\d+/.exec(this.letters.slice(this.at, this.at + LONGEST_SIZE))?.[0];
    this.at += digits?.length ?? 0;
    return digits === undefined ? undefined : Number(digits);
  }

  private integerSize(fallback: number): number {
    const size = this.number() ?? fallback;
    return size >= 1 && size <= LARGEST_INTEGER ? size : this.refuse(`integral size (${size}) out of limits [1,16]`);
  }

  private refuse(reason: string): never {
    throw new EcsError(reason);
  }
}

function integerBytes(n: bigint, size: number, littleEndian: boolean): string {
  const bytes = Uint8Array.from({ length: size }, (_, i) => Number(BigInt.asUintN(8, n >> BigInt(8 * i))));
  return bytesToBinary(littleEndian ? bytes : bytes.reverse());
}

function floatBytes(n: number, size: number, littleEndian: boolean): string {
  const view = new DataView(new ArrayBuffer(size));
  if (size === 4) view.setFloat32(0, n, littleEndian);
  else view.setFloat64(0, n, littleEndian);
  return bytesToBinary(new Uint8Array(view.buffer));
}

function packInteger(args: Args, i: number, { sort, size }: Item, littleEndian: boolean): string {
  const { bits } = args.vm.integers;
  const given = BigInt(args.exactInteger(i));
  const n = sort === "signed" ? given : BigInt.asUintN(bits, given);
  const fits = sort === "signed" ? BigInt.asIntN(8 * size, n) === n : BigInt.asUintN(8 * size, n) === n;
  if (!fits) args.reject(i, sort === "signed" ? "integer overflow" : "unsigned overflow");
  return integerBytes(n, size, littleEndian);
}

function packValue(args: Args, i: number, item: Item, littleEndian: boolean): string {
  const { sort, size } = item;
  if (sort === "float") return floatBytes(args.number(i), size, littleEndian);
  if (sort === "signed" || sort === "unsigned") return packInteger(args, i, item, littleEndian);
  const string = args.binary(i);
  args.reserve(Math.max(string.length, size));
  if (sort === "terminated") return string.includes("\0") ? args.reject(i, "string contains zeros") : `${string}\0`;
  if (sort === "fixed")
    return string.length > size ? args.reject(i, "string longer than given size") : string.padEnd(size, "\0");
  if (size < 4 && string.length >= 1 << (8 * size)) args.reject(i, "string length does not fit in given size");
  return integerBytes(BigInt(string.length), size, littleEndian) + string;
}

function holdsValue({ sort }: Item): boolean {
  return sort !== "padding" && sort !== "alignment" && sort !== "nothing";
}

export function pack(args: Args): string {
  const format = new Format(args);
  const result = new StringBuilder(args);
  for (let i = 0, item = format.next(0); item; item = format.next(result.length)) {
    result.add("\0".repeat(item.gap));
    result.add(holdsValue(item) ? packValue(args, ++i, item, format.littleEndian) : "\0".repeat(item.size));
  }
  return result.finish();
}

export function packsize(args: Args): number {
  const format = new Format(args);
  let total = 0;
  for (let item = format.next(0); item; item = format.next(total)) {
    total += item.gap + item.size;
    if (total >= 2 ** 31) args.reject(0, "format result too large");
    if (item.sort === "counted" || item.sort === "terminated") args.reject(0, "variable-length format");
  }
  return total;
}

function readInteger(args: Args, bytes: string, signed: boolean, littleEndian: boolean): number | bigint {
  const { bits, wrap } = args.vm.integers;
  const ordered = littleEndian ? [...bytes].reverse() : [...bytes];
  const size = ordered.reduce((n, byte) => (n << 8n) | BigInt(byte.charCodeAt(0)), 0n);
  const n = signed ? BigInt.asIntN(8 * bytes.length, size) : size;
  if ((signed ? BigInt.asIntN(bits, n) : BigInt.asUintN(bits, n)) === n) return wrap(n);
  throw new EcsError(`${bytes.length}-byte integer does not fit into Lua Integer`);
}

export function unpack(args: Args): Value[] {
  const format = new Format(args);
  const data = args.binary(1);
  let at = position(args.integer(2, 1), data) - 1;
  if (at < 0 || at > data.length) args.reject(2, "initial position out of string");
  const take = (size: number): string => {
    if (size < 0 || at + size > data.length) args.reject(1, "data string too short");
    at += size;
    return data.slice(at - size, at);
  };
  const values: Value[] = [];
  for (let item = format.next(at); item; item = format.next(at)) {
    const { sort, size } = item;
    take(item.gap);
    const bytes = take(size);
    if (sort === "signed" || sort === "unsigned")
      values.push(readInteger(args, bytes, sort === "signed", format.littleEndian));
    else if (sort === "counted") values.push(take(Number(readInteger(args, bytes, false, format.littleEndian))));
    else if (sort === "fixed") values.push(bytes);
    else if (sort === "float") {
      const view = new DataView(binaryToBytes(bytes).buffer);
      values.push(
        float(size === 4 ? view.getFloat32(0, format.littleEndian) : view.getFloat64(0, format.littleEndian)),
      );
    } else if (sort === "terminated") {
      const end = data.indexOf("\0", at);
      args.charge(((end < 0 ? data.length : end) - at) >> 4);
      if (end < 0) args.reject(1, "unfinished string for format 'z'");
      values.push(take(end - at));
      at++;
    }
  }
  return [...values, at + 1];
}
