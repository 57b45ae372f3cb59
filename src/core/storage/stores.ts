import { EcsError, suggest } from "../errors.js";
import { checkValue } from "../schema/check.js";
import { ComponentType, type FieldInfo, TYPE_HASHES } from "../schema/component.js";
import { formerFields } from "../schema/renames.js";
import { Signal } from "../signals/signal.js";
import { describeValue } from "../values/data.js";
import { Column } from "./column.js";
import { STATE_BITS } from "./masks.js";
import { type Adopter, Offers } from "./offers.js";
import { lowestBit } from "./slot-set.js";
import { Store, type StoreWorld } from "./store.js";
import { type GivesWay, predecessorOf } from "./succession.js";

/** The component types that a world knows, each with its store. */
export class Stores {
  /** In the order registered, which is also the order of their mask bits. */
  readonly all: Store[] = [];
  /** After a type is registered, or registered again. */
  readonly sig_registered: Signal<[store: Store]>;
  /** Whether anyone has asked for the signals of any type. */
  anySignals = false;
  /** Those that keep `removedAt`. */
  readonly trackingRemovals = new Set<Store>();
  /** Goes up when a name that had a schema gets another, or none. */
  redefinitions = 0;
  private readonly byType = new Map<ComponentType, Store>();
  private readonly byName = new Map<string, Store>();
  /** By `ComponentType.hash`, the store last asked for, which is quicker than any map. */
  private readonly recent = Array.from({ length: TYPE_HASHES }, (): Store | undefined => undefined);
  /** The stores that were renamed while they were live, by the names that they had. */
  private readonly byOldName = new Map<string, Store>();
  /** Whether any type has had `formerly`. */
  private anyRenamed = false;
  private readonly offers = new Offers();
  private readonly required = new Map<Store, readonly Store[]>();
  private requiredVersion = 0;
  /** Whether every store's `dependents` is up to date. */
  private linked = true;

  constructor(private readonly world: StoreWorld & { readonly shortcuts: { forget(): void } }) {
    this.sig_registered = new Signal(world.chain, "sig_registered", { immediate: true });
  }

  /** Makes a built-in type known by name, to be registered by its first use. See `Offers`. */
  offer(type: ComponentType, adopt?: Adopter): void {
    this.offers.add(type, adopt);
  }

  /** Whether `name` means an offered type, registered or not, and so is still free for a project's own. */
  isOffered(name: string): boolean {
    const offered = this.offers.named(name);
    return offered !== undefined && (this.byName.get(name)?.type ?? offered) === offered;
  }

  /** The store of exactly this type, if it is in use. */
  holding(type: ComponentType): Store | undefined {
    return this.byType.get(type);
  }

  /** Only looks: an offered type that nothing has used has no store. */
  find(name: string): Store | undefined {
    return this.byName.get(name);
  }

  /** `find`, for a name that is being used, which registers an offered type. */
  use(name: string): Store | undefined {
    const store = this.byName.get(name);
    const offered = store ? undefined : this.offers.named(name);
    return offered ? this.register(offered) : store;
  }

  /** What a component that a save or an older definition names is called now. */
  nameNow(name: string): string {
    if (!this.anyRenamed) return name;
    for (const store of this.byName.values()) if (store.type.renames.formerly.includes(name)) return store.name;
    return this.byName.has(name) ? name : (this.byOldName.get(name)?.name ?? name);
  }

  /** The end of a message about an unknown name. */
  hint(name: string): string {
    return this.nameNow(name) === name ? suggest(name, this.names()) : `; it is now '${this.nameNow(name)}'`;
  }

  /** The registered names, then those that are only offered. */
  names(): string[] {
    return [...new Set([...this.byName.keys(), ...this.offers.names()])];
  }

  /** A type is registered by its first use; a name must be known. */
  get(type: ComponentType | string): Store {
    const store = typeof type === "object" && type !== null ? this.recent[type.hash] : undefined;
    return store !== undefined && store.type === type ? store : this.lookUp(type);
  }

  private lookUp(type: ComponentType | string): Store {
    const store = typeof type === "string" ? this.use(type) : (this.byType.get(type) ?? this.register(type));
    if (!store) throw new EcsError(`there is no component '${type}'${this.hint(type as string)}`);
    this.recent[store.type.hash] = store;
    return store;
  }

  /** The stores that hold something of `slot`. */
  of(slot: number): Store[] {
    const found: Store[] = [];
    const { words } = this.world.masks;
    for (let word = 0; word < words.length; word++) {
      let bits = word === 0 ? words[0][slot] & (-1 << STATE_BITS) : words[word][slot];
      for (; bits !== 0; bits &= bits - 1) found.push(this.all[word * 32 + lowestBit(bits) - STATE_BITS]);
    }
    return found;
  }

  /** Everything that `store` requires, however indirectly, with what is needed first coming first. */
  requiredBy(store: Store): readonly Store[] {
    if (this.requiredVersion !== this.redefinitions) this.required.clear();
    this.requiredVersion = this.redefinitions;
    let required = this.required.get(store);
    if (!required) {
      required = this.findRequired(store, new Set([store]));
      this.required.set(store, required);
    }
    return required;
  }

  private findRequired(store: Store, seen: Set<Store>): Store[] {
    return store.type.requires.flatMap((required) => {
      if (typeof required === "string" && !this.use(required)) {
        const hint = this.hint(required);
        throw new EcsError(`${store.name} requires '${required}', but there is no such component${hint}`);
      }
      const next = this.get(required);
      if (seen.has(next)) return [];
      seen.add(next);
      return [...this.findRequired(next, seen), next];
    });
  }

  /** The types that cannot do without `store`. A pair that require each other can part. */
  dependentsOf(store: Store): readonly Store[] {
    if (!this.linked) this.linkDependents();
    return store.dependents;
  }

  private linkDependents(): void {
    this.linked = true;
    const needs = ({ type }: Store): string[] =>
      type.requires.map((required) => (typeof required === "string" ? required : required.name));
    for (const store of this.all) if (store.dependents.length > 0) store.dependents = [];
    for (const other of this.all) {
      if (other.type.requires.length === 0) continue;
      for (const name of needs(other)) {
        const store = this.byName.get(name);
        if (store && !needs(store).includes(other.name)) store.dependents.push(other);
      }
    }
  }

  /**
   * Gives the name of `type` this schema. Live components keep every value that its field can still
   * hold, also through a rename. Returns a way back, which is good until entities next change.
   */
  define(type: ComponentType, givesWay: GivesWay = () => false): () => void {
    const store = this.predecessor(type, givesWay);
    if (!store) {
      this.register(type);
      return () => {
        this.byName.delete(type.name);
        this.byType.delete(type);
        this.recent.fill(undefined);
        this.world.shortcuts.forget();
        this.redefinitions++;
        this.world.layoutVersion++;
      };
    }
    const { type: oldType, columns: oldColumns } = store;
    const slots = store.slots();
    this.install(
      store,
      type,
      type.stored.map((field) => this.migrated(store, formerFields(store.type, type, field.name)[0], field, slots)),
    );
    this.sig_registered.emit(store);
    return () => this.install(store, oldType, oldColumns);
  }

  private predecessor(type: ComponentType, givesWay: GivesWay): Store | undefined {
    this.anyRenamed ||= type.renames.formerly.length > 0;
    if (!this.anyRenamed && !type.renames.any) return this.byName.get(type.name);
    // An offered type is not the one that a project once had under its name.
    const stores = [...this.byName.values()].filter(({ name }) => name === type.name || !this.isOffered(name));
    return predecessorOf(type, stores, givesWay);
  }

  private install(store: Store, type: ComponentType, columns: Column[]): void {
    if (store.name !== type.name) {
      this.byName.delete(store.name);
      this.byOldName.set(store.name, store);
    }
    this.byName.set(type.name, store);
    this.byType.delete(store.type);
    this.byType.set(type, store);
    store.relayout(type, columns);
    this.offers.follow(store);
    this.redefinitions++;
    this.linked = false;
    this.world.shortcuts.forget();
  }

  private migrated(store: Store, old: FieldInfo | undefined, field: FieldInfo, slots: readonly number[]): Column {
    const column = new Column(field);
    if (old && old.index >= 0 && holdsSame(old, field)) {
      column.layOut(store.layout(slots), store.columns[old.index]);
      return column;
    }
    column.layOut(store.layout([]));
    const comparable = old && (old.kind === "entity") === (field.kind === "entity");
    for (const slot of slots) {
      try {
        if (comparable && old.kind === "table" && field.kind === "table") column.replace(slot, store.read(slot, old));
        else column.initialise(slot, comparable ? checkValue(field, store.read(slot, old)) : field.initial);
      } catch {
        column.initialise(slot, field.initial);
      }
    }
    return column;
  }

  private register(type: ComponentType): Store {
    if (!(type instanceof ComponentType)) {
      throw new EcsError(`expected a component type from defineComponent, or its name, got ${describeValue(type)}`);
    }
    const namesake = this.byName.get(type.name);
    // The host may hold a script's type from before a reload.
    if (namesake && type.place !== undefined && namesake.type.place !== undefined) return namesake;
    if (namesake && this.isOffered(type.name)) {
      this.define(type);
      return namesake;
    }
    if (namesake) throw new EcsError(`this world already has another component called '${type.name}'; rename one`);
    this.predecessor(type, () => false);
    // A registration that was taken back left its store, to which queries may still point.
    const anyTakenBack = this.all.length > this.byName.size;
    let store = anyTakenBack ? this.all.find((other) => other.name === type.name) : undefined;
    if (store) {
      store.relayout(
        type,
        type.stored.map((field) => new Column(field)),
      );
      this.redefinitions++;
    } else {
      store = new Store(this.world, type, STATE_BITS + this.all.length);
      this.all.push(store);
    }
    this.byType.set(type, store);
    this.byName.set(type.name, store);
    this.world.layoutVersion++;
    this.linked = false;
    this.world.shortcuts.forget();
    for (const required of type.requires) if (typeof required !== "string") this.get(required);
    this.offers.follow(store);
    this.sig_registered.emit(store);
    return store;
  }
}

/** Whether every value of one field is a value of the other. */
function holdsSame(a: FieldInfo, b: FieldInfo): boolean {
  return a.kind === b.kind && a.kind !== "custom" && JSON.stringify(a.rules) === JSON.stringify(b.rules);
}
