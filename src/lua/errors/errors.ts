// Turns JavaScript exceptions into Lua errors, and both into ScriptErrors.
import type { lua_State } from "#fengari";
import { messageOf } from "../../core/errors.js";
import { tableGet } from "../tables.js";
import { metafield } from "../text/tostring.js";
import { findLuaFrame, placeIn, placeOfFrame, traceback } from "../threads.js";
import { copy, text, textOf, typeName, type Value } from "../values.js";
import type { Vm } from "../vm.js";
import { nilHint } from "./nil-hints.js";
import { splitPlace } from "./places.js";
import { ScriptError } from "./script-error.js";

const LONGEST_MESSAGE = 10_000;
const EXCEPTION_COST = 1000;

/** The message, in Lua's terms where the exception is a limit of JavaScript. */
function explain(thrown: unknown): string {
  const message = messageOf(thrown);
  if (/^(Maximum call stack size exceeded|too much recursion)/.test(message)) return "stack overflow";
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
  /** Errors that were located where they were thrown, by the exception or by the Lua string they became. */
  private readonly located = new WeakMap<object, ScriptError>();
  private describing = false;

  constructor(private readonly vm: Vm) {}

  toLua(thrown: unknown): Value {
    this.vm.state.l_G.fuel -= EXCEPTION_COST;
    if (!(thrown instanceof ScriptError)) {
      const place = this.vm.where();
      return text(place === undefined ? explain(thrown) : `${place}: ${explain(thrown)}`);
    }
    const value = this.values.get(thrown) ?? text(thrown.message);
    if (!value.ttisstring()) return value;
    // A syntax error in a module has no traceback of its own.
    const details = { ...thrown, traceback: thrown.traceback || traceback(this.vm.runner.thread) };
    this.located.set(value.value, new ScriptError(thrown.message, details));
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
    return known ?? this.locate(explain(thrown), this.vm.runner.thread, place);
  }

  /** The error that ended a thread, which was running `fn`. */
  raisedOn(thread: lua_State, fn: Value): ScriptError {
    const value = copy(thread.stack[thread.top - 1]);
    const known = value.ttisstring() ? this.located.get(value.value) : undefined;
    this.located.delete(value.value);
    const error = known ?? this.describeRaised(value, thread, fn);
    this.values.set(error, value);
    return error;
  }

  private describeRaised(value: Value, thread: lua_State, fn: Value): ScriptError {
    if (value.ttisstring()) thread.l_G.fuel -= value.value.tsslen();
    const message = this.messageFor(value);
    const fallback = placeIn(thread) === undefined && fn.ttisLclosure() ? this.vm.placeOf(fn) : undefined;
    return this.locate(message + nilHint(message, thread, this.vm.globals), thread, fallback);
  }

  private messageFor(value: Value): string {
    if (value.ttisstring()) return textOf(value);
    if (value.ttisnil()) return "error raised with no message (nil)";
    const plain = `error raised with a ${typeName(value)} value`;
    if (value.ttistable() && metafield(this.vm.state, value, "__tostring").ttisnil()) {
      const message = tableGet(value.value, "message");
      return message.ttisstring() ? textOf(message) : plain;
    }
    // A __tostring may raise its own object.
    if (this.describing) return plain;
    this.describing = true;
    const described = this.vm.describe(value);
    this.describing = false;
    return described;
  }

  private locate(full: string, thread: lua_State | null, place?: string): ScriptError {
    const { sources } = this.vm;
    let message = shortened(full);
    let position = sources.positionAtStartOf(message);
    if (position === undefined) {
      const frame = findLuaFrame(thread, (proto) => sources.of(proto) !== undefined);
      const prefix = place ?? (frame && placeOfFrame(frame));
      if (prefix !== undefined) message = `${prefix}: ${message}`;
      const { file, line } = splitPlace(prefix ?? "");
      position = line === undefined ? undefined : { file, line };
    }
    const sourceLine = position && sources.lineAt(position, thread);
    return new ScriptError(message, { file: place, ...position, sourceLine, traceback: traceback(thread) });
  }
}
