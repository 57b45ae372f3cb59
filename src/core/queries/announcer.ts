import type { Entity } from "../entities/entity-table.js";
import { Signal } from "../signals/signal.js";
import { SlotSet, type Slots } from "../storage/slot-set.js";
import type { WorldState } from "../world-state.js";

/** What an announcer speaks for. */
export interface Announced {
  readonly members: { list(): Int32Array };
  /** Whether it is a member, and not on its way out. */
  isStaying(slot: number): boolean;
}

export interface Observer {
  announce(slot: number): void;
  /** For a load, after which handlers know of no member. */
  forget(): void;
}

/** Where an observer says whether it wants to be told of changes. */
export interface Audience {
  observe(observer: Observer, on: boolean): void;
}

/** A query's `sig_entered` and `sig_left`. */
export class Announcer implements Observer {
  readonly sig_entered: Signal<[entity: Entity]>;
  readonly sig_left: Signal<[entity: Entity]>;
  /** The members as handlers know them, kept only while there are handlers. */
  private known: Slots | undefined = undefined;

  constructor(
    private readonly world: WorldState,
    private readonly subject: Announced,
    private readonly audience: Audience,
    private readonly newSet: () => Slots = () => new SlotSet(),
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
    this.known = wanted ? this.newSet() : undefined;
    if (wanted) for (const slot of this.subject.members.list()) if (this.subject.isStaying(slot)) this.known?.add(slot);
    this.audience.observe(this, wanted);
  }
}
