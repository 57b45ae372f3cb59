// A blueprint's handler is connected as a relay that asks the entity's origin what to run. A reload then
// swaps handlers by swapping origins, and each keeps its place among the signal's connections. The relay is connected
// only when its signal is made, so until something happens to it, an entity pays nothing for its handlers.
import type { Entity } from "../../core/entities/entity-table.js";
import { ENTITY_ITSELF, type HandlerHost } from "../../core/entities/roster.js";
import type { Signal } from "../../core/signals/signal.js";
import type { Store } from "../../core/storage/store.js";
import { hostValue } from "../../core/values/data.js";
import type { World } from "../../core/world.js";
import { type Handler, ScriptHandler } from "../types.js";
import type { BlueprintOrigin } from "./origin.js";

/** By component, then by signal. `false` stands where an inherited one was dropped. */
export type Handlers = ReadonlyMap<string, ReadonlyMap<string, Handler | false>>;

export { ENTITY_ITSELF };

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
  world: Pick<World, "report">,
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

export function connectRelay(host: HandlerHost, slot: number, component: string, signal: Signal): void {
  const entity = host.entityAt(slot);
  const relay = (args: readonly unknown[]): void => {
    const handler = (host.originAt(slot) as BlueprintOrigin | undefined)?.handlers?.get(component)?.get(signal.name);
    if (handler) callHandler(host, handler, entity, args, signal);
  };
  signal.listen(relay, RELAY, false);
}

/** After the entity's origin has gained or lost the handler of one signal. */
export function setRelay(world: World, slot: number, component: string, name: string, on: boolean): void {
  const store = component === ENTITY_ITSELF ? undefined : world.stores.find(component);
  if (component !== ENTITY_ITSELF && !store?.has(slot)) return;
  const signal = (store ?? world.roster).recordAt(slot)?.signals?.get(name);
  signal?.disconnectKey(RELAY);
  if (on && signal) connectRelay(world.roster, slot, component, signal);
  if (on) store?.takeHandlers(slot, 0);
  store?.rewatch(slot);
}

/** The components that some handlers are for, each with the fields that they listen to. */
export type Listening = readonly { readonly store: Store; readonly fields: number }[];

export function listeningOf({ stores }: World, handlers: Handlers): Listening {
  return [...handlers].flatMap(([component, signals]) => {
    const store = component === ENTITY_ITSELF ? undefined : stores.find(component);
    const heard = [...signals].flatMap(([name, handler]) => (handler && store?.type.signals.get(name)) || []);
    return store && heard.length > 0 ? { store, fields: heard.reduce((mask, { fields }) => mask | fields, 0) } : [];
  });
}

/** Gives the entity's components the handlers of its origin: all, or one component. */
export function attachHandlers(world: World, slot: number, only?: string): void {
  const origin = originAt(world, slot);
  if (!origin?.anyHandlers) return;
  for (const { store, fields } of origin.listening(world)) {
    if (!store.has(slot) || (only !== undefined && store.name !== only)) continue;
    store.takeHandlers(slot, fields);
    for (const signal of store.recordAt(slot)?.signals?.values() ?? []) {
      signal.disconnectKey(RELAY);
      world.roster.connectOrigin(slot, signal, store.name);
    }
  }
}
