// A set of slots, and the order in which a loop visits them: by slot, or by the ranks of a sorted store. A change
// costs one flip; the list is made again only when someone next asks.
import { capacityFor, LONGEST_RUN, SlotSet, type Slots } from "../storage/slot-set.js";

/** A list of slots that does not change while a loop holds it. */
export class SlotList {
  count = 0;
  /** The loops now walking it. One that may never say it is done just keeps its hold. */
  holds = 0;

  constructor(readonly slots: Int32Array) {}

  /** Both lists must be in ascending order, and `gone` a part of this one. */
  removeAscending(gone: readonly number[]): void {
    const { slots } = this;
    let from = this.placeOf(gone[0], 0) + 1;
    for (let i = 1; i <= gone.length; i++) {
      const next = i < gone.length ? this.placeOf(gone[i], from) : this.count;
      slots.copyWithin(from - i, from, next);
      from = next + 1;
    }
    this.count -= gone.length;
  }

  private placeOf(slot: number, first: number): number {
    let low = first;
    for (let high = this.count - 1; low < high; ) {
      const middle = (low + high) >> 1;
      if (this.slots[middle] < slot) low = middle + 1;
      else high = middle;
    }
    return low;
  }
}

export class OrderedSlots<Kind extends Slots = Slots> {
  /** Goes up by one when one slot comes or goes, and by more for any other change. */
  version = 0;
  private list = new SlotList(new Int32Array(0));
  private listVersion = -1;
  /** Whether the list holds every member in order, perhaps among some that have left. */
  private listCovers = false;
  /** No member comes before this place in the list. */
  private head = 0;
  /** The first member, if that was asked for and it has not left since; else -1. */
  private foremost = -1;
  /** Slots that left since the list was made, while they are few enough to cut out of it and come in order. */
  private readonly gone: number[] = [];
  private runs: number[] = [];
  private runsVersion = -1;

  constructor(
    readonly members: Kind,
    private readonly sorter: { readonly ranks: Float64Array | undefined } | undefined,
  ) {}

  enter(slot: number): void {
    this.members.add(slot);
    this.version++;
    this.listCovers = false;
    if (this.foremost >= 0) this.challenge(slot);
  }

  leave(slot: number): void {
    this.members.delete(slot);
    this.version++;
    if (slot === this.foremost) this.foremost = -1;
    const { gone } = this;
    if (gone.length < this.list.count >> 6 && (gone.length === 0 || gone[gone.length - 1] < slot)) gone.push(slot);
  }

  /** After any other change to the members or their order. */
  reorder(): void {
    this.version += 2;
    this.foremost = -1;
    this.listCovers = false;
  }

  slots(): SlotList {
    if (this.listVersion === this.version) return this.list;
    const onlyLeft = this.version - this.listVersion === this.gone.length;
    if (onlyLeft && this.list.holds === 0 && !this.sorter?.ranks) this.list.removeAscending(this.gone);
    else this.listAfresh();
    this.gone.length = this.head = 0;
    this.listVersion = this.version;
    this.listCovers = true;
    return this.list;
  }

  /** The same order as pairs of start and end, each a run of neighbouring slots. */
  ranges(): readonly number[] {
    if (this.runsVersion !== this.version) this.runs = this.inSlotOrder()?.runs() ?? runsOf(this.slots());
    this.runsVersion = this.version;
    return this.runs;
  }

  /** -1 if there is none. */
  first(): number {
    if (this.members.size === 0) return -1;
    const bits = this.inSlotOrder();
    if (bits) return bits.first();
    if (this.foremost >= 0) return this.foremost;
    const { slots } = this.listCovers ? this.list : this.slots();
    while (!this.members.has(slots[this.head])) this.head++;
    this.foremost = slots[this.head];
    return this.foremost;
  }

  private challenge(slot: number): void {
    const ranks = this.sorter?.ranks;
    if (ranks ? ranks[slot] < ranks[this.foremost] : slot < this.foremost) this.foremost = slot;
  }

  private inSlotOrder(): SlotSet | undefined {
    return this.members instanceof SlotSet && !this.sorter?.ranks ? this.members : undefined;
  }

  private listAfresh(): void {
    const { members, list: old } = this;
    const { size } = members;
    const ranks = this.sorter?.ranks;
    if (old.holds > 0 || old.slots.length < size) this.list = new SlotList(new Int32Array(capacityFor(size)));
    const { slots } = this.list;
    this.list.count = size;
    if (ranks && this.listCovers) {
      for (let from = 0, to = 0; to < size; from++) if (members.has(old.slots[from])) slots[to++] = old.slots[from];
      return;
    }
    members.list(slots);
    if (ranks) slots.subarray(0, size).sort((a, b) => ranks[a] - ranks[b]);
  }
}

function runsOf({ slots, count }: SlotList): number[] {
  const runs: number[] = [];
  for (let i = 0; i < count; ) {
    const start = slots[i];
    let end = start + 1;
    for (i++; i < count && slots[i] === end && end - start < LONGEST_RUN; i++) end++;
    runs.push(start, end);
  }
  return runs;
}
