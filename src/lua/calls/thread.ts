import type { LuaFunction } from "../functions.js";
import type { Suspended } from "./frame.js";
import type { Call } from "./stack.js";

export enum Role {
  /** Made by coroutine.create or coroutine.wrap. */
  Coroutine,
  /** A coroutine that is parked along with the task that resumed it. */
  Waiting,
  /** A task's own thread. */
  Task,
  /** A task's own thread that a script has seen, so that it may never be used for another. */
  KnownTask,
}

export enum Status {
  New,
  /** It runs, or has resumed the one that does. */
  Active,
  Suspended,
  Dead,
}

export class Thread {
  status = Status.New;
  /** While it is suspended, the innermost of its calls. */
  innermost: Suspended | undefined = undefined;
  /** While it is active, where its calls start in `vm.calls`. */
  base = 0;
  /** The thread that resumed it, while it runs or waits. */
  outer: Thread | undefined = undefined;
  /** How many natives in it are calling Lua and need the answer at once. */
  barriers = 0;
  /** After an error, the calls that were in progress, with those of the threads around it. */
  remains: readonly Call[] | undefined = undefined;

  constructor(
    public fn: LuaFunction,
    public role: Role,
  ) {}
}
