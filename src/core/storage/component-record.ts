import { type EntityRecord, Mortal } from "../entities/record.js";
import { EcsError, suggest } from "../errors.js";
import type { Signal } from "../signals/signal.js";
import type { Store } from "./store.js";

/** One entity's component, from when it is added until it is removed. */
export class ComponentRecord extends Mortal {
  constructor(
    readonly store: Store,
    readonly owner: EntityRecord,
  ) {
    super(owner.slot);
  }

  describe(): string {
    return `${this.store.name} of ${this.owner.describe()}`;
  }

  signal(name: string): Signal {
    const made = this.signals?.get(name);
    if (made) return made;
    const { type, world } = this.store;
    const info = type.signals.get(name);
    if (!info) throw new EcsError(`${type.name} has no signal '${name}'${suggest(name, type.signals.keys())}`);
    return this.signalWith(world.chain, name, {
      params: info.params,
      immediate: name === "sig_destroyed",
      onActivity: info.fields === 0 ? undefined : () => this.store.watch(this.slot, this.watchedFields()),
    });
  }

  /** The fields whose change someone listens for, as a mask. */
  watchedFields(): number {
    let fields = 0;
    for (const [name, signal] of this.signals ?? []) {
      if (signal.active) fields |= this.store.type.signals.get(name)?.fields ?? 0;
    }
    return fields;
  }
}
