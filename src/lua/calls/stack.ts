// Reads the stack of calls. `vm.calls` has one entry for each call on JavaScript's stack, and an entry may stand for
// several of Lua's: a Frame for those that it returns to, and a Site for those that were compiled into one function.
import { type Instruction, Op } from "../bytecode/instruction.js";
import type { Proto } from "../bytecode/proto.js";
import { Native } from "../functions.js";
import { EVENT_OF_OP } from "../interpreter/metamethods.js";
import type { Vm } from "../vm.js";
import { Continuation, Frame } from "./frame.js";
import { Status, type Thread } from "./thread.js";

const INNER_FRAMES = 10;
const OUTER_FRAMES = 6;

/** Where compiled code stands while it calls out. */
export class Site {
  constructor(
    readonly proto: Proto,
    readonly instruction: Instruction,
    /** The call that this function was inlined at. */
    readonly caller: Site | undefined,
    /** Whether this is a compiled loop of the frame in the entry before, and so stands for that frame. */
    readonly inLoop: boolean,
  ) {}
}

export type Call = Frame | Continuation | Site | Native;

/** A call of a Lua function, at the instruction that it is carrying out. */
export type LuaCall = Frame | Site;

/** One line of a traceback. */
export interface Level {
  readonly call: Call;
  tailCalled: boolean;
}

export function isLuaCall(call: Call | undefined): call is LuaCall {
  return call instanceof Frame || call instanceof Site;
}

export function nativeName(call: Native | Continuation): string {
  return call instanceof Native ? call.name : call.sequel.name;
}

export function placeOfCall({ proto, instruction }: LuaCall): string {
  return proto.placeOf(instruction);
}

/** The calls of the running thread and of those around it. */
export function runningCalls(vm: Vm): Call[] {
  return vm.calls.slice(0, vm.depth);
}

/** The calls of one thread alone. */
export function callsOf(vm: Vm, thread: Thread): readonly Call[] {
  if (thread.status === Status.Dead) return thread.remains?.slice(thread.base) ?? [];
  if (thread.status === Status.New) return [];
  if (thread.status === Status.Suspended) {
    const { innermost } = thread;
    return innermost instanceof Continuation ? [innermost] : [...(innermost ? [innermost] : []), vm.yield];
  }
  let end = vm.depth;
  for (let inner: Thread | undefined = vm.thread; inner && inner !== thread; inner = inner.outer) end = inner.base;
  return vm.calls.slice(thread.base, end);
}

/** The innermost call of a Lua function among the first `depth` entries, or the innermost that is `wanted`. */
export function findLuaCall(
  calls: readonly Call[],
  depth = calls.length,
  wanted?: (proto: Proto) => boolean,
): LuaCall | undefined {
  for (let i = depth - 1; i >= 0; i--) {
    for (let call: Call | undefined = calls[i]; call && !(call instanceof Native); call = call.caller) {
      if (!(call instanceof Continuation) && (wanted === undefined || wanted(call.proto))) return call;
    }
  }
  return undefined;
}

/** The calls as Lua counts them, innermost first. It stops once it has more than `most`. */
export function levelsOf(calls: readonly Call[], most = Infinity): Level[] {
  const levels: Level[] = [];
  let represented = false;
  for (let i = calls.length - 1; i >= 0; i--) {
    for (let call: Call | undefined = calls[i]; call; call = call instanceof Native ? undefined : call.caller) {
      const callee = levels[levels.length - 1];
      const tailCalled = call instanceof Frame && call.tailCalled;
      if (represented) callee.tailCalled ||= tailCalled;
      else if (!isLuaCall(call)) {
        if (nativeName(call) !== "") levels.push({ call, tailCalled });
      } else if (call.instruction.op === Op.TailCall && isLuaCall(callee?.call)) callee.tailCalled = true;
      else levels.push({ call, tailCalled });
      represented = call instanceof Site && call.inLoop;
      if (levels.length > most + 1) return levels;
    }
  }
  return levels;
}

/** How the caller at `levels[index + 1]` named the function at `levels[index]`. */
export function calledAs(levels: readonly Level[], index: number): { sort: string; name: string } | undefined {
  const caller = levels[index + 1]?.call;
  if (levels[index].tailCalled || !isLuaCall(caller)) return undefined;
  const { proto, instruction } = caller;
  if (instruction.op === Op.Call || instruction.op === Op.TailCall) return proto.nameOf(instruction, instruction.a);
  if (instruction.op === Op.Iterate) return { sort: "for iterator", name: "for iterator" };
  const event = EVENT_OF_OP.get(instruction.op);
  return event && { sort: "metamethod", name: `__${event}` };
}

function describeLevel(levels: readonly Level[], index: number): string {
  const { call, tailCalled } = levels[index];
  if (!isLuaCall(call)) return `[engine]: in function '${nativeName(call)}'`;
  const { line, chunk } = call.proto;
  const called = calledAs(levels, index);
  let name = line === 0 ? "main chunk" : `function <${chunk.file}:${line}>`;
  if (called) name = `${called.sort.replace("global", "function")} '${called.name}'`;
  return `${placeOfCall(call)}: in ${name}${tailCalled ? "\n\t(...tail calls...)" : ""}`;
}

/** Leaves out the first `skipped` levels, and the middle of a deep stack. */
export function traceback(vm: Vm, calls: readonly Call[], skipped = 0): string {
  const levels = levelsOf(calls);
  const outermost = levels[levels.length - 1]?.call;
  // The engine loads a definition file through a `require` that no script wrote.
  if (outermost && !isLuaCall(outermost) && nativeName(outermost) === "require") levels.pop();
  if (levels.length === 0) return "";
  const describe = (from: number, to: number): string[] =>
    levels.slice(from, to).map((_, i) => describeLevel(levels, from + i));
  const { length } = levels;
  const hidden = length - skipped - INNER_FRAMES - OUTER_FRAMES;
  const lines =
    hidden > 1
      ? [
          ...describe(skipped, skipped + INNER_FRAMES),
          `... (${hidden} more calls)`,
          ...describe(length - OUTER_FRAMES, length),
        ]
      : describe(skipped, length);
  vm.fuel -= length + 200 * lines.length;
  return ["stack traceback:", ...lines].join("\n\t");
}
