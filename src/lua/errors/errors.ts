// Turns JavaScript exceptions into Lua errors, and both into ScriptErrors.

import { EcsError, messageOf } from "../../core/errors.js";
import type { UNWIND } from "../calls/results.js";
import { type Call, findLuaCall, placeOfCall, runningCalls, traceback } from "../calls/stack.js";
import type { Thread } from "../calls/thread.js";
import { Closure } from "../functions.js";
import { metamethod } from "../interpreter/metamethods.js";
import { Halt } from "../tasks/budget.js";
import { NIL, Table, text, textOf, typeName, type Value } from "../values.js";
import type { Vm } from "../vm.js";
import { HostFailure } from "./host-failure.js";
import { nilHint } from "./nil-hints.js";
import { splitPlace } from "./places.js";
import { LuaError } from "./raising.js";
import { ScriptError } from "./script-error.js";
import { isStackOverflow } from "./stack-overflow.js";

const LONGEST_MESSAGE = 10_000;
const THROW_COST = 500;
const EXCEPTION_COST = 1000;

/** The message, in Lua's terms where the exception is a limit of JavaScript. */
function explain(thrown: unknown): string {
  const message = messageOf(thrown);
  if (isStackOverflow(thrown)) return "stack overflow";
  return message === "Map maximum size exceeded" ? "table overflow: too many entries" : message;
}

function shortened(message: string): string {
  const start = message.slice(0, 20 * LONGEST_MESSAGE);
  // An error that is raised again at each level of a recursion gets the same place each time.
  const plain = start.replace(/^(.{1,500}?:\d+: )\1+/, "$1");
  return plain.length > LONGEST_MESSAGE || start !== message ? `${plain.slice(0, LONGEST_MESSAGE)}...` : plain;
}

export class Errors {
  /** The Lua value of an error that is passing through JavaScript. */
  private readonly values = new WeakMap<ScriptError, Value>();
  /** Exceptions that were located where they were thrown. */
  private readonly located = new WeakMap<object, ScriptError>();
  /** The latest exception that became a Lua string, and that string. */
  private latest: { readonly value: Value; readonly thrown: unknown } | undefined = undefined;
  private describing = false;

  constructor(private readonly vm: Vm) {}

  /** Goes on unwinding with an exception as a Lua error. A halt is thrown on, since no Lua code may catch it. */
  caught(thrown: unknown): typeof UNWIND {
    if (thrown instanceof Halt) throw thrown;
    this.vm.compiler?.faults.blame(thrown);
    this.vm.fuel -= THROW_COST;
    return this.vm.unwinding.fail(thrown instanceof LuaError ? thrown.value : this.toLua(thrown));
  }

  toLua(thrown: unknown): Value {
    const { vm } = this;
    vm.fuel -= EXCEPTION_COST;
    if (!(thrown instanceof ScriptError)) {
      const place = vm.where();
      const value = text(place === undefined ? explain(thrown) : `${place}: ${explain(thrown)}`);
      this.latest = { value, thrown };
      return value;
    }
    const value = this.values.has(thrown) ? (this.values.get(thrown) as Value) : text(thrown.message);
    // A syntax error in a module has no traceback of its own.
    const details = { ...thrown, traceback: thrown.traceback || traceback(vm, runningCalls(vm)) };
    const passed = Object.assign(
      new ScriptError(thrown.message, details),
      "cause" in thrown && { cause: thrown.cause },
    );
    if (typeof value === "string") this.latest = { value, thrown: passed };
    return value;
  }

  /** Locates an exception now, for when it is reported after the stack has gone. */
  pin<Thrown extends object>(thrown: Thrown): Thrown {
    this.located.set(thrown, this.from(thrown));
    return thrown;
  }

  from(thrown: unknown, place?: string): ScriptError {
    if (thrown instanceof ScriptError) return thrown;
    const known = thrown instanceof Error ? this.located.get(thrown) : undefined;
    const message = thrown instanceof LuaError ? this.messageFor(thrown.value) : explain(thrown);
    return known ?? this.locate(message, runningCalls(this.vm), place);
  }

  /** The error that ended a thread. */
  raisedOn(thread: Thread, value: Value): ScriptError {
    const thrown = this.latest?.value === value ? this.latest.thrown : undefined;
    this.latest = undefined;
    const error = thrown instanceof ScriptError ? thrown : this.describeRaised(value, thread);
    if (thrown instanceof HostFailure) error.cause = thrown.thrown;
    else if (thrown !== undefined && !(thrown instanceof EcsError)) error.cause = thrown;
    this.values.set(error, value);
    return error;
  }

  private describeRaised(value: Value, { fn, remains = [] }: Thread): ScriptError {
    if (typeof value === "string") this.vm.fuel -= value.length;
    const message = this.messageFor(value);
    const fallback = findLuaCall(remains) === undefined && fn instanceof Closure ? this.vm.placeOf(fn) : undefined;
    return this.locate(message + nilHint(this.vm, message, remains[remains.length - 1]), remains, fallback);
  }

  private messageFor(value: Value): string {
    const { vm } = this;
    if (typeof value === "string") return textOf(value);
    if (value === NIL) return "error raised with no message (nil)";
    const plain = `error raised with a ${typeName(value)} value`;
    if (value instanceof Table && metamethod(vm, value, vm.events.tostring) === NIL) {
      const message = value.get("message");
      return typeof message === "string" ? textOf(message) : plain;
    }
    // A __tostring may raise its own object.
    if (this.describing) return plain;
    this.describing = true;
    const described = vm.describe(value);
    this.describing = false;
    return described;
  }

  private locate(full: string, calls: readonly Call[], place?: string): ScriptError {
    const { sources } = this.vm;
    let message = shortened(full);
    let position = sources.positionAtStartOf(message);
    if (position === undefined) {
      const call = findLuaCall(calls, calls.length, (proto) => sources.of(proto) !== undefined);
      const prefix = place ?? (call && placeOfCall(call));
      if (prefix !== undefined) message = `${prefix}: ${message}`;
      const { file, line } = splitPlace(prefix ?? "");
      position = line === undefined ? undefined : { file, line };
    }
    const sourceLine = position && sources.lineAt(position, calls);
    return new ScriptError(message, { file: place, ...position, sourceLine, traceback: traceback(this.vm, calls) });
  }
}
