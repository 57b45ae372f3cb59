// The inner loops of a query. Each has a plain form, and a generated one for a query that has proved to be busy.
import { type Entity, NO_SLOT } from "../entities/entity-table.js";
import type { Store } from "../storage/store.js";
import type { WorldState } from "../world-state.js";
import type { Cursor } from "./cursor.js";

export type ViewVisitor = (entity: Entity, ...components: unknown[]) => void;
export type RangeVisitor = (start: number, end: number, ...columns: unknown[]) => void;

/** Visits the cursor's slots up to `end`, and returns false if it had to stop because a schema changed. */
type ViewLoop = (cursor: Cursor, end: number, visit: ViewVisitor) => boolean;
type RangeLoop = (ranges: readonly number[], visit: RangeVisitor) => void;

/** Generating a loop takes about as long as this many plain visits lose. */
const BUSY_VISITS = 5_000;

/** A function that is called often gets better code from V8 than one that is caught in a long loop. */
const VISITS_PER_CALL = 512;

export class Loops {
  private visits = 0;
  private layoutVersion = -1;
  private viewLoop: ViewLoop | undefined = undefined;
  private rangeLoop: RangeLoop | undefined = undefined;

  constructor(
    private readonly world: WorldState,
    private readonly stores: readonly Store[],
  ) {}

  overViews(cursor: Cursor, visit: ViewVisitor): void {
    const { count } = cursor.list;
    if (this.viewLoop === undefined && this.isBusyAfter(count)) this.viewLoop = this.generateViewLoop();
    while (this.viewLoop !== undefined && cursor.index < count) {
      if (!this.viewLoop(cursor, Math.min(cursor.index + VISITS_PER_CALL, count), visit)) this.viewLoop = undefined;
    }
    for (let slot = cursor.next(); slot !== NO_SLOT; slot = cursor.next()) {
      visit(this.world.table.ids[slot], ...this.stores.map((store) => store.view(slot)));
    }
  }

  /** `ranges` holds pairs of start and end. */
  overRanges(ranges: readonly number[], visit: RangeVisitor): void {
    if (this.layoutVersion !== this.world.layoutVersion) this.dropRangeLoop();
    if (this.rangeLoop === undefined && this.isBusyAfter(ranges.length >> 1)) this.rangeLoop = this.generateRangeLoop();
    if (this.rangeLoop !== undefined) {
      this.rangeLoop(ranges, visit);
      return;
    }
    const columns = this.stores.map((store) => store.raw());
    for (let i = 0; i < ranges.length; i += 2) visit(ranges[i], ranges[i + 1], ...columns);
  }

  private isBusyAfter(visits: number): boolean {
    this.visits += visits;
    return this.visits >= BUSY_VISITS && this.world.code.allowed;
  }

  /** Columns are constants in that loop, so it goes when they may have. */
  private dropRangeLoop(): void {
    this.layoutVersion = this.world.layoutVersion;
    this.rangeLoop = undefined;
    this.visits = 0;
  }

  private generateViewLoop(): ViewLoop | undefined {
    const outdated = `false${this.eachStore((i) => ` || store${i}.type !== type${i}`)}`;
    return this.generate(
      `(cursor, end, visit) => {
        const { list: { slots }, membership, version } = cursor;
        // Should the table grow meanwhile, the old array is still right about the entities that are visited.
        const { ids } = table;
        if (${outdated}) return false;
        for (let i = cursor.index; i < end; i++) {
          const slot = slots[i];
          if (membership.version !== version) {
            cursor.index = i;
            if (${outdated}) return false;
            if (!cursor.stillMatches(slot)) continue;
          }
          const entity = ids[slot];
          visit(entity${this.eachStore((i) => `, new View${i}(store${i}, entity, slot)`)});
        }
        cursor.index = end;
        return true;
      }`,
      (store) => ({ store, type: store.type, View: store.viewClass() }),
    );
  }

  private generateRangeLoop(): RangeLoop | undefined {
    return this.generate(
      `(ranges, visit) => {
        for (let i = 0; i < ranges.length; i += 2) visit(ranges[i], ranges[i + 1]${this.eachStore((i) => `, columns${i}`)});
      }`,
      (store) => ({ columns: store.raw() }),
    );
  }

  /** The source knows each store's constants by their names, followed by the store's number. */
  private generate<Loop>(source: string, constantsOf: (store: Store) => object): Loop | undefined {
    const constants = this.stores.flatMap((store, i) =>
      Object.entries(constantsOf(store)).map(([name, value]) => [name + i, value]),
    );
    return this.world.code.run(`return ${source};`, { table: this.world.table, ...Object.fromEntries(constants) });
  }

  private eachStore(write: (index: number) => string): string {
    return this.stores.map((_, index) => write(index)).join("");
  }
}
