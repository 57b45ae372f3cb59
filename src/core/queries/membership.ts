// The active entities that have all of some components, none of others, and one of each further group. It is a bit for
// each slot, which the stores that it names keep up to date.
import { ACTIVE, DYING } from "../storage/masks.js";
import { SlotLog } from "../storage/slot-log.js";
import { SlotSet, type Slots } from "../storage/slot-set.js";
import type { Follower, Store } from "../storage/store.js";
import type { WorldState } from "../world-state.js";
import { type Announced, Announcer, type Audience } from "./announcer.js";
import { OrderedSlots, type SlotList } from "./ordered-slots.js";

export { SlotList } from "./ordered-slots.js";

export type MembershipWorld = WorldState & {
  readonly queries: Audience & { readonly byTarget: { audienceOf(target: number): Audience } };
};

/** The entities that a query stands for. */
export interface Members extends Announced {
  /** The components that every member has. The first gives the order, if it is sorted. */
  readonly all: readonly Store[];
  readonly members: Slots;
  /** Goes up by one when one entity comes or goes, and by more for any other change. */
  readonly version: number;
  readonly announcer: Announcer;
  slots(): SlotList;
  ranges(): readonly number[];
  first(): number;
  /** Between them, these name each slot that comes or goes from now on. */
  logs(): SlotLog[];
}

export class Membership extends OrderedSlots<SlotSet> implements Members, Follower {
  readonly announcer: Announcer;
  /** Triples of mask word, bits that matter, and their wanted values. */
  readonly tests: number[] = [];
  private log: SlotLog | undefined = undefined;

  constructor(
    private readonly world: MembershipWorld,
    readonly all: readonly Store[],
    private readonly none: readonly Store[],
    readonly groups: readonly (readonly Store[])[],
  ) {
    super(new SlotSet(), all[0]);
    for (const word of new Set([0, ...all.map((store) => store.word), ...none.map((store) => store.word)])) {
      const bitsOf = (stores: readonly Store[]): number =>
        stores.reduce((bits, store) => (store.word === word ? bits | store.bit : bits), 0);
      const wanted = bitsOf(all) | (word === 0 ? ACTIVE : 0);
      this.tests.push(word, wanted | bitsOf(none), wanted);
    }
    this.announcer = new Announcer(world, this, world.queries);
  }

  refresh(slot: number): void {
    const matches = this.matches(slot);
    if (matches === this.members.has(slot)) return;
    if (matches) this.admit(slot);
    else this.dismiss(slot);
  }

  /** `slot` must match, and not be a member yet. */
  admit(slot: number): void {
    this.enter(slot);
    this.log?.note(slot);
  }

  refreshRun(start: number, end: number): void {
    const matches = this.matches(start);
    if (matches === this.members.has(start)) return;
    if (matches) this.members.addRun(start, end);
    else this.members.deleteRun(start, end);
    super.reorder();
    if (this.log) for (let slot = start; slot < end; slot++) this.log.note(slot);
  }

  drop(slot: number): void {
    if (this.members.has(slot)) this.dismiss(slot);
  }

  /** `slot` must be a member. */
  dismiss(slot: number): void {
    this.leave(slot);
    this.log?.note(slot);
  }

  override reorder(): void {
    super.reorder();
    this.log?.noteAll();
  }

  logs(): SlotLog[] {
    this.log ??= new SlotLog();
    return [this.log];
  }

  isStaying(slot: number): boolean {
    if (!this.members.has(slot) || this.world.masks.is(slot, DYING)) return false;
    const keeps = (store: Store): boolean => store.has(slot) && !store.leaving.has(slot);
    return this.all.every(keeps) && this.groups.every((group) => group.some(keeps));
  }

  /** Whether an active entity with exactly these components would be a member. */
  wouldMatch(stores: readonly Store[]): boolean {
    const held = (store: Store): boolean => stores.includes(store);
    return this.all.every(held) && !this.none.some(held) && this.groups.every((group) => group.some(held));
  }

  private matches(slot: number): boolean {
    const { tests } = this;
    const { words } = this.world.masks;
    for (let i = 0; i < tests.length; i += 3) if ((words[tests[i]][slot] & tests[i + 1]) !== tests[i + 2]) return false;
    return this.groups.length === 0 || this.hasOneOfEachGroup(slot);
  }

  private hasOneOfEachGroup(slot: number): boolean {
    return this.groups.every((group) => group.some((store) => store.has(slot)));
  }
}
