import type { Entity } from "../entities/entity-table.js";
import { Signal } from "../signals/signal.js";
import { SlotSet } from "../storage/slot-set.js";
import type { WorldState } from "../world-state.js";

/** What an announcer speaks for. */
export interface Announced {
  readonly members: { list(): Int32Array };
  /** Whether it is a member, and not on its way out. */
  isStaying(slot: number): boolean;
}

/** A query's `sig_entered` and `sig_left`. */
export class Announcer {
  readonly sig_entered: Signal<[entity: Entity]>;
  readonly sig_left: Signal<[entity: Entity]>;
  /** The members as handlers know them, kept only while there are handlers. */
  private known: SlotSet | undefined = undefined;

  constructor(
    private readonly world: WorldState & { readonly queries: { observed: readonly Announcer[] } },
    private readonly subject: Announced,
  ) {
    const options = { params: ["entity:entity"], onActivity: () => this.observe() };
    // An earlier handler may have undone what the emit is about, and then the newer news stands alone.
    const stillIs = (member: boolean) => (args: readonly unknown[]) => {
      const slot = world.table.slotOf(args[0] as Entity);
      return slot >= 0 && this.known?.has(slot) === member;
    };
    this.sig_entered = new Signal(world.chain, "sig_entered", { ...options, stillHolds: stillIs(true) });
    this.sig_left = new Signal(world.chain, "sig_left", { ...options, stillHolds: stillIs(false), immediate: true });
  }

  /** Tells the handlers if what they know of `slot` is out of date. One on its way out has left already. */
  announce(slot: number): void {
    const { known } = this;
    const member = this.subject.isStaying(slot);
    if (!known || member === known.has(slot)) return;
    if (member) known.add(slot);
    else known.delete(slot);
    (member ? this.sig_entered : this.sig_left).emit(this.world.table.ids[slot]);
  }

  forget(): void {
    this.known?.clear();
  }

  private observe(): void {
    const wanted = this.sig_entered.active || this.sig_left.active;
    if (wanted === (this.known !== undefined)) return;
    this.known = wanted ? new SlotSet() : undefined;
    if (wanted) for (const slot of this.subject.members.list()) if (this.subject.isStaying(slot)) this.known?.add(slot);
    const { queries } = this.world;
    queries.observed = wanted ? [...queries.observed, this] : queries.observed.filter((other) => other !== this);
  }
}
