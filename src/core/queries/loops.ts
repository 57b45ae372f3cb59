// The inner loops of a query. Each has a plain form, and a generated one for a query that has proved to be busy.
import { type Entity, NO_SLOT } from "../entities/entity-table.js";
import type { Store } from "../storage/store.js";
import type { World } from "../world.js";
import type { Cursor } from "./cursor.js";

export type ViewVisitor = (entity: Entity, ...components: unknown[]) => void;
export type RangeVisitor = (start: number, end: number, ...columns: unknown[]) => void;

type ViewLoop = (cursor: Cursor, visit: ViewVisitor) => void;
type RangeLoop = (ranges: readonly number[], visit: RangeVisitor) => void;

/** Generating a loop takes about as long as this many plain visits lose. */
const BUSY_VISITS = 5_000;

export class Loops {
  private visits = 0;
  private layoutVersion = -1;
  private viewLoop: ViewLoop | undefined = undefined;
  private rangeLoop: RangeLoop | undefined = undefined;

  constructor(
    private readonly world: World,
    private readonly stores: readonly Store[],
  ) {}

  overViews(cursor: Cursor, visit: ViewVisitor): void {
    this.dropStaleLoops();
    if (this.viewLoop === undefined && this.isBusyAfter(cursor.list.count)) this.viewLoop = this.generateViewLoop();
    if (this.viewLoop !== undefined) {
      this.viewLoop(cursor, visit);
      return;
    }
    for (let slot = cursor.next(); slot !== NO_SLOT; slot = cursor.next()) {
      visit(this.world.table.ids[slot], ...this.stores.map((store) => store.view(slot)));
    }
  }

  /** `ranges` holds pairs of start and end. */
  overRanges(ranges: readonly number[], visit: RangeVisitor): void {
    this.dropStaleLoops();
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

  /** Columns and view classes are constants in a generated loop, so it goes when they may have. */
  private dropStaleLoops(): void {
    if (this.layoutVersion === this.world.layoutVersion) return;
    this.layoutVersion = this.world.layoutVersion;
    this.viewLoop = this.rangeLoop = undefined;
    this.visits = 0;
  }

  private generateViewLoop(): ViewLoop | undefined {
    return this.generate(
      `(cursor, visit) => {
        for (let slot = cursor.next(); slot !== ${NO_SLOT}; slot = cursor.next()) {
          const entity = world.table.ids[slot];
          if (world.layoutVersion === layout) visit(entity${this.eachStore((i) => `, new item${i}(entity, slot)`)});
          else visit(entity${this.eachStore((i) => `, stores[${i}].view(slot)`)});
        }
      }`,
      this.stores.map((store) => store.viewClass()),
    );
  }

  private generateRangeLoop(): RangeLoop | undefined {
    return this.generate(
      `(ranges, visit) => {
        for (let i = 0; i < ranges.length; i += 2) visit(ranges[i], ranges[i + 1]${this.eachStore((i) => `, item${i}`)});
      }`,
      this.stores.map((store) => store.raw()),
    );
  }

  /** `items` has one value for each store. */
  private generate<Loop>(source: string, items: readonly unknown[]): Loop | undefined {
    const { world, stores, layoutVersion: layout } = this;
    const named = Object.fromEntries(items.map((item, i) => [`item${i}`, item]));
    return world.code.run(`return ${source};`, { world, stores, layout, ...named });
  }

  private eachStore(write: (index: number) => string): string {
    return this.stores.map((_, index) => write(index)).join("");
  }
}
