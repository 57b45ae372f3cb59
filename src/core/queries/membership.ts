// The active entities that have all of some components and none of others. It is a bit for each slot,
// so a structural change costs one flip; the list is made again only when a loop next asks.
import type { Entity } from "../entities/entity-table.js";
import { Signal } from "../signals/signal.js";
import { ACTIVE, DYING } from "../storage/masks.js";
import { capacityFor, SlotSet } from "../storage/slot-set.js";
import type { Store } from "../storage/store.js";
import type { World } from "../world.js";

/** A loop is optimised by how often it goes round, so one that was handed a single long run never would be. */
const LONGEST_RUN = 256;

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

export class Membership {
  readonly members = new SlotSet();
  /** Goes up whenever the members or their order change. */
  version = 0;
  readonly sig_entered: Signal<[entity: Entity]>;
  readonly sig_left: Signal<[entity: Entity]>;
  /** The members as handlers know them, kept only while there are handlers. */
  private announced: SlotSet | undefined = undefined;
  /** Triples of mask word, bits that matter, and their wanted values. */
  private readonly tests: number[] = [];
  private list = new SlotList(new Int32Array(0));
  private listVersion = -1;
  /** Slots dropped since the list was made, while they are few enough to cut out of it and come in order. */
  private readonly dropped: number[] = [];
  private runs: number[] = [];
  private runsVersion = -1;

  constructor(
    private readonly world: World,
    readonly all: readonly Store[],
    none: readonly Store[],
  ) {
    for (const word of new Set([0, ...all.map((store) => store.word), ...none.map((store) => store.word)])) {
      const bitsOf = (stores: readonly Store[]): number =>
        stores.reduce((bits, store) => (store.word === word ? bits | store.bit : bits), 0);
      const wanted = bitsOf(all) | (word === 0 ? ACTIVE : 0);
      this.tests.push(word, wanted | bitsOf(none), wanted);
    }
    const options = { params: ["entity:entity"], onActivity: () => this.observe() };
    // An earlier handler may have undone what the emit is about, and then the newer news stands alone.
    const stillIs = (member: boolean) => (args: readonly unknown[]) => {
      const slot = world.table.slotOf(args[0] as Entity);
      return slot >= 0 && this.announced?.has(slot) === member;
    };
    this.sig_entered = new Signal(world.chain, "sig_entered", { ...options, stillHolds: stillIs(true) });
    this.sig_left = new Signal(world.chain, "sig_left", { ...options, stillHolds: stillIs(false), immediate: true });
    for (const slot of world.table.used.list()) this.refresh(slot);
  }

  refresh(slot: number): void {
    const { tests, members } = this;
    const { words } = this.world.masks;
    let matches = true;
    for (let i = 0; matches && i < tests.length; i += 3)
      matches = (words[tests[i]][slot] & tests[i + 1]) === tests[i + 2];
    if (matches === members.has(slot)) return;
    if (matches) members.add(slot);
    else members.delete(slot);
    this.version++;
  }

  drop(slot: number): void {
    if (!this.members.has(slot)) return;
    this.members.delete(slot);
    this.version++;
    const { dropped } = this;
    const ascending = dropped.length === 0 || dropped[dropped.length - 1] < slot;
    if (ascending && dropped.length < this.list.count >> 6) dropped.push(slot);
  }

  /** Tells the handlers if what they know of `slot` is out of date. One on its way out has left already. */
  announce(slot: number): void {
    const { announced } = this;
    const member = this.isStaying(slot);
    if (!announced || member === announced.has(slot)) return;
    if (member) announced.add(slot);
    else announced.delete(slot);
    (member ? this.sig_entered : this.sig_left).emit(this.world.table.ids[slot]);
  }

  forgetAnnounced(): void {
    this.announced &&= new SlotSet();
  }

  /** The members in order: by slot, or by the ranks of the first component if that is sorted. */
  slots(): SlotList {
    if (this.listVersion === this.version) return this.list;
    const onlyDrops = this.version - this.listVersion === this.dropped.length;
    if (onlyDrops && this.list.holds === 0 && !this.all[0]?.ranks) this.list.removeAscending(this.dropped);
    else this.listAfresh();
    this.dropped.length = 0;
    this.listVersion = this.version;
    return this.list;
  }

  /** The same order as pairs of start and end, each a run of neighbouring slots. */
  ranges(): readonly number[] {
    if (this.runsVersion === this.version) return this.runs;
    const { slots, count } = this.slots();
    this.runs = [];
    for (let i = 0; i < count; ) {
      const start = slots[i];
      let end = start + 1;
      for (i++; i < count && slots[i] === end && end - start < LONGEST_RUN; i++) end++;
      this.runs.push(start, end);
    }
    this.runsVersion = this.version;
    return this.runs;
  }

  private listAfresh(): void {
    const { size } = this.members;
    if (this.list.holds > 0 || this.list.slots.length < size)
      this.list = new SlotList(new Int32Array(capacityFor(size)));
    this.list.count = size;
    this.members.list(this.list.slots);
    const ranks = this.all[0]?.ranks;
    if (ranks) this.list.slots.subarray(0, size).sort((a, b) => ranks[a] - ranks[b]);
  }

  private isStaying(slot: number): boolean {
    return (
      this.members.has(slot) && !this.world.masks.is(slot, DYING) && !this.all.some((store) => store.leaving.has(slot))
    );
  }

  private observe(): void {
    const wanted = this.sig_entered.active || this.sig_left.active;
    if (wanted === (this.announced !== undefined)) return;
    this.announced = wanted ? new SlotSet() : undefined;
    if (wanted) for (const slot of this.members.list()) if (this.isStaying(slot)) this.announced?.add(slot);
    const { queries } = this.world;
    queries.observed = wanted ? [...queries.observed, this] : queries.observed.filter((other) => other !== this);
  }
}
