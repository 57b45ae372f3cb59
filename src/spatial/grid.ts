// Points in cubic cells of one size. The cells are in a hash table with open addressing, so space has no bounds and a
// search reads only the cells that it overlaps. Each cell's points are a doubly linked list, by slot. A cell that has
// emptied keeps its place until the table is next built.
import { capacityFor, grown } from "../core/storage/slot-set.js";
import type { Found } from "./found.js";

/** A row of the table: a cell's coordinates, then its first point. */
const ROW = 4;
const FIRST = 3;
/** In place of a first point: the row is free, or its cell is empty. A point is its slot plus one. */
const FREE = -1;
const NONE = 0;

/** Whatever is farther shares the outermost cells. */
const FARTHEST_CELL = 1 << 29;

export class Grid {
  private readonly perMetre: number;
  private table = new Int32Array(0);
  private rowsUsed = 0;
  private size = 0;
  /** The least and the most coordinates of any cell in the table. */
  private readonly low = new Int32Array(3);
  private readonly high = new Int32Array(3);
  // By slot.
  private positions = new Float64Array(0);
  private next = new Int32Array(0);
  private previous = new Int32Array(0);
  /** Where in the table its cell's first point is, or 0 if it is not in the grid. */
  private homes = new Int32Array(0);

  constructor(readonly cellSize: number) {
    this.perMetre = 1 / cellSize;
    this.rebuild();
  }

  /** Adds it, or moves it. */
  put(slot: number, x: number, y: number, z: number): void {
    if (slot >= this.homes.length) this.grow(capacityFor(slot));
    const { positions, table } = this;
    const home = this.homes[slot];
    const at = slot * 3;
    if (home !== 0 && positions[at] === x && positions[at + 1] === y && positions[at + 2] === z) return;
    positions[at] = x;
    positions[at + 1] = y;
    positions[at + 2] = z;
    const cellX = this.cellOf(x);
    const cellY = this.cellOf(y);
    const cellZ = this.cellOf(z);
    if (home !== 0 && table[home - 3] === cellX && table[home - 2] === cellY && table[home - 1] === cellZ) return;
    this.remove(slot);
    if (this.rowsUsed * ROW * 2 >= table.length) this.rebuild();
    this.link(slot, cellX, cellY, cellZ);
  }

  remove(slot: number): void {
    const { homes, next, previous } = this;
    if (slot >= homes.length || homes[slot] === 0) return;
    if (previous[slot] === NONE) this.table[homes[slot]] = next[slot];
    else next[previous[slot] - 1] = next[slot];
    if (next[slot] !== NONE) previous[next[slot] - 1] = previous[slot];
    homes[slot] = 0;
    this.size--;
  }

  slots(): number[] {
    const { table, next } = this;
    const slots: number[] = [];
    for (let first = FIRST; first < table.length; first += ROW) {
      for (let point = table[first]; point > NONE; point = next[point - 1]) slots.push(point - 1);
    }
    return slots;
  }

  /** Adds the points within `radius`, which should be no more than a few cells. */
  collect(x: number, y: number, z: number, radius: number, found: Found): void {
    const { table, positions, next, low, high } = this;
    // A little more, so that only the exact test below decides about a point on the rim.
    const reach = radius + (radius + Math.abs(x) + Math.abs(y) + Math.abs(z)) * 1e-14;
    const most = reach * reach;
    const lastX = Math.min(this.cellOf(x + reach), high[0]);
    const lastY = Math.min(this.cellOf(y + reach), high[1]);
    const lastZ = Math.min(this.cellOf(z + reach), high[2]);
    const firstY = Math.max(this.cellOf(y - reach), low[1]);
    const firstZ = Math.max(this.cellOf(z - reach), low[2]);
    for (let cellX = Math.max(this.cellOf(x - reach), low[0]); cellX <= lastX; cellX++) {
      for (let cellY = firstY; cellY <= lastY; cellY++) {
        for (let cellZ = firstZ; cellZ <= lastZ; cellZ++) {
          for (let point = table[rowOf(table, cellX, cellY, cellZ) + FIRST]; point > NONE; point = next[point - 1]) {
            const at = (point - 1) * 3;
            const dx = positions[at] - x;
            const dy = positions[at + 1] - y;
            const dz = positions[at + 2] - z;
            const square = dx * dx + dy * dy + dz * dz;
            if (square <= most && Math.sqrt(square) <= radius) found.add(point - 1, Math.sqrt(square));
          }
        }
      }
    }
  }

  private cellOf(coordinate: number): number {
    const cell = Math.floor(coordinate * this.perMetre);
    return cell > FARTHEST_CELL ? FARTHEST_CELL : cell < -FARTHEST_CELL ? -FARTHEST_CELL : cell | 0;
  }

  private link(slot: number, x: number, y: number, z: number): void {
    const { table, low, high } = this;
    const row = rowOf(table, x, y, z);
    if (table[row + FIRST] === FREE) {
      table[row] = x;
      table[row + 1] = y;
      table[row + 2] = z;
      table[row + FIRST] = NONE;
      this.rowsUsed++;
      for (let axis = 0; axis < 3; axis++) {
        low[axis] = Math.min(low[axis], table[row + axis]);
        high[axis] = Math.max(high[axis], table[row + axis]);
      }
    }
    const first = table[row + FIRST];
    if (first !== NONE) this.previous[first - 1] = slot + 1;
    this.next[slot] = first;
    this.previous[slot] = NONE;
    this.homes[slot] = row + FIRST;
    table[row + FIRST] = slot + 1;
    this.size++;
  }

  /** Drops the empty cells. The table is small, for the cache, yet has room for enough new cells to pay for this. */
  private rebuild(): void {
    const { table: old, homes } = this;
    const slots = this.slots();
    const cells = slots.reduce((count, slot) => count + (this.previous[slot] === NONE ? 1 : 0), 0);
    this.table = new Int32Array(capacityFor(cells * 3 + (this.size >> 2)) * ROW).fill(FREE);
    this.rowsUsed = this.size = 0;
    this.low.fill(FARTHEST_CELL);
    this.high.fill(-FARTHEST_CELL);
    for (const slot of slots) this.link(slot, old[homes[slot] - 3], old[homes[slot] - 2], old[homes[slot] - 1]);
  }

  private grow(capacity: number): void {
    this.positions = grown(this.positions, capacity * 3);
    this.next = grown(this.next, capacity);
    this.previous = grown(this.previous, capacity);
    this.homes = grown(this.homes, capacity);
  }
}

/** The row of a cell, or the free one that it would take. */
function rowOf(table: Int32Array, x: number, y: number, z: number): number {
  const mask = table.length - ROW;
  const hash = (Math.imul(x, 0x9e3779b1) + Math.imul(y, 0x85ebca77) + Math.imul(z, 0xc2b2ae3d)) | 0;
  let row = (Math.imul(hash ^ (hash >>> 15), 0x2c1b3c6d) >>> Math.clz32(mask)) & mask;
  while (table[row + FIRST] !== FREE && (table[row] !== x || table[row + 1] !== y || table[row + 2] !== z)) {
    row = (row + ROW) & mask;
  }
  return row;
}
