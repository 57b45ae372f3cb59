// A blueprint's handler is connected as a relay that asks the entity's origin what to run. A reload then
// swaps handlers by swapping origins, and each keeps its place among the signal's connections.
import type { Entity } from "../../core/entities/entity-table.js";
import type { Signal } from "../../core/signals/signal.js";
import { hostValue } from "../../core/values/data.js";
import type { World } from "../../core/world.js";
import { type Handler, ScriptHandler } from "../types.js";
import type { BlueprintOrigin } from "./origin.js";

/** By component, then by signal. `false` stands where an inherited one was dropped. */
export type Handlers = ReadonlyMap<string, ReadonlyMap<string, Handler | false>>;

/** Stands for a component's name in `Handlers`, for the entity's own signal. */
export const ENTITY_ITSELF = "";

/** For `onSpawn` and `onStart`, of which each blueprint in a lineage may have one. */
export const NO_HOOKS: readonly Handler[] = Object.freeze([]);

const RELAY = Symbol("blueprint handler");

export function withHandler(
  handlers: Handlers | undefined,
  component: string,
  signal: string,
  handler: Handler | false,
): Handlers {
  return new Map(handlers).set(component, new Map(handlers?.get(component)).set(signal, handler));
}

export function without(handlers: Handlers | undefined, component: string): Handlers | undefined {
  return handlers?.has(component) ? new Map([...handlers].filter(([name]) => name !== component)) : handlers;
}

export function listHandlers(handlers: Handlers | undefined): [component: string, signal: string, Handler | false][] {
  return [...(handlers ?? [])].flatMap(([component, signals]) =>
    Array.from(signals, ([signal, handler]): [string, string, Handler | false] => [component, signal, handler]),
  );
}

export function callHandler(
  world: World,
  handler: Handler,
  entity: Entity,
  args: readonly unknown[],
  signal?: Signal,
): void {
  try {
    if (handler instanceof ScriptHandler) handler.invoke(entity, args, signal);
    else handler(entity, ...(args.map(hostValue) as never[]));
  } catch (error) {
    world.report(error);
  }
}

export function originAt(world: World, slot: number): BlueprintOrigin | undefined {
  return world.roster.originAt(slot) as BlueprintOrigin | undefined;
}

/** Connects or disconnects the relay of one signal, if the entity has that signal. */
export function setRelay(world: World, slot: number, component: string, name: string, on: boolean): void {
  const store = world.stores.find(component);
  let signal: Signal;
  if (component === ENTITY_ITSELF) signal = world.roster.record(slot)[name === "sig_timer" ? "timer" : "destroyed"];
  else if (!store?.has(slot)) return;
  else if (on && store.type.signals.has(name)) signal = store.record(slot).signal(name);
  else {
    store.recordAt(slot)?.signals?.get(name)?.disconnectKey(RELAY);
    return;
  }
  signal.disconnectKey(RELAY);
  if (!on) return;
  const entity = world.table.ids[slot];
  const relay = (args: readonly unknown[]): void => {
    const handler = originAt(world, slot)?.handlers?.get(component)?.get(name);
    if (handler) callHandler(world, handler, entity, args, signal);
  };
  signal.listen(relay, RELAY, false);
}

/** Connects the handlers of the entity's origin: all, or those of one component. */
export function attachHandlers(world: World, slot: number, only?: string): void {
  const handlers = originAt(world, slot)?.handlers;
  if (!handlers) return;
  for (const [component, signals] of handlers) {
    if (only !== undefined && component !== only) continue;
    for (const [name, handler] of signals) if (handler) setRelay(world, slot, component, name, true);
  }
}
