// Every registered definition, with a journal of the changes that a reload may yet undo.
import { suggest } from "../../core/errors.js";
import { Layered } from "../../core/layered.js";
import { BlueprintError, type OnFault } from "../types.js";
import type { Definition } from "./definition.js";

type Layers = readonly Definition[];

export class Library extends Layered<Definition> {
  /** Goes up when a name that had a definition gets another, or none. */
  version = 0;
  /** For each name that a blueprint formerly had, the one that it has now. */
  private readonly renames = new Map<string, string>();
  /** What each change since `settle` replaced. */
  private journal: [name: string, before: Layers][] = [];

  constructor() {
    super(({ source }) => source);
  }

  readonly nameNow = (name: string): string => this.renames.get(name) ?? name;

  /** `user` is the table that names it. */
  unknown(name: string, user: Definition | undefined): BlueprintError {
    const hint = this.renames.has(name) ? `; it is now '${this.nameNow(name)}'` : suggest(name, this.byName.keys());
    if (user?.owner !== undefined) {
      return user.fault(["extends"], `it extends '${name}', but there is no such blueprint${hint}`, name);
    }
    const fault = new BlueprintError(`there is no blueprint '${name}'${hint}`);
    fault.missing = name;
    return fault;
  }

  names(): string[] {
    return [...this.byName.keys()];
  }

  /** The overridden ones too. */
  all(): Definition[] {
    return [...this.byName.values()].flat();
  }

  add(name: string, definition: Definition, onFault: OnFault): void {
    const rival = this.rivalOf(name, definition);
    if (rival) {
      const places = `${rival.placeOf([])} and ${definition.placeOf([])}`;
      onFault(definition.fault([], `the name is defined twice, in ${places}; rename or remove one`));
      return;
    }
    const clash = this.renameClash(name, definition);
    if (clash !== undefined) {
      onFault(definition.fault(["formerly"], clash));
      return;
    }
    for (const old of definition.formerly) if (this.byName.has(old)) this.set(old, []);
    this.insert(name, definition);
  }

  override set(name: string, layers: Layers): void {
    this.journal.push([name, this.of(name)]);
    this.put(name, layers);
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
    for (const [name, before] of this.journal) if (!first.has(name)) first.set(name, before.at(-1));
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
      if (this.of(old).some(({ source }) => source?.file !== undefined)) {
        return `it was formerly '${old}', but that blueprint${at(old)} is still there; remove it, or 'formerly'`;
      }
    }
    return undefined;
  }

  private put(name: string, layers: Layers): void {
    if (this.byName.has(name)) this.version++;
    for (const old of this.find(name)?.formerly ?? []) this.renames.delete(old);
    super.set(name, layers);
    for (const old of this.find(name)?.formerly ?? []) this.renames.set(old, name);
  }
}
