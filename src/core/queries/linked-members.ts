// A membership narrowed by links. A game may make such a query for every entity, so the world does not know of it,
// unless it has handlers.
import type { Entity } from "../entities/entity-table.js";
import type { Relation } from "../relations/relation.js";
import type { SlotLog } from "../storage/slot-log.js";
import { FewSlots, SlotSet, type Slots } from "../storage/slot-set.js";
import type { Store } from "../storage/store.js";
import { Announcer } from "./announcer.js";
import type { Members, Membership, MembershipWorld } from "./membership.js";
import { OrderedSlots, type SlotList } from "./ordered-slots.js";
import { Subset, type Test } from "./subset.js";

export interface LinkTest {
  readonly relation: Relation;
  /** `true` for anyone, and `false` for nobody. */
  readonly target: Entity | boolean;
}

export class LinkedMembers implements Members, Test {
  readonly all: readonly Store[];
  private readonly subset: Subset;
  /** The test that leaves the fewest. */
  private readonly narrowest: LinkTest | undefined;
  private madeAnnouncer: Announcer | undefined = undefined;

  constructor(
    private readonly world: MembershipWorld,
    private readonly base: Membership,
    private readonly tests: readonly LinkTest[],
  ) {
    this.all = base.all;
    const particular = tests.find(({ target }) => typeof target === "number");
    this.narrowest = particular ?? tests.find(({ target }) => target);
    const passing = new OrderedSlots(particular ? new FewSlots() : new SlotSet(), base.all[0]);
    this.subset = new Subset(passing, this.logs(), this);
  }

  get members(): Slots {
    return this.subset.current().members;
  }

  get version(): number {
    return this.subset.current().version;
  }

  get announcer(): Announcer {
    const { world } = this;
    const target = this.narrowest?.target;
    this.madeAnnouncer ??=
      typeof target === "number"
        ? new Announcer(world, this, world.queries.byTarget.audienceOf(target), () => new FewSlots())
        : new Announcer(world, this, world.queries);
    return this.madeAnnouncer;
  }

  slots(): SlotList {
    return this.subset.current().slots();
  }

  ranges(): readonly number[] {
    return this.subset.current().ranges();
  }

  first(): number {
    return this.subset.current().first();
  }

  logs(): SlotLog[] {
    return [...this.base.logs(), ...this.tests.map(({ relation }) => relation.keepLog())];
  }

  passes(slot: number): boolean {
    return this.base.members.has(slot) && this.tests.every((test) => this.holds(test, slot, false));
  }

  isStaying(slot: number): boolean {
    return this.base.isStaying(slot) && this.tests.every((test) => this.holds(test, slot, true));
  }

  candidates(): ArrayLike<number> {
    return this.narrowest ? [...(this.sources(this.narrowest)?.keys() ?? [])] : this.base.members.list();
  }

  candidateCount(): number {
    return this.narrowest ? (this.sources(this.narrowest)?.size ?? 0) : this.base.members.size;
  }

  private sources({ relation, target }: LinkTest): ReadonlyMap<number, unknown> | undefined {
    return typeof target === "number" ? relation.incoming.get(this.world.table.slotOf(target)) : relation.outgoing;
  }

  /** For `staying`, a link that is on its way out does not count. */
  private holds({ relation, target }: LinkTest, slot: number, staying: boolean): boolean {
    const links = relation.outgoing.get(slot);
    if (!links || target === false) return !links && target === false;
    if (target !== true) {
      const link = links.get(this.world.table.slotOf(target));
      return link !== undefined && !(staying && link.leaving);
    }
    for (const link of links.values()) if (!(staying && link.leaving)) return true;
    return false;
  }
}
