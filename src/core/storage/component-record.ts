import { type EntityRecord, Mortal } from "../entities/record.js";
import { EcsError, suggest } from "../errors.js";
import type { FieldInfo } from "../schema/component.js";
import type { Signal } from "../signals/signal.js";
import type { Store } from "./store.js";

/** Hears a component's signals without being connected to them, so that it changes nothing. It must not run scripts. */
export type Tap = (signal: string, args: readonly unknown[]) => void;

/** Stands for all the taps of one component. */
type Taps = Tap & { readonly all: readonly Tap[] };

/** One entity's component, from when it is added until it is removed. */
export class ComponentRecord extends Mortal {
  tap: Taps | undefined = undefined;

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
    const signal = this.signalWith(world.chain, name, {
      params: info.params,
      owner: this,
      immediate: name === "sig_destroyed",
      onActivity: info.fields === 0 ? undefined : () => this.store.rewatch(this.slot),
    });
    if (!this.death && this.store.handled?.has(this.slot)) world.roster.connectOrigin(this.slot, signal, type.name);
    return signal;
  }

  /** Adds a tap, or takes it away. */
  setTap(tap: Tap, wanted: boolean): void {
    if (this.death || wanted === (this.tap?.all.includes(tap) ?? false)) return;
    const others = this.tap?.all.filter((other) => other !== tap) ?? [];
    const all = wanted ? [...others, tap] : others;
    const tell: Tap = (signal, args) => {
      for (const each of all) each(signal, args);
    };
    this.tap = all.length > 0 ? Object.assign(tell, { all }) : undefined;
    this.store.rewatch(this.slot);
  }

  /** Tells the tap of the signals that a change to these fields stands for. */
  tapChange(changed: readonly FieldInfo[], mask: number): void {
    const { store, slot } = this;
    for (const field of changed) this.tap?.("sig_changed", [field.name, store.readExact(slot, field)]);
    for (const [name, { fields, trigger }] of store.type.signals) {
      const args = (fields & mask) !== 0 && trigger?.(store.view(slot));
      if (args) this.tap?.(name, args);
    }
  }
}
