import type { Mortal } from "../core/entities/record.js";
import { EcsError } from "../core/errors.js";
import type { Link, Signal } from "../core/signals/signal.js";
import type { Args, Results } from "../lua/args.js";
import type { LuaFunction } from "../lua/functions.js";
import type { RunOptions } from "../lua/tasks/task.js";
import type { Value } from "../lua/values.js";
import type { Bridge } from "./bridge.js";
import { startingSystem } from "./compat.js";
import { EntityHandle, liveRecord } from "./entity.js";
import type { Kind } from "./objects/kind.js";
import { apiObject, targetOf } from "./objects/members.js";
import { MOST_OVERRUNS, reportGivingUp } from "./overruns.js";
import { secondsArgument, wakeAfter } from "./time.js";
import { argumentValue } from "./values/convert.js";
import { LuaValue } from "./values/lua-value.js";

interface OwnedSignal {
  readonly signal: Signal;
  /** The entity or component with which it ends. */
  readonly owner: Mortal | undefined;
}

export function signalValue<Args extends unknown[]>(bridge: Bridge, typed: Signal<Args>, owner?: Mortal): Value {
  const signal = typed as unknown as Signal;
  signal.binding ??= apiObject(bridge, SIGNAL, { signal, owner });
  return signal.binding as Value;
}

export function signalOf(value: Value): Signal | undefined {
  return targetOf(SIGNAL, value)?.signal;
}

/** A signal's arguments as Lua values, after those already in `values`. */
export function luaArguments(bridge: Bridge, signal: Signal, args: readonly unknown[], values: Value[] = []): Value[] {
  const { params } = signal.options;
  for (let i = 0; i < args.length; i++) values.push(argumentValue(bridge, args[i], params?.[i]));
  return values;
}

function connect(bridge: Bridge, { signal, owner }: OwnedSignal, fn: LuaFunction, once: boolean): Value {
  const scope = bridge.ownership.ownerOfNew(owner !== undefined);
  const system = startingSystem(bridge);
  // A reload connects a `once` again, so what that starts is the file's too.
  const options: RunOptions = { label: signal.name, scope: once ? scope : undefined, system };
  let overruns = 0;
  const link = signal.listen(
    (args) => {
      if (bridge.vm.run(fn, luaArguments(bridge, signal, args), options) !== "overrun" || ++overruns < MOST_OVERRUNS)
        return;
      link.disconnect();
      reportGivingUp(bridge, fn, `this handler of ${signal.name} was disconnected`);
    },
    fn,
    once,
  );
  const untrack = owner && bridge.loadChanges?.track(system);
  link.onEnd = untrack;
  if (scope) {
    const owned = { cancel: () => link.disconnect() };
    scope.owned.add(owned);
    link.onEnd = () => {
      scope.owned.delete(owned);
      untrack?.();
    };
  }
  return apiObject(bridge, CONNECTION, link);
}

function emit(bridge: Bridge, signal: Signal, args: Args): undefined {
  const tap = signal.options.owner?.tap;
  if (!signal.active && !tap) return;
  const given: unknown[] = [];
  for (let i = 1; i < args.count; i++) {
    const handle = signal.options.params?.[i - 1]?.endsWith(":entity") && args.at(i);
    given.push(
      handle instanceof EntityHandle ? liveRecord(handle, "called 'emit'").entity : new LuaValue(bridge, args.at(i)),
    );
  }
  tap?.(signal.name, given);
  if (!signal.active) return;
  const { ownership } = bridge;
  if (ownership.trial?.signals.has(signal) === false) ownership.forGood(() => signal.dispatch(given));
  else signal.dispatch(given);
}

function wait(bridge: Bridge, signal: Signal, args: Args): Results {
  const timeout = args.isNil(1) ? undefined : secondsArgument(args, 1);
  return bridge.vm.suspend(args, (task) => {
    const stopTimer = timeout === undefined ? undefined : wakeAfter(bridge, task, timeout, []);
    const link = signal.listen((given) => task.resume(luaArguments(bridge, signal, given)), undefined, false);
    link.onEnd = () => task.cancel();
    return () => {
      link.onEnd = undefined;
      link.disconnect();
      stopTimer?.();
    };
  });
}

export const SIGNAL: Kind<OwnedSignal> = {
  name: "signal",
  variable: "sig",
  describe: ({ signal, owner }) =>
    owner ? `${signal.name} of ${owner.describe()}${owner.death ? " (destroyed)" : ""}` : signal.name,
  checkAlive({ signal, owner }, verb, member) {
    if (owner?.death)
      throw new EcsError(owner.obituary(`${verb} '${member}'`, `${signal.name} of ${owner.describe()}`));
  },
  methods: {
    connect: (self, args, bridge) => connect(bridge, self, args.fn(1), false),
    once: (self, args, bridge) => connect(bridge, self, args.fn(1), true),
    disconnect({ signal }, args, { ownership }) {
      const given = targetOf(CONNECTION, args.at(1));
      const links = given ? [given] : signal.linksOf(args.fn(1));
      for (const link of links) ownership.forGood(() => link.disconnect());
      return given ? undefined : links.length > 0;
    },
    emit: (self, args, bridge) => emit(bridge, self.signal, args),
    wait: (self, args, bridge) => wait(bridge, self.signal, args),
    isValid: (self) => self.owner?.death === undefined,
  },
};

export const CONNECTION: Kind<Link> = {
  name: "connection",
  variable: "connection",
  properties: { connected: { get: (self) => self.connected } },
  methods: { disconnect: (self, _, { ownership }) => ownership.forGood(() => self.disconnect()) },
};

/** It is named for the line that made it, so that an error can tell it from others. */
export function newSignal(bridge: Bridge, args: Args): Value {
  const name = args.isNil(0) ? `the signal made at ${bridge.vm.where()}` : args.text(0);
  const signal = bridge.world.signal(name);
  bridge.ownership.trial?.signals.add(signal);
  return signalValue(bridge, signal);
}
