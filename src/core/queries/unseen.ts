// The members that a query with `added`, `changed` or `removed` has yet to see.
import { SlotSet } from "../storage/slot-set.js";
import type { WorldState } from "../world-state.js";
import { Backlog, type Watch, type Watched } from "./backlog.js";
import type { Members } from "./membership.js";
import { OrderedSlots } from "./ordered-slots.js";
import { type Readers, readersOf } from "./readers.js";
import { Subset, type Test } from "./subset.js";

export class Unseen implements Test {
  private readonly backlog: Backlog;
  /** One watch of each list must have news. */
  private readonly filters: Watch[][];
  private readonly subset: Subset;
  private unloggedWrites = 0;
  private readonly readers: Readers;
  private readonly madeAt: number;
  /** Who has used it in the generation of `readers` numbered `usersAt`. */
  private readonly users = new Set<string>();
  private usersAt = 0;
  /** The number of the last load that its backlog is good for. */
  private upToLoad = 0;

  /** `query` says what else it asks for. */
  constructor(
    private readonly world: WorldState,
    private readonly members: Members,
    watched: Watched,
    private readonly query: string,
  ) {
    this.madeAt = world.changeClock;
    this.readers = readersOf(world);
    this.backlog = new Backlog(world, watched);
    const { watches } = this.backlog;
    this.filters = watched.map(([kind]) => watches.filter((watch) => watch.kind === kind));
    const logs = [...members.logs(), ...watches.map(({ store }) => store.keepLog())];
    this.subset = new Subset(new OrderedSlots(new SlotSet(), members.all[0]), logs, this);
  }

  current(): OrderedSlots {
    this.noteUse();
    if (this.missedWrites()) this.subset.invalidate();
    return this.subset.current();
  }

  contains(slot: number): boolean {
    this.noteUse();
    return this.passes(slot);
  }

  markSeen(): void {
    this.noteUse();
    this.upToLoad = this.readers.loads;
    this.backlog.markSeen();
    this.missedWrites();
    this.subset.empty();
  }

  /** Returns the way back to what it has yet to see now. */
  checkpoint(): () => void {
    this.noteUse();
    const { upToLoad } = this;
    const restoreBacklog = this.backlog.checkpoint();
    return () => {
      this.upToLoad = upToLoad;
      restoreBacklog();
      this.subset.invalidate();
    };
  }

  /** What was old news to `other` is old news here, if both look out for the same. */
  continueFrom(other: Unseen): void {
    if (this.backlog.subject !== other.backlog.subject || other.upToLoad !== this.readers.loads) return;
    this.resume(other.backlog);
    this.readers.enrol({ users: [...other.users], query: this.query, backlog: this.backlog });
  }

  passes(slot: number): boolean {
    if (!this.members.members.has(slot)) return false;
    for (let i = 0; i < this.filters.length; i++) {
      const watches = this.filters[i];
      let at = 0;
      while (at < watches.length && !this.backlog.hasNews(watches[at], slot)) at++;
      if (at === watches.length) return false;
    }
    return true;
  }

  candidates(): Int32Array {
    const { slots, count } = this.members.slots();
    return slots.subarray(0, count);
  }

  candidateCount(): number {
    return this.members.members.size;
  }

  /** The first use by each system tells a save whose it is, and after a load takes up what was saved. */
  private noteUse(): void {
    const { readers, users, query, backlog } = this;
    const user = this.world.activity ?? "";
    if (this.usersAt !== readers.generation) users.clear();
    else if (users.has(user)) return;
    this.usersAt = readers.generation;
    users.add(user);
    const saved = this.upToLoad === readers.loads ? undefined : readers.takeOver(user, query, backlog, this.madeAt);
    if (saved) this.resume(saved);
    else readers.enrol({ users: [user], query, backlog });
  }

  private resume(other: Backlog): void {
    this.upToLoad = this.readers.loads;
    this.backlog.continueFrom(other);
    this.subset.invalidate();
  }

  /** Whether compiled code may have stamped a slot, and told no log, since this was last asked. */
  private missedWrites(): boolean {
    const { watches } = this.backlog;
    const before = this.unloggedWrites;
    let writes = 0;
    for (let i = 0; i < watches.length; i++)
      if (watches[i].kind === "changed") writes += watches[i].store.unloggedWrites;
    this.unloggedWrites = writes;
    return writes !== before;
  }
}
