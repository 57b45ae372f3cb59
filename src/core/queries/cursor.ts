// The rule of every loop: an entity that matched at the start and still does is visited exactly once,
// and none that is new. The list is fixed at the start, and each slot is checked again when reached.
import { type Entity, type EntityTable, NO_SLOT } from "../entities/entity-table.js";
import { type Members, SlotList } from "./membership.js";

export class Cursor {
  list = new SlotList(new Int32Array(0));
  /** The place in `list.slots` of the next entity. */
  index = 0;
  /** The membership's, as long as the rest of the list is good. */
  version = 0;
  private epoch = 0;
  private firstNewEntity: Entity = 0;

  constructor(
    private readonly world: { readonly table: EntityTable; readonly lifecycle: { readonly epoch: number } },
    readonly membership: Members,
  ) {}

  /** Starts a loop over `list`, which holds members only. A cursor may be opened again once closed. */
  open(list: SlotList): this {
    this.list = list;
    list.holds++;
    this.index = 0;
    this.version = this.membership.version;
    this.epoch = this.world.lifecycle.epoch;
    this.firstNewEntity = this.world.table.nextId;
    return this;
  }

  /** Lets the list's memory be used again. Leaving this out only costs an allocation. */
  close(): void {
    this.list.holds--;
  }

  /** Whether every slot of the list is sure to be still good. */
  get undisturbed(): boolean {
    return this.version === this.membership.version;
  }

  /** Call it once after a visit. If all that changed is that the visited entity left, the rest is still undisturbed. */
  overlookDeparture(): void {
    const { members, version } = this.membership;
    if (version === this.version + 1 && !members.has(this.list.slots[this.index - 1])) this.version = version;
  }

  /** Whether the world was replaced, so that nothing is left to visit. */
  get abandoned(): boolean {
    return this.epoch !== this.world.lifecycle.epoch;
  }

  /** Whether a slot of the list still holds the same entity, and that still matches. */
  stillMatches(slot: number): boolean {
    return this.membership.members.has(slot) && this.world.table.ids[slot] < this.firstNewEntity && !this.abandoned;
  }

  next(): number {
    const { slots, count } = this.list;
    while (this.index < count) {
      const slot = slots[this.index++];
      if (this.undisturbed || this.stillMatches(slot)) return slot;
    }
    return NO_SLOT;
  }
}
