// A lane holds one value for each slot. In a common store it is an array that reaches to the highest slot. In a rare
// store it is an object with a key for each slot that has the component: `lane[slot]` reads and writes either alike,
// and nothing else may be asked of a lane.
import { grown } from "./slot-set.js";

type Numbers = Float64Array | Int32Array | Uint8Array;

/** Below this many slots, an array is too small to be worth saving. */
const SMALL = 4096;

/** A key costs about as much as 8 places in an array. The gap between the two keeps a store from going to and fro. */
export function isRare(count: number, capacity: number, wasRare: boolean): boolean {
  return capacity > SMALL && count * (wasRare ? 32 : 64) < capacity;
}

/** How a store's lanes are to be from now on. */
export interface Layout {
  readonly capacity: number;
  readonly rare: boolean;
  /** The slots whose values are carried over. Without it, the lanes were arrays and stay so. */
  readonly slots: readonly number[] | undefined;
}

export function relaid<Lane extends Numbers>(lane: Lane, Kind: new (length: number) => Lane, layout: Layout): Lane {
  if (!layout.slots) return grown(lane, layout.capacity);
  const next = layout.rare ? ({} as Lane) : new Kind(layout.capacity);
  for (const slot of layout.slots) next[slot] = lane[slot] ?? 0;
  return next;
}

export function relaidReferences(lane: unknown[], { slots, rare }: Layout): unknown[] {
  if (!slots) return lane;
  const next = rare ? [] : Array.from({ length: slots.length === 0 ? 0 : slots[slots.length - 1] });
  for (const slot of slots) next[slot] = lane[slot];
  return next;
}
