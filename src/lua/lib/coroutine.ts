// A wait inside a coroutine passes up through `resume` to the task, and comes back down when the task is resumed.
import {
  LUA_OK,
  LUA_TTHREAD,
  LUA_YIELD,
  lua_checkstack,
  lua_gettop,
  type lua_State,
  lua_suspend,
  luaE_newthread,
  pushobj2s,
  type Table,
  TValue,
} from "#fengari";
import { EcsError } from "../../core/errors.js";
import { Args } from "../args.js";
import { defineNatives, defineRawNatives, popAll, pushAll, rawNative } from "../native.js";
import { Role } from "../threads.js";
import { boolean, FALSE, TRUE, text, type Value } from "../values.js";
import type { Vm } from "../vm.js";
import { raise } from "./base.js";

const CREATE_COST = 40;
const RESUME_COST = 15;

/** Hands the outcome of a resume to its caller. */
type Deliver = (L: lua_State, ok: boolean, values: Value[]) => number;

const asResults: Deliver = (L, ok, values) => pushAll(L, [ok ? TRUE : FALSE]) + pushAll(L, values);
const asCall: Deliver = (L, ok, values) => (ok ? pushAll(L, values) : raise(L, values[0], 1));

function statusOf(thread: lua_State, running: lua_State): string {
  if (thread === running) return "running";
  if (thread.status === LUA_YIELD) return thread.role === Role.coroutine ? "suspended" : "normal";
  if (thread.status !== LUA_OK) return "dead";
  if (thread.ci !== thread.base_ci) return "normal";
  return lua_gettop(thread) > 0 ? "suspended" : "dead";
}

function refusal(thread: lua_State, running: lua_State): string | undefined {
  const status = statusOf(thread, running);
  if (status === "suspended") return undefined;
  if (status === "dead") return "cannot resume dead coroutine";
  if (thread.role === Role.waiting) return "cannot resume a coroutine that is in a wait; it goes on by itself";
  return "cannot resume non-suspended coroutine";
}

function create(args: Args): lua_State {
  const thread = luaE_newthread(args.thread.l_G);
  args.charge(CREATE_COST);
  pushobj2s(thread, args.fn(0));
  return thread;
}

function threadAt(args: Args): lua_State {
  return args.at(0).ttisthread() ? args.at(0).value : args.reject(0, "thread expected");
}

export function coroutineLibrary(vm: Vm): Table {
  const { runner } = vm;

  /** Moves the top `count` values to the coroutine and runs it. */
  const transfer = (L: lua_State, thread: lua_State, count: number, deliver: Deliver): number => {
    if (!lua_checkstack(thread, count)) return deliver(L, false, [text("too many arguments to resume")]);
    L.l_G.fuel -= RESUME_COST;
    for (const value of popAll(L, count)) pushobj2s(thread, value);
    thread.role = Role.coroutine;
    const status = runner.resume(thread, count);
    if (status === LUA_YIELD && runner.fiber?.waitingThread !== undefined) {
      thread.role = Role.waiting;
      return lua_suspend(L, 0, L.top, (_, __, top) => transfer(L, thread, L.top - top, deliver));
    }
    thread.outer = null;
    const ok = status <= LUA_YIELD;
    return deliver(L, ok, popAll(thread, ok ? lua_gettop(thread) : 1));
  };

  const resume = (L: lua_State, thread: lua_State, count: number, deliver: Deliver): number => {
    const reason = refusal(thread, L);
    return reason === undefined ? transfer(L, thread, count, deliver) : deliver(L, false, [text(reason)]);
  };

  const library = defineNatives(vm.newTable(), {
    create: (args) => new TValue(LUA_TTHREAD, create(args)),
    isyieldable: ({ thread }) => boolean(thread.role === Role.coroutine && thread.nny === 0),
    running: ({ thread }) => {
      if (thread.role === Role.task) thread.role = Role.knownTask;
      return [new TValue(LUA_TTHREAD, thread), boolean(thread.role === Role.knownTask)];
    },
    status: (args) => vm.text(statusOf(threadAt(args), args.thread)),
    wrap: (args) => {
      const thread = create(args);
      return rawNative("coroutine", (L) => resume(L, thread, lua_gettop(L), asCall));
    },
  });
  return defineRawNatives(library, {
    resume: (L) => resume(L, threadAt(new Args(L, "resume")), lua_gettop(L) - 1, asResults),
    yield: (L) => {
      if (L.role !== Role.coroutine)
        throw new EcsError("attempt to yield from outside a coroutine; to pause a script or a task, use wait()");
      return lua_suspend(L, lua_gettop(L), null, null);
    },
  });
}
