// What is registered by name from definition folders. A name has one item for each layer that gave it, and the highest counts.

export interface Origin {
  readonly file?: string;
  /** Left out, it is above all others. */
  readonly layer?: number;
}

export class Layered<Item> {
  /** Lowest layer first, and never empty. A list is replaced, never changed. */
  protected byName = new Map<string, readonly Item[]>();
  /** Every name that a file has ever given. */
  private readonly namesByFile = new Map<string, Set<string>>();

  constructor(private readonly originOf: (item: Item) => Origin | undefined) {}

  /** The overridden ones too. */
  of(name: string): readonly Item[] {
    return this.byName.get(name) ?? [];
  }

  /** The one that counts. */
  find(name: string): Item | undefined {
    return this.byName.get(name)?.at(-1);
  }

  set(name: string, items: readonly Item[]): void {
    if (items.length > 0) this.byName.set(name, items);
    else this.byName.delete(name);
  }

  /** What another file has given the name in the same layer, which neither may override. */
  protected rivalOf(name: string, item: Item): Item | undefined {
    const other = this.inLayerOf(name, item);
    const [file, otherFile] = [item, other].map((one) => one && this.originOf(one)?.file);
    return file !== undefined && otherFile !== undefined && file !== otherFile ? other : undefined;
  }

  /** Returns the item of the same layer, which it replaces. */
  protected insert(name: string, item: Item): Item | undefined {
    const file = this.originOf(item)?.file;
    if (file !== undefined) this.namesByFile.set(file, (this.namesByFile.get(file) ?? new Set<string>()).add(name));
    const replaced = this.inLayerOf(name, item);
    const items = [...this.of(name).filter((other) => other !== replaced), item];
    this.set(
      name,
      items.sort((a, b) => this.layerOf(a) - this.layerOf(b)),
    );
    return replaced;
  }

  /** What the file overrode counts again. Returns the names that lost an item, each with the one that counted. */
  forgetFile(file: string): Map<string, Item | undefined> {
    const before = new Map<string, Item | undefined>();
    for (const name of this.namesByFile.get(file) ?? []) {
      const rest = this.of(name).filter((item) => this.originOf(item)?.file !== file);
      if (rest.length === this.of(name).length) continue;
      before.set(name, this.find(name));
      this.set(name, rest);
    }
    return before;
  }

  private inLayerOf(name: string, item: Item): Item | undefined {
    return this.of(name).find((other) => this.layerOf(other) === this.layerOf(item));
  }

  private layerOf(item: Item): number {
    return this.originOf(item)?.layer ?? Number.MAX_VALUE;
  }
}
