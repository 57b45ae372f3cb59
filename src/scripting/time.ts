import type { EntityRecord } from "../core/entities/record.js";
import type { Link } from "../core/signals/signal.js";
import { Timer, wholeTicks } from "../core/timers.js";
import type { Args, Results } from "../lua/args.js";
import { codeOf, type LuaFunction } from "../lua/functions.js";
import type { Outcome, Task } from "../lua/tasks/task.js";
import { float, isNumber, type Value } from "../lua/values.js";
import type { Bridge } from "./bridge.js";
import { startingSystem } from "./compat.js";
import type { Kind } from "./objects/kind.js";
import { apiObject } from "./objects/members.js";
import { MOST_OVERRUNS, reportGivingUp } from "./overruns.js";
import type { Owned, Scope } from "./ownership.js";
import { isPromise } from "./values/host-objects.js";

/** A task or a timer: a function, the runs of it that have not ended, and when it is next due. */
class Job implements Owned {
  private timer: Timer | undefined = undefined;
  private tasks: Set<Task> | undefined = undefined;
  private readonly tie: Link | undefined;
  private readonly scope: Scope | undefined;
  private readonly system: string | undefined;
  private readonly untrack: (() => void) | undefined;
  private overruns = 0;
  active = true;

  constructor(
    private readonly bridge: Bridge,
    private readonly label: string,
    private readonly fn: LuaFunction,
    private readonly args: Value[],
    entity: EntityRecord | undefined,
  ) {
    this.tie = entity?.tie(() => this.cancel());
    this.scope = bridge.ownership.ownerOfNew(entity !== undefined);
    this.scope?.owned.add(this);
    this.system = startingSystem(bridge);
    this.untrack = entity && bridge.loadChanges?.track(this.system);
  }

  schedule(seconds: number, repeats: boolean): this {
    const { timers, tickRate } = this.bridge.world;
    // Nothing fires twice in a tick, so a shorter interval is the same as one tick.
    const ticks = Math.max(seconds * tickRate, 1);
    const fire = (): void => {
      if (repeats) timers.repeat(timer, ticks);
      this.run();
    };
    const timer = new Timer(fire, codeOf(this.fn), () => this.cancel());
    this.timer = timer;
    try {
      timers.start(timer, ticks);
    } catch (error) {
      this.cancel();
      throw error;
    }
    return this;
  }

  run(): this {
    const onEnd = (outcome: Outcome): void => {
      this.tasks?.delete(task);
      if (outcome === "overrun" && ++this.overruns === MOST_OVERRUNS) {
        this.cancel();
        reportGivingUp(this.bridge, this.fn, "this timer was cancelled");
      }
      if (!this.tasks?.size && (this.timer?.index ?? -1) < 0) this.cancel();
    };
    const { label, scope, system } = this;
    const task = this.bridge.vm.createTask(this.fn, this.args, { label, scope, system, onEnd });
    this.tasks ??= new Set();
    this.tasks.add(task);
    task.start();
    return this;
  }

  cancel(): void {
    if (!this.active) return;
    this.active = false;
    if (this.timer) this.bridge.world.timers.cancel(this.timer);
    for (const task of this.tasks ?? []) task.cancel();
    this.tie?.disconnect();
    this.scope?.owned.delete(this);
    this.untrack?.();
  }
}

export const TASK: Kind<Owned & { readonly active: boolean }> = {
  name: "task",
  variable: "task",
  properties: { active: { get: (self) => self.active } },
  methods: { cancel: (self, _, { ownership }) => ownership.forGood(() => self.cancel()) },
};

export function secondsArgument(args: Args, index: number): number {
  if (!isNumber(args.at(index))) args.fail(index, "number of seconds");
  const seconds = args.number(index);
  if (!(seconds >= 0)) args.reject(index, `seconds must be 0 or more, got ${seconds}`);
  return seconds;
}

/** Resumes `task` with `values` later. Returns what stops that. */
export function wakeAfter(bridge: Bridge, task: Task, seconds: number, values: Value[]): () => void {
  const { timers, tickRate } = bridge.world;
  const timer = new Timer(
    () => task.resume(values),
    task,
    () => task.cancel(),
  );
  timers.start(timer, seconds * tickRate);
  return () => timers.cancel(timer);
}

// As methods of an entity, these have it as their first argument.

export function startTask(bridge: Bridge, args: Args, entity?: EntityRecord): Value {
  const first = entity ? 1 : 0;
  return apiObject(bridge, TASK, new Job(bridge, "task", args.fn(first), args.rest(first + 1), entity).run());
}

function startTimer(bridge: Bridge, args: Args, entity: EntityRecord | undefined, repeats: boolean): Value {
  const first = entity ? 1 : 0;
  const seconds = secondsArgument(args, first);
  const job = new Job(bridge, args.name, args.fn(first + 1), args.rest(first + 2), entity);
  return apiObject(bridge, TASK, job.schedule(seconds, repeats));
}

export function startAfter(bridge: Bridge, args: Args, entity?: EntityRecord): Value {
  return startTimer(bridge, args, entity, false);
}

export function startEvery(bridge: Bridge, args: Args, entity?: EntityRecord): Value {
  return startTimer(bridge, args, entity, true);
}

/** Returns the game time that it took, which is rounded up to whole ticks. */
export function wait(bridge: Bridge, args: Args): Results {
  const promise = bridge.hostObjects.unwrap(args.at(0));
  if (isPromise(promise)) return bridge.hostObjects.waitFor(promise, args);
  const seconds = args.isNil(0) ? 0 : secondsArgument(args, 0);
  const waited = wholeTicks(seconds * bridge.world.tickRate) / bridge.world.tickRate;
  return bridge.vm.suspend(args, (task) => wakeAfter(bridge, task, seconds, [float(waited)]));
}
