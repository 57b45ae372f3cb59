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
  /** For each name that a blueprint formerly had, the one that it has now. */
  private readonly renames = new Map<string, string>();
  /** What each change since `settle` replaced. */
  private journal: [name: string, before: Layers | undefined][] = [];

  find(name: string): Definition | undefined {
    return this.layers.get(name)?.at(-1);
  }

  readonly nameNow = (name: string): string => this.renames.get(name) ?? name;

  /** `user` is the table that names it. */
  unknown(name: string, user: Definition | undefined): BlueprintError {
    const hint = this.renames.has(name) ? `; it is now '${this.nameNow(name)}'` : suggest(name, this.layers.keys());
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
    const clash = this.renameClash(name, definition);
    if (clash !== undefined) {
      onFault(definition.fault(["formerly"], clash));
      return;
    }
    for (const old of definition.formerly) if (this.layers.has(old)) this.change(old, undefined);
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

  /** A blueprint that code registered gives way to its new name, as it would to a new version. One in a file cannot. */
  private renameClash(name: string, { formerly }: Definition): string | undefined {
    const at = (other: string): string => {
      const place = this.find(other)?.placeOf([]);
      return place === undefined ? "" : ` (${place})`;
    };
    const heir = this.renames.get(name);
    if (heir !== undefined && !formerly.includes(heir)) {
      return `'${heir}'${at(heir)} was formerly '${name}', so saves could not tell the two apart; choose another name`;
    }
    for (const old of formerly) {
      const rival = this.renames.get(old);
      if (rival !== undefined && rival !== name && !formerly.includes(rival)) {
        return `'${rival}'${at(rival)} was formerly '${old}' too; keep 'formerly' in one of them`;
      }
      if (this.layers.get(old)?.some(({ source }) => source?.file !== undefined)) {
        return `it was formerly '${old}', but that blueprint${at(old)} is still there; remove it, or 'formerly'`;
      }
    }
    return undefined;
  }

  private change(name: string, layers: Layers | undefined): void {
    this.journal.push([name, this.layers.get(name)]);
    this.put(name, layers);
  }

  private put(name: string, layers: Layers | undefined): void {
    if (this.layers.has(name)) this.version++;
    for (const old of this.find(name)?.formerly ?? []) this.renames.delete(old);
    if (layers) this.layers.set(name, layers);
    else this.layers.delete(name);
    for (const old of this.find(name)?.formerly ?? []) this.renames.set(old, name);
  }
}
