import { grown } from "../core/storage/slot-set.js";

/** Ciura's gaps for Shell's sort, which for the usual handful is a plain insertion sort. */
const GAPS = [510_774, 227_011, 100_894, 44_842, 19_930, 8858, 3937, 1750, 701, 301, 132, 57, 23, 10, 4, 1];
const FEW = 24;

/** The result of a search. It is filled again by the next. */
export class Found {
  slots = new Int32Array(64);
  distances = new Float64Array(64);
  count = 0;

  add(slot: number, distance: number): void {
    if (this.count === this.slots.length) {
      this.slots = grown(this.slots, this.count * 2);
      this.distances = grown(this.distances, this.count * 2);
    }
    this.slots[this.count] = slot;
    this.distances[this.count++] = distance;
  }

  keep(wanted: (slot: number) => boolean): void {
    const { slots, distances, count } = this;
    this.count = 0;
    for (let i = 0; i < count; i++) if (wanted(slots[i])) this.add(slots[i], distances[i]);
  }

  /** Nearest first, and then by `ids`. */
  sort(ids: Int32Array): void {
    const { slots, distances, count } = this;
    for (let round = count <= FEW ? GAPS.length - 1 : 0; round < GAPS.length; round++) {
      const gap = GAPS[round];
      for (let i = gap; i < count; i++) {
        const slot = slots[i];
        const distance = distances[i];
        let at = i;
        for (; at >= gap; at -= gap) {
          const before = distances[at - gap];
          if (before < distance || (before === distance && ids[slots[at - gap]] < ids[slot])) break;
          slots[at] = slots[at - gap];
          distances[at] = before;
        }
        slots[at] = slot;
        distances[at] = distance;
      }
    }
  }

  /** Leaves only what `sort` would put first. */
  keepNearest(ids: Int32Array): void {
    const { slots, distances, count } = this;
    for (let i = 1; i < count; i++) {
      if (distances[i] > distances[0] || (distances[i] === distances[0] && ids[slots[i]] > ids[slots[0]])) continue;
      slots[0] = slots[i];
      distances[0] = distances[i];
    }
    this.count = Math.min(count, 1);
  }
}
