import type { Args } from "../args.js";
import { calledAs, callsOf, isLuaCall, levelsOf, runningCalls, traceback } from "../calls/stack.js";
import { Thread } from "../calls/thread.js";
import { Closure } from "../functions.js";
import { defineNatives } from "../native.js";
import { isFunction, isTextual, NIL, type Table, text, type Value } from "../values.js";
import type { Vm } from "../vm.js";
import { getmetatable } from "./base.js";

/**
 * Nothing here hands out a function or a local, and there is never a hook. `getmetatable` is the ordinary one, since
 * `__metatable` is what keeps the metatables of the engine's objects out of a script's reach.
 */
export function debugLibrary(vm: Vm): Table {
  return defineNatives(vm.newTable(), {
    getinfo,
    traceback: describeStack,
    gethook: () => [NIL, "", 0],
    sethook,
    getmetatable,
  });
}

/** Setting a hook is no error, since libraries do so wherever they find this function. */
function sethook(args: Args): undefined {
  const [, first] = threadFirst(args);
  if (args.isNil(first)) return;
  args.fn(first);
  args.vm.warnOnce(
    "debug.sethook never calls its hook; use --max-instructions to end long loops, or --profile to time them",
  );
}

/** The thread that may come first, and where the other arguments start. */
function threadFirst(args: Args): [thread: Thread, first: number] {
  const given = args.at(0);
  return given instanceof Thread ? [given, 1] : [args.vm.thread, 0];
}

function describeStack(args: Args): Value {
  const { vm } = args;
  const [thread, first] = threadFirst(args);
  if (!args.isNil(first) && !isTextual(args.at(first))) return args.at(first);
  const running = thread === vm.thread;
  const level = Math.max(args.integer(first + 1, running ? 1 : 0), 0);
  const message = args.isNil(first) ? "" : `${args.binary(first)}\n`;
  const lines = text(traceback(vm, running ? runningCalls(vm) : callsOf(vm, thread), level) || "stack traceback:");
  args.reserve(message.length + lines.length);
  return message + lines;
}

function getinfo(args: Args): Value {
  const { vm } = args;
  const [thread, first] = threadFirst(args);
  const subject = args.at(first);
  const level = isFunction(subject) ? undefined : args.integer(first);
  const levels = level === undefined ? [] : levelsOf(callsOf(vm, thread), level + 1);
  args.charge(200 + levels.length);
  if (level !== undefined && levels[level] === undefined) return NIL;
  const call = level === undefined ? undefined : levels[level].call;
  const proto = isLuaCall(call) ? call.proto : subject instanceof Closure ? subject.proto : undefined;
  const called = level === undefined ? undefined : calledAs(levels, level);
  const fields: Record<string, Value> = {
    source: proto?.chunk.name ?? "=[engine]",
    short_src: text(proto?.chunk.file ?? "[engine]"),
    what: proto ? (proto.line === 0 ? "main" : "Lua") : "C",
    currentline: isLuaCall(call) ? call.proto.lineOf(call.instruction) : -1,
    linedefined: proto?.line ?? -1,
    lastlinedefined: proto?.parsed.lastlinedefined ?? -1,
    nparams: proto?.parameters ?? 0,
    nups: proto?.parsed.upvalues.length ?? 0,
    isvararg: proto?.isVararg ?? true,
    name: called ? text(called.name) : NIL,
    namewhat: called?.sort ?? "",
  };
  const info = vm.newTable();
  for (const [name, value] of Object.entries(fields)) info.set(name, value);
  return info;
}
