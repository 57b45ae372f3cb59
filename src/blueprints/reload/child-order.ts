// Puts a live entity's children in the order of its blueprint. Those that the game added keep their places, and so does
// an order that the game chose, unless the blueprint's own order has changed.
import type { Entity } from "../../core/entities/entity-table.js";
import type { World } from "../../core/world.js";

/** `placeOf` is a child's place in the blueprint, if it has one. From `firstNew` on, children were just spawned. */
export function orderChildren(
  { hierarchy, table }: World,
  parent: number,
  placeOf: (child: number) => number | undefined,
  firstNew: Entity,
  reordered: boolean,
): void {
  const children = hierarchy.childrenOf(parent).map((slot) => ({ slot, place: placeOf(slot) ?? -1 }));
  const isNew = ({ slot, place }: (typeof children)[number]): boolean => place >= 0 && table.ids[slot] >= firstNew;
  const descending = (list: typeof children): typeof children => list.reverse().sort((a, b) => b.place - a.place);
  const fresh = descending(children.filter(isNew));
  let old = children.filter((child) => !isNew(child));
  if (reordered) {
    const listed = descending(old.filter(({ place }) => place >= 0));
    old = old.map((child) => (child.place >= 0 && listed.pop()) || child);
  }
  const lastListed = old.findLastIndex(({ place }) => place >= 0);
  const order: typeof children = [];
  for (const [index, child] of old.entries()) {
    const before = index > lastListed ? Infinity : child.place;
    while (fresh.length > 0 && fresh[fresh.length - 1].place < before) order.push(...fresh.splice(-1));
    order.push(child);
  }
  const wanted = order.concat(fresh.reverse());
  if (wanted.some((child, index) => child !== children[index]))
    for (const { slot } of wanted) hierarchy.link(slot, parent);
}
