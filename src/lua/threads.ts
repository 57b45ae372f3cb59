// Reads the call stack. It runs from a thread's innermost frame outward, then on through the threads that resumed it.
import { type CallInfo, CIST_LUA, CIST_TAIL, getfuncname, type lua_State, luaO_chunkid, type Proto } from "#fengari";
import { binaryToText, bytesToBinary } from "./text/bytes.js";

export const Role = Object.freeze({
  /** Made by coroutine.create or coroutine.wrap. */
  coroutine: 0,
  /** A coroutine that is parked along with the task that resumed it. */
  waiting: 1,
  /** A task's own thread. */
  task: 2,
  /** A task's own thread that a script has seen, so that it may never be used for another. */
  knownTask: 3,
});

const LONGEST_CHUNK_NAME = 59;
const INNER_FRAMES = 10;
const OUTER_FRAMES = 6;

export function decoded(bytes: Uint8Array): string {
  return binaryToText(bytesToBinary(bytes));
}

export function protoOf(frame: CallInfo): Proto | undefined {
  return frame.callstatus & CIST_LUA ? frame.func.value.p : undefined;
}

export function fileOf(proto: Proto): string {
  return decoded(luaO_chunkid(proto.source.getstr(), LONGEST_CHUNK_NAME));
}

/** "file:line" of the instruction that a Lua frame is at. */
export function placeOfFrame(frame: CallInfo): string {
  const proto: Proto = frame.func.value.p;
  const pc = Math.max(frame.l_savedpc - 1, 0);
  proto.places ??= new Array(proto.code.length);
  proto.places[pc] ??= `${fileOf(proto)}:${proto.lineinfo[pc]}`;
  return proto.places[pc];
}

/** The innermost Lua frame, or the innermost that is `wanted`. */
export function findLuaFrame(thread: lua_State | null, wanted?: (proto: Proto) => boolean): CallInfo | undefined {
  for (let L = thread; L !== null; L = L.outer)
    for (let frame = L.ci; frame.previous !== null; frame = frame.previous)
      if (frame.callstatus & CIST_LUA && (wanted === undefined || wanted(frame.func.value.p))) return frame;
  return undefined;
}

export function placeIn(thread: lua_State | null): string | undefined {
  const frame = findLuaFrame(thread);
  return frame && placeOfFrame(frame);
}

/** The frame `level` calls out from the innermost of this thread. */
export function frameAt(thread: lua_State, level: number): CallInfo | undefined {
  let frame = thread.ci;
  for (let i = 0; i < level && frame.previous !== null; i++) frame = frame.previous;
  thread.l_G.fuel -= Math.max(Math.min(level, thread.top), 0);
  return level < 0 || frame.previous === null ? undefined : frame;
}

function describeFrame(thread: lua_State, frame: CallInfo): string {
  const proto = protoOf(frame);
  if (!proto) return `[engine]: in function '${frame.func.value.luaName ?? "?"}'`;
  const called = getfuncname(thread, frame);
  let name = proto.linedefined === 0 ? "main chunk" : `function <${fileOf(proto)}:${proto.linedefined}>`;
  if (called) name = `${decoded(called.funcname).replace("global", "function")} '${decoded(called.name)}'`;
  return `${placeOfFrame(frame)}: in ${name}${frame.callstatus & CIST_TAIL ? "\n\t(...tail calls...)" : ""}`;
}

/** Leaves out the first `skipped` frames, and the middle of a deep stack. */
export function traceback(thread: lua_State | null, skipped = 0): string {
  const all: CallInfo[] = [];
  for (let L = thread; L !== null; L = L.outer)
    for (let frame = L.ci; frame.previous !== null; frame = frame.previous) all.push(frame);
  // The engine loads a definition file through a `require` that no script wrote.
  if (all.at(-1)?.func.value.luaName === "require") all.pop();
  if (thread === null || all.length === 0) return "";
  const frames = all.slice(skipped);
  const describe = (some: CallInfo[]): string[] => some.map((frame) => describeFrame(thread, frame));
  const hidden = frames.length - INNER_FRAMES - OUTER_FRAMES;
  const lines =
    hidden > 1
      ? [
          ...describe(frames.slice(0, INNER_FRAMES)),
          `... (${hidden} more calls)`,
          ...describe(frames.slice(-OUTER_FRAMES)),
        ]
      : describe(frames);
  thread.l_G.fuel -= all.length + 200 * lines.length;
  return ["stack traceback:", ...lines].join("\n\t");
}
