import { EcsError } from "../core/errors.js";
import type { UNWIND } from "./calls/results.js";
import { calledAs, levelsOf, runningCalls } from "./calls/stack.js";
import { declaredTypeName } from "./errors/raising.js";
import type { LuaFunction } from "./functions.js";
import { piece } from "./interpreter/operators.js";
import { toInteger, toNumber } from "./numbers/arithmetic.js";
import { type Integer, MAX_SAFE } from "./numbers/integers.js";
import { binaryToText } from "./text/bytes.js";
import { LONG_STRING } from "./text/long-strings.js";
import { isFunction, isTextual, NIL, numberOf, Table, type Value } from "./values.js";
import type { Vm } from "./vm.js";

/** What a native returns: one value, several, none, or what `vm.suspend` gave it. */
export type Results = Value | readonly Value[] | undefined | typeof UNWIND;

/** The arguments of one call of a native, counted from 0. As everywhere in Lua, numbers and numerals convert. */
export class Args {
  readonly count: number;

  constructor(
    readonly vm: Vm,
    readonly name: string,
    readonly values: readonly Value[],
  ) {
    this.count = values.length;
  }

  at(i: number): Value {
    return i < this.count ? this.values[i] : NIL;
  }

  /** The arguments from `from` on. */
  rest(from: number): Value[] {
    return this.values.slice(from);
  }

  isNil(i: number): boolean {
    return this.at(i) === NIL;
  }

  /** Any value, nil too, as long as one was given. */
  any(i: number): Value {
    return i < this.count ? this.values[i] : this.reject(i, "value expected");
  }

  number(i: number): number {
    const value = this.at(i);
    return typeof value === "number" ? value : numberOf(toNumber(this.vm, value) ?? this.fail(i, "number"));
  }

  /** For a size or a position. One past 2^53 is as good as 2^53. */
  integer(i: number, fallback?: number): number {
    const value = this.at(i);
    if (typeof value === "number" && (value | 0) === value) return value;
    if (fallback !== undefined && value === NIL) return fallback;
    return Math.max(-MAX_SAFE, Math.min(Number(this.exactInteger(i)), MAX_SAFE));
  }

  exactInteger(i: number): Integer {
    const integer = toInteger(this.vm, this.at(i));
    if (integer !== undefined) return integer;
    const large = Number.isInteger(this.number(i)) && this.vm.integers.bits === 32;
    return this.reject(i, `number has no integer representation${large ? ": integers have 32 bits" : ""}`);
  }

  text(i: number): string {
    const bytes = this.binary(i);
    if (bytes.length >= LONG_STRING) this.charge(bytes.length >> 2);
    return binaryToText(bytes);
  }

  /** `text`, for the name of a `sort` of thing, which a number cannot stand for. */
  nameOf(i: number, sort: string): string {
    return typeof this.at(i) === "string" ? this.text(i) : this.fail(i, `${sort} name`);
  }

  /** The bytes of a string, one to a character. */
  binary(i: number): string {
    const value = this.at(i);
    if (typeof value !== "string") return isTextual(value) ? piece(this.vm, value) : this.fail(i, "string");
    if (value.length >= LONG_STRING) this.vm.longStrings.read(value);
    return value;
  }

  fn(i: number): LuaFunction {
    const value = this.at(i);
    return isFunction(value) ? value : this.fail(i, "function");
  }

  table(i: number): Table {
    const value = this.at(i);
    return value instanceof Table ? value : this.fail(i, "table");
  }

  /** Argument `i` has the wrong type. */
  fail(i: number, expected: string): never {
    const actual = i < this.count ? declaredTypeName(this.vm, this.at(i)) : "no value";
    return this.reject(i, `${expected} expected, got ${actual}`);
  }

  /** Argument `i` is wrong for this reason. */
  reject(i: number, reason: string): never {
    const levels = levelsOf(runningCalls(this.vm), 1);
    const position = levels.length > 0 && calledAs(levels, 0)?.sort === "method" ? i : i + 1;
    if (position === 0) throw new EcsError(`calling '${this.name}' on bad self (${reason})`);
    throw new EcsError(`bad argument #${position} to '${this.name}' (${reason})`);
  }

  /** Counts work against the instruction budget. */
  charge(instructions: number): void {
    this.vm.charge(instructions);
  }

  /** Call before making a string of this many bytes: it checks the limit and counts the work. */
  reserve(length: number): void {
    this.vm.checkLength(length);
    this.charge(length >> 4);
  }
}
