import { getfuncname, luaS_hashlongstr, type Proto, type Table } from "#fengari";
import type { Args } from "../args.js";
import { defineNatives } from "../native.js";
import { tableSet } from "../tables.js";
import { textToBinary } from "../text/bytes.js";
import { decoded, fileOf, frameAt, traceback } from "../threads.js";
import { binary, boolean, integer, isTextual, NIL, tableValue, text, type Value } from "../values.js";
import type { Vm } from "../vm.js";

/** Only what describes code. Nothing here hands out a function, a local or a metatable. */
export function debugLibrary(vm: Vm): Table {
  return defineNatives(vm.newTable(), { getinfo: (args) => getinfo(vm, args), traceback: describeStack });
}

function describeStack(args: Args): Value {
  const first = args.at(0).ttisthread() ? 1 : 0;
  const thread = first === 1 ? args.at(0).value : args.thread;
  if (!args.isNil(first) && !isTextual(args.at(first))) return args.at(first);
  const level = Math.max(args.integer(first + 1, thread === args.thread ? 1 : 0), 0);
  const message = args.isNil(first) ? "" : `${args.binary(first)}\n`;
  const lines = textToBinary(traceback(thread, level) || "stack traceback:");
  args.reserve(message.length + lines.length);
  return binary(message + lines);
}

function getinfo(vm: Vm, args: Args): Value {
  const byFunction = args.at(0).ttisfunction();
  const frame = byFunction ? undefined : frameAt(args.thread, args.integer(0));
  if (!byFunction && !frame) return NIL;
  args.charge(200);
  const fn = frame?.func ?? args.at(0);
  const proto: Proto | undefined = fn.ttisLclosure() ? fn.value.p : undefined;
  const called = frame && getfuncname(args.thread, frame);
  const fields = {
    source: binary(proto ? luaS_hashlongstr(proto.source) : "=[engine]"),
    short_src: text(proto ? fileOf(proto) : "[engine]"),
    what: text(proto ? (proto.linedefined === 0 ? "main" : "Lua") : "C"),
    currentline: integer((frame && proto?.lineinfo[frame.l_savedpc - 1]) ?? -1),
    linedefined: integer(proto?.linedefined ?? -1),
    lastlinedefined: integer(proto?.lastlinedefined ?? -1),
    nparams: integer(proto?.numparams ?? 0),
    nups: integer(proto?.upvalues.length ?? 0),
    isvararg: boolean(Boolean(proto?.is_vararg ?? true)),
    name: called ? text(decoded(called.name)) : NIL,
    namewhat: text(called ? decoded(called.funcname) : ""),
  };
  const info = vm.newTable();
  for (const [name, value] of Object.entries(fields)) tableSet(info, name, value);
  return tableValue(info);
}
