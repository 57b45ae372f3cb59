import type { Entity } from "../entities/entity-table.js";
import { Signal } from "../signals/signal.js";
import type { Store } from "./store.js";

/** The signals about every component of one type. */
export interface ComponentSignals {
  readonly sig_added: Signal<[entity: Entity]>;
  readonly sig_changed: Signal<[entity: Entity, field: string]>;
  readonly sig_removed: Signal<[entity: Entity]>;
}

/** @internal */
export function componentSignals(store: Store): ComponentSignals {
  const { name } = store;
  const { chain, table } = store.world;
  const stillHolds = ([entity]: readonly unknown[]): boolean => {
    const slot = table.slotOf(entity as Entity);
    return slot >= 0 && store.has(slot);
  };
  const params = ["entity:entity"];
  return {
    sig_added: new Signal(chain, `sig_added of ${name}`, { params, stillHolds }),
    sig_changed: new Signal(chain, `sig_changed of ${name}`, { params: [...params, "field:string"], stillHolds }),
    sig_removed: new Signal(chain, `sig_removed of ${name}`, { params, stillHolds, immediate: true }),
  };
}
