// Every registered definition. A name has one for each layer that gave it, and the highest counts.
import { suggest } from "../../core/errors.js";
import { BlueprintError, type OnFault } from "../types.js";
import type { Definition } from "./definition.js";

/** Lowest layer first; never empty. */
type Layers = readonly Definition[];

const layerOf = (definition: Definition): number => definition.source?.layer ?? Number.MAX_VALUE;

export class Library {
  /** Goes up when a name that had a definition gets another, or none. */
  version = 0;
  private readonly layers = new Map<string, Layers>();
  private readonly namesByFile = new Map<string, Set<string>>();
  /** What each change since `settle` replaced. */
  private journal: [name: string, before: Layers | undefined][] = [];

  find(name: string): Definition | undefined {
    return this.layers.get(name)?.at(-1);
  }

  /** `user` is the table that names it. */
  unknown(name: string, user: Definition | undefined): BlueprintError {
    const hint = suggest(name, this.layers.keys());
    if (user?.owner !== undefined) {
      return user.fault(["extends"], `it extends '${name}', but there is no such blueprint${hint}`, name);
    }
    const fault = new BlueprintError(`there is no blueprint '${name}'${hint}`);
    fault.missing = name;
    return fault;
  }

  names(): string[] {
    return [...this.layers.keys()];
  }

  /** The overridden ones too. */
  all(): Definition[] {
    return [...this.layers.values()].flat();
  }

  add(name: string, definition: Definition, onFault: OnFault): void {
    const layers = this.layers.get(name) ?? [];
    const rival = layers.find((other) => layerOf(other) === layerOf(definition));
    const file = definition.source?.file;
    if (file !== undefined && rival?.source?.file !== undefined && rival.source.file !== file) {
      const places = `${rival.placeOf([])} and ${definition.placeOf([])}`;
      onFault(definition.fault([], `the name is defined twice, in ${places}; rename or remove one`));
      return;
    }
    if (file !== undefined) this.namesByFile.set(file, (this.namesByFile.get(file) ?? new Set<string>()).add(name));
    const others = layers.filter((other) => other !== rival);
    this.change(
      name,
      [...others, definition].sort((a, b) => layerOf(a) - layerOf(b)),
    );
  }

  forgetFile(file: string): void {
    for (const name of this.namesByFile.get(file) ?? []) {
      const rest = this.layers.get(name)?.filter((definition) => definition.source?.file !== file);
      if (rest) this.change(name, rest.length > 0 ? rest : undefined);
    }
  }

  /** A point that `undo` can return to. */
  get mark(): number {
    return this.journal.length;
  }

  undo(mark: number): void {
    for (const [name, before] of this.journal.splice(mark).reverse()) this.put(name, before);
  }

  /** The names whose definition is another since `settle`, each with the one it had. */
  replaced(): Map<string, Definition | undefined> {
    const first = new Map<string, Definition | undefined>();
    for (const [name, before] of this.journal) if (!first.has(name)) first.set(name, before?.at(-1));
    for (const [name, before] of first) if (before === this.find(name)) first.delete(name);
    return first;
  }

  settle(): void {
    this.journal = [];
  }

  private change(name: string, layers: Layers | undefined): void {
    this.journal.push([name, this.layers.get(name)]);
    this.put(name, layers);
  }

  private put(name: string, layers: Layers | undefined): void {
    if (this.layers.has(name)) this.version++;
    if (layers) this.layers.set(name, layers);
    else this.layers.delete(name);
  }
}
