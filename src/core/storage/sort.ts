// Sorting moves no data. It ranks a store's slots, and a query lists its entities by the ranks of its
// first component.
import type { Store } from "./store.js";

/** `slots` is everything in the store, in the wanted order. What is added later comes last. */
export function rankSlots(store: Store, slots: readonly number[]): void {
  const ranks = store.newLane(Float64Array);
  for (const [rank, slot] of slots.entries()) ranks[slot] = rank;
  store.ranks = ranks;
  store.keepsMore = true;
  store.nextRank = slots.length;
  for (const membership of store.memberships) membership.reorder();
}

export function unrank(store: Store): void {
  store.ranks = undefined;
  for (const membership of store.memberships) membership.reorder();
}

export function slotsInOrder(store: Store): number[] {
  const { ranks } = store;
  return ranks ? store.slots().sort((a, b) => ranks[a] - ranks[b]) : store.slots();
}

/** Those that `model` also has come first, in its order; the others keep theirs. */
export function rankLike(store: Store, model: Store): void {
  const shared = slotsInOrder(model).filter((slot) => store.has(slot));
  rankSlots(store, [...shared, ...slotsInOrder(store).filter((slot) => !model.has(slot))]);
}
