// Finds the entities of a query that are near a point. Each query that is searched gets grids of its own, so what it
// does not match costs it nothing: one for each scale of radius that it is asked for.
import { Pose, X, Y, Z } from "../components/pose.js";
import { Transform } from "../components/transform.js";
import type { Members } from "../core/queries/membership.js";
import type { Store } from "../core/storage/store.js";
import type { World } from "../core/world.js";
import { Found } from "./found.js";
import { TrackedGrid } from "./tracked-grid.js";

/** Up to this many entities, or for this many first searches, looking at each is quicker than keeping a grid. */
const FEW_ENTITIES = 24;
const FEW_SEARCHES = 3;

/** A grid serves the radii from the first of these to the second, in cells. */
const [NARROWEST, WIDEST] = [0.4, 2];
const [SMALLEST_CELL, LARGEST_CELL] = [0.05, 1e6];

/** `nearest` widens its radius by this factor until it finds something. */
const WIDENING = 4;

type Wanted = (slot: number) => boolean;

class Index {
  readonly grids: TrackedGrid[] = [];
  searches = 0;
  /** The radius at which `nearest` starts. */
  guess = 4;
}

export class Neighbours {
  private readonly found = new Found();
  private readonly indexes = new WeakMap<Members, Index>();
  private readonly transforms: Store;
  private readonly pose = new Pose();

  constructor(private readonly world: World) {
    this.transforms = world.stores.get(Transform);
  }

  /** Nearest first, ties by age. The result is good until the next search. */
  near(members: Members, x: number, y: number, z: number, radius: number, wanted?: Wanted): Found {
    const { found } = this;
    this.collect(members, this.indexOf(members), x, y, z, radius);
    if (wanted) found.keep(wanted);
    found.sort(this.world.table.ids);
    return found;
  }

  /** The first of `near` alone. */
  nearest(members: Members, x: number, y: number, z: number, radius: number, wanted?: Wanted): Found {
    const { found } = this;
    const index = this.indexOf(members);
    for (let reach = index ? index.guess : radius; ; reach *= WIDENING) {
      if (reach > radius || reach > LARGEST_CELL) reach = radius;
      this.collect(members, index, x, y, z, reach);
      if (wanted) found.keep(wanted);
      if (found.count === 0 && reach < radius) continue;
      if (index && found.count > FEW_ENTITIES) index.guess = Math.max(index.guess / WIDENING, 1 / WIDENING);
      else if (index && reach > index.guess * WIDENING) index.guess = Math.min(index.guess * WIDENING, LARGEST_CELL);
      found.keepNearest(this.world.table.ids);
      return found;
    }
  }

  /** Nothing while a scan is better. */
  private indexOf(members: Members): Index | undefined {
    if (members.members.size <= FEW_ENTITIES) return undefined;
    let index = this.indexes.get(members);
    if (!index) {
      index = new Index();
      this.indexes.set(members, index);
    }
    return index.searches > FEW_SEARCHES || ++index.searches > FEW_SEARCHES ? index : undefined;
  }

  private collect(members: Members, index: Index | undefined, x: number, y: number, z: number, radius: number): void {
    this.found.count = 0;
    if (!index || radius > LARGEST_CELL) {
      this.scan(members, x, y, z, radius);
      return;
    }
    const grid = this.gridFor(members, index, Math.max(radius, SMALLEST_CELL));
    grid.catchUp();
    grid.collect(x, y, z, radius, this.found);
  }

  private gridFor(members: Members, { grids }: Index, radius: number): TrackedGrid {
    for (let i = 0; i < grids.length; i++) {
      if (radius >= grids[i].cellSize * NARROWEST && radius <= grids[i].cellSize * WIDEST) return grids[i];
    }
    grids.push(new TrackedGrid(this.world, this.transforms, members, radius));
    return grids[grids.length - 1];
  }

  private scan(members: Members, x: number, y: number, z: number, radius: number): void {
    const { transforms, pose, found } = this;
    const { columns } = transforms;
    const { slots, count } = members.slots();
    for (let i = 0; i < count; i++) {
      const slot = slots[i];
      if (!transforms.has(slot)) continue;
      const nested = this.world.roster.recordAt(slot)?.parent !== undefined;
      if (nested) pose.resolve(transforms, slot);
      const dx = (nested ? pose.x : columns[X].floats[slot]) - x;
      const dy = (nested ? pose.y : columns[Y].floats[slot]) - y;
      const dz = (nested ? pose.z : columns[Z].floats[slot]) - z;
      const distance = Math.sqrt(dx * dx + dy * dy + dz * dz);
      if (distance <= radius) found.add(slot, distance);
    }
  }
}
