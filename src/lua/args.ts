import {
  type CallInfo,
  getfuncname,
  type lua_State,
  luaT_objtypename,
  type Table,
  tointeger,
  tonumber,
} from "#fengari";
import { EcsError } from "../core/errors.js";
import { binaryToText, bytesToBinary } from "./text/bytes.js";
import { binaryOf, copy, isTextual, NIL, textOf, type Value } from "./values.js";

export type Results = Value | Value[] | undefined;

/** The arguments of one call of a native, counted from 0. As everywhere in Lua, numbers and numerals convert. */
export class Args {
  readonly count: number;
  private readonly first: number;
  private readonly frame: CallInfo;

  constructor(
    readonly thread: lua_State,
    readonly name: string,
    skipped = 0,
  ) {
    this.frame = thread.ci;
    this.first = thread.ci.funcOff + 1 + skipped;
    this.count = thread.top - this.first;
  }

  /** The stack slot itself, good until the native returns. */
  at(i: number): Value {
    return i < this.count ? this.thread.stack[this.first + i] : NIL;
  }

  /** Copies of the arguments from `from` on. */
  rest(from: number): Value[] {
    const values: Value[] = [];
    for (let i = from; i < this.count; i++) values.push(copy(this.at(i)));
    return values;
  }

  isNil(i: number): boolean {
    return this.at(i).ttisnil();
  }

  /** Any value, nil too, as long as one was given. */
  any(i: number): Value {
    return i < this.count ? this.at(i) : this.reject(i, "value expected");
  }

  number(i: number): number {
    const n = tonumber(this.at(i));
    return n === false ? this.fail(i, "number") : n;
  }

  integer(i: number, fallback?: number): number {
    const n = tointeger(this.at(i));
    if (n !== false) return n;
    if (fallback !== undefined && this.isNil(i)) return fallback;
    const large = Number.isInteger(this.number(i));
    return this.reject(i, `number has no integer representation${large ? ": integers have 32 bits" : ""}`);
  }

  text(i: number): string {
    const value = this.at(i);
    if (value.ttisstring() && value.value.text === null) this.thread.l_G.fuel -= value.value.tsslen() >> 2;
    return isTextual(value) ? textOf(value) : this.fail(i, "string");
  }

  /** `text`, for the name of a `sort` of thing, which a number cannot stand for. */
  nameOf(i: number, sort: string): string {
    return this.at(i).ttisstring() ? this.text(i) : this.fail(i, `${sort} name`);
  }

  /** The bytes of a string, one to a character. */
  binary(i: number): string {
    return isTextual(this.at(i)) ? binaryOf(this.at(i)) : this.fail(i, "string");
  }

  /** A copy. */
  fn(i: number): Value {
    return this.at(i).ttisfunction() ? copy(this.at(i)) : this.fail(i, "function");
  }

  table(i: number): Table {
    return this.at(i).ttistable() ? this.at(i).value : this.fail(i, "table");
  }

  /** Argument `i` has the wrong type. */
  fail(i: number, expected: string): never {
    const actual = i < this.count ? binaryToText(bytesToBinary(luaT_objtypename(this.thread, this.at(i)))) : "no value";
    return this.reject(i, `${expected} expected, got ${actual}`);
  }

  /** Argument `i` is wrong for this reason. */
  reject(i: number, reason: string): never {
    const called = getfuncname(this.thread, this.frame);
    const position = called && bytesToBinary(called.funcname) === "method" ? i : i + 1;
    if (position === 0) throw new EcsError(`calling '${this.name}' on bad self (${reason})`);
    throw new EcsError(`bad argument #${position} to '${this.name}' (${reason})`);
  }

  /** Counts work against the instruction budget. */
  charge(instructions: number): void {
    this.thread.l_G.spend(instructions);
  }

  /** Call before making a string of this many bytes: it checks the limit and counts the work. */
  reserve(length: number): void {
    this.thread.l_G.checkLength(length);
    this.charge(length >> 4);
  }
}
