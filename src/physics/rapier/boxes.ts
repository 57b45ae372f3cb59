import { exponentOf, twoTo } from "../../core/maths/exact.js";

export interface Box {
  readonly low: readonly number[];
  readonly high: readonly number[];
}

/** Finds the boxes that overlap a box. Each is filed by its lowest corner, in a grid with cells at least its size. */
export class BoxIndex<Item extends Box> {
  private readonly grids = new Map<number, Map<number, Set<Item>>>();

  add(item: Item): void {
    const size = cellSizeOf(item);
    const cells = this.grids.get(size) ?? new Map<number, Set<Item>>();
    const key = keyOf(item.low.map((low) => Math.floor(low / size)));
    this.grids.set(size, cells.set(key, (cells.get(key) ?? new Set()).add(item)));
  }

  delete(item: Item): void {
    const size = cellSizeOf(item);
    const cells = this.grids.get(size);
    const key = keyOf(item.low.map((low) => Math.floor(low / size)));
    if (cells?.get(key)?.delete(item) && cells.get(key)?.size === 0) cells.delete(key);
    if (cells?.size === 0) this.grids.delete(size);
  }

  overlapping({ low, high }: Box): Item[] {
    const found = new Set<Item>();
    const look = (cell: Set<Item> | undefined): void => {
      for (const item of cell ?? []) {
        let apart = false;
        for (let axis = 0; axis < 3; axis++) apart ||= item.low[axis] > high[axis] || item.high[axis] < low[axis];
        if (!apart) found.add(item);
      }
    };
    for (const [size, cells] of this.grids) {
      const first = low.map((part) => Math.floor(part / size) - 1);
      const last = high.map((part) => Math.floor(part / size));
      if (last.reduce((count, part, axis) => count * (part - first[axis] + 1), 1) > cells.size) {
        for (const cell of cells.values()) look(cell);
        continue;
      }
      for (let x = first[0]; x <= last[0]; x++) {
        for (let y = first[1]; y <= last[1]; y++)
          for (let z = first[2]; z <= last[2]; z++) look(cells.get(keyOf([x, y, z])));
      }
    }
    return [...found];
  }
}

function cellSizeOf({ low, high }: Box): number {
  return twoTo(exponentOf(Math.max(high[0] - low[0], high[1] - low[1], high[2] - low[2])) + 1);
}

/** Cells that are far apart may share one. */
function keyOf([x, y, z]: readonly number[]): number {
  return (x & 1023) | ((y & 1023) << 10) | ((z & 1023) << 20);
}
