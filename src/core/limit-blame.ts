/**
 * The kinds to blame when `items` have reached their `limit`: each that makes up a tenth of it. Refusing only the
 * newest item would leave all the others to run, and to fail, in every tick.
 */
export function kindsToBlame<Item>(
  items: Iterable<Item>,
  kindOf: (item: Item) => unknown,
  limit: number,
): Set<unknown> {
  const counts = new Map<unknown, number>();
  for (const item of items) counts.set(kindOf(item), (counts.get(kindOf(item)) ?? 0) + 1);
  return new Set([...counts].filter(([, count]) => count >= limit / 10).map(([kind]) => kind));
}
