// Numbers and lists as messages write them.

const MOST_LISTED = 6;

/** A whole number with its thousands marked. `toLocaleString` would load locale data, which slows start-up. */
export function grouped(count: number): string {
  return String(count).replace(/\B(?=(\d{3})+$)/g, ",");
}

/** "1 tick", "3,600 ticks". */
export function counted(count: number, one: string, many = `${one}s`): string {
  return `${grouped(count)} ${count === 1 ? one : many}`;
}

export function mebibytes(bytes: number): string {
  return `${Math.round(bytes / 2 ** 20)} MiB`;
}

/** The first few, as in "a, b, and 3 more". */
export function listed<Item>(items: readonly Item[], describe: (item: Item) => string = String): string {
  const shown = items.slice(0, MOST_LISTED).map((item) => describe(item));
  if (items.length > shown.length) shown.push(`and ${items.length - shown.length} more`);
  return shown.join(", ");
}

export function clipped(text: string, length: number): string {
  return text.length > length ? `${text.slice(0, length)}…` : text;
}
