// A grid of the world positions of a query's entities. No write does anything for it but leave a slot in a log: it
// catches up when it is next searched, by the logs if they tell all, and otherwise by looking at every member.
import { Pose, X, Y, Z } from "../components/pose.js";
import type { Members } from "../core/queries/membership.js";
import { LogReader } from "../core/storage/slot-log.js";
import type { Store } from "../core/storage/store.js";
import type { World } from "../core/world.js";
import { Grid } from "./grid.js";
import { Writes } from "./writes.js";

export class TrackedGrid extends Grid {
  private readonly moves: Writes;
  private readonly reparented: LogReader;
  private readonly comings: LogReader[];
  private readonly seen = { members: -1, hierarchy: -1 };
  private readonly pose = new Pose();
  /** The parents whose children have been placed in this catching up. */
  private readonly descended = new Set<number>();

  constructor(
    private readonly world: World,
    private readonly transforms: Store,
    private readonly members: Members,
    cellSize: number,
  ) {
    super(cellSize);
    this.moves = new Writes(transforms);
    this.reparented = new LogReader(world.hierarchy.keepLog());
    this.comings = members.logs().map((log) => new LogReader(log));
  }

  catchUp(): void {
    const { seen, members, moves, world } = this;
    const regrouped = seen.members !== members.version || seen.hierarchy !== world.hierarchy.version;
    // A loop over raw columns, which locks the world, tells of its writes only at its end.
    const raw = world.lifecycle.lock !== undefined;
    if (!regrouped && !raw && !moves.any) return;
    let complete = moves.replay(this.placeWithChildren) && !raw;
    if (regrouped) {
      complete = this.reparented.replay(this.placeWithChildren) && complete;
      if (!this.comings.map((reader) => reader.replay(this.place)).every(Boolean)) {
        for (const slot of this.slots()) this.place(slot);
        complete = false;
      }
      seen.members = members.version;
      seen.hierarchy = world.hierarchy.version;
    }
    if (this.descended.size > 0) this.descended.clear();
    if (complete) return;
    const { slots, count } = members.slots();
    for (let i = 0; i < count; i++) this.place(slots[i]);
  }

  private readonly place = (slot: number): void => {
    const { transforms } = this;
    if (!this.members.members.has(slot) || !transforms.has(slot)) this.remove(slot);
    else if (this.world.roster.recordAt(slot)?.parent) {
      const { x, y, z } = this.pose.resolve(transforms, slot);
      this.put(slot, x, y, z);
    } else {
      const { columns } = transforms;
      this.put(slot, columns[X].floats[slot], columns[Y].floats[slot], columns[Z].floats[slot]);
    }
  };

  private readonly placeWithChildren = (slot: number): void => {
    this.place(slot);
    const children = this.world.roster.recordAt(slot)?.children;
    if (!children?.size || this.descended.has(slot)) return;
    this.descended.add(slot);
    for (const child of children) this.placeWithChildren(child.slot);
  };
}
