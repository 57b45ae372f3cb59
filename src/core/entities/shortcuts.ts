// A host's `add`, `remove`, `spawn` and `destroy`, written out for one component or one shape of entity once that has
// proved to be busy. A shortcut does what `Lifecycle` would where nobody is listening. In any other case it changes
// nothing and says so, and the plain way is taken, which also words the errors.
import { Constants } from "../code-generator.js";
import type { Membership } from "../queries/membership.js";
import { NO_VALUES, withDefaults } from "../schema/check.js";
import type { ComponentType } from "../schema/component.js";
import { among, checking, initialising, isCheckable } from "../storage/generated.js";
import { ACTIVE, DYING } from "../storage/masks.js";
import type { Store } from "../storage/store.js";
import type { BatchWorld } from "./batches.js";
import { type Entity, LAST_ENTITY, NULL_ENTITY } from "./entity-table.js";
import { type Part, storesFor, typeOf } from "./spawner.js";

type Add = (entity: Entity, type: ComponentType, given: unknown) => boolean;
type Remove = (entity: Entity, type: ComponentType) => boolean;
type Spawn = (parts: readonly Part[]) => Entity;
type Destroy = (slot: number) => boolean;

/** A power of two. Of two busy shapes with one place, the first keeps it. */
const PLACES = 256;

/** Generating a shortcut, and running it until V8 has optimised it, takes about as long as this many plain calls lose. */
const BUSY_CALLS = 4_096;

/** Shortcuts by a hash of what they are for. Each checks that it is the right one. */
class Table<Shortcut> {
  readonly made = new Array<Shortcut | undefined>(PLACES).fill(undefined);
  private readonly calls = new Int32Array(PLACES);

  /** Counts a plain call, and says whether to make a shortcut now. That is tried once. */
  wants(place: number): boolean {
    return this.calls[place] <= BUSY_CALLS && ++this.calls[place] === BUSY_CALLS;
  }

  clear(): void {
    this.made.fill(undefined);
    this.calls.fill(0);
  }
}

/** @internal Each verb returns whether it did the work. */
export class Shortcuts {
  private readonly adds = new Table<Add>();
  private readonly removes = new Table<Remove>();
  private readonly spawns = new Table<Spawn>();
  private readonly destroys = new Table<Destroy>();
  private anyMade = false;

  constructor(private readonly world: BatchWorld) {}

  /** After a type is registered or changed, or a query is made: shortcuts list those that there were. */
  forget(): void {
    if (this.anyMade) for (const table of [this.adds, this.removes, this.spawns, this.destroys]) table.clear();
    this.anyMade = false;
  }

  add(entity: Entity, type: ComponentType, given: unknown): boolean {
    const place = type?.hash & (PLACES - 1);
    const made = this.adds.made[place];
    if (made !== undefined) return made(entity, type, given);
    if (this.adds.wants(place)) this.adds.made[place] = this.make(adding, this.world.stores.get(type));
    return false;
  }

  remove(entity: Entity, type: ComponentType): boolean {
    const place = type?.hash & (PLACES - 1);
    const made = this.removes.made[place];
    if (made !== undefined) return made(entity, type);
    if (this.removes.wants(place)) this.removes.made[place] = this.make(removing, this.world.stores.get(type));
    return false;
  }

  /** `NULL_ENTITY` if it did not. */
  spawn(parts: readonly Part[]): Entity {
    let place = 0;
    for (let i = 0; i < parts.length; i++) place = (place * 31 + (typeOf(parts[i])?.hash | 0)) & (PLACES - 1);
    const made = this.spawns.made[place];
    if (made !== undefined) return made(parts);
    if (this.spawns.wants(place)) this.spawns.made[place] = this.make(spawning, parts);
    return NULL_ENTITY;
  }

  destroy(slot: number): boolean {
    const { words } = this.world.masks;
    let hash = 0;
    for (let word = 0; word < words.length; word++) hash = Math.imul(hash ^ words[word][slot], 0x9e3779b1);
    const place = (hash >>> 24) & (PLACES - 1);
    const made = this.destroys.made[place];
    if (made !== undefined) return made(slot);
    if (this.destroys.wants(place)) this.destroys.made[place] = this.make(destroying, slot);
    return false;
  }

  private make<Subject, Shortcut>(write: Writer<Subject>, subject: Subject): Shortcut | undefined {
    const { world } = this;
    const { table, lifecycle, queries, roster, masks } = world;
    const constants = new Constants();
    const source = write(world, constants, subject);
    this.anyMade = true;
    if (source === undefined) return undefined;
    const parts = { world, table, lifecycle, queries, roster, masks };
    return world.code.run(`return ${source};`, { ...parts, ...constants.scope });
  }
}

type Writer<Subject> = (world: BatchWorld, constants: Constants, subject: Subject) => string | undefined;

const BARRED = "lifecycle.lock !== undefined || queries.observed.length > 0";

function lines<Item>(items: readonly Item[], write: (item: Item, index: number) => string): string {
  return items.map(write).join("\n");
}

/** The test that keeps a new component of `store` from being a plain matter. */
function isSpecial({ name }: Constants, store: Store): string {
  const it = name(store);
  return `${it}.signals !== undefined || ${it}.validate !== undefined || ${it}.rare`;
}

/** What `Storage.attach` does after it has filled the columns. */
function arriving({ name }: Constants, store: Store): string {
  const it = name(store);
  return `${it}.mask[slot] |= ${store.bit}; ${it}.count++; if (${it}.followsSlots) ${it}.noteArrival(slot);`;
}

/** `Storage.vacate`, but for the mask. */
function leaving({ name }: Constants, store: Store): string {
  const it = name(store);
  const references = store.columns.filter(({ holds }) => holds === "references");
  return `
    if (${it}.followsSlots) ${it}.noteDeparture(slot);
    ${lines(references, (column) => `${name(column)}.references[slot] = undefined;`)}
    ${it}.count--;
    ${it}.renewStamp();`;
}

/** Brings the queries that name `store` up to date, now that `slot` has it or has lost it. */
function refreshing({ name }: Constants, store: Store, has: boolean): string {
  return lines(store.memberships as Membership[], (membership) => {
    const it = name(membership);
    if (!membership.all.includes(store) || membership.groups.length > 0) return `${it}.refresh(slot);`;
    if (!has) return `${it}.drop(slot);`;
    const { tests } = membership;
    const words = Array.from({ length: tests.length / 3 }, (_, i) => tests.slice(i * 3, i * 3 + 3));
    const matches = words.map(([word, bits, wanted]) => `(masks.words[${word}][slot] & ${bits}) === ${wanted}`);
    return `if (${matches.join(" && ")}) ${it}.admit(slot);`;
  });
}

const adding: Writer<Store> = ({ stores }, constants, store) => {
  const { name } = constants;
  const { type } = store;
  if (type.gauges.length > 0 || !isCheckable(type)) return undefined;
  const it = name(store);
  const lacks = (required: Store): string => `!${name(required)}.has(slot) || ${name(required)}.leaving.size > 0`;
  return `(entity, type, given = ${name({})}) => {
    if (type !== ${name(type)} || typeof given !== "object" || given === null) return false;
    ${checking(constants, type, "return false")}
    const slot = table.slotOf(entity);
    if (slot < 0 || slot >= ${it}.capacity || (${it}.mask[slot] & ${store.bit}) !== 0) return false;
    if (${BARRED} || ${isSpecial(constants, store)}) return false;
    if ((masks.words[0][slot] & ${DYING}) !== 0 || roster.originAt(slot) !== undefined) return false;
    ${lines(stores.requiredBy(store), (required) => `if (${lacks(required)}) return false;`)}
    ${initialising(constants, store.columns, (index) => `value${index}`)}
    ${arriving(constants, store)}
    ${refreshing(constants, store, true)}
    return true;
  }`;
};

const removing: Writer<Store> = ({ stores }, constants, store) => {
  const { name } = constants;
  const it = name(store);
  return `(entity, type) => {
    const slot = table.slotOf(entity);
    if (type !== ${name(store.type)} || slot < 0 || (${it}.mask[slot] & ${store.bit}) === 0) return false;
    if (${BARRED} || ${it}.signals !== undefined || ${it}.rare || ${it}.leaving.size > 0) return false;
    if (roster.isKnown(slot)) return false;
    ${lines(stores.dependentsOf(store), (dependent) => `if (${name(dependent)}.has(slot)) return false;`)}
    ${leaving(constants, store)}
    ${it}.mask[slot] &= ${~store.bit};
    ${refreshing(constants, store, false)}
    return true;
  }`;
};

const spawning: Writer<readonly Part[]> = (world, constants, parts) => {
  const { name } = constants;
  const stores = storesFor(world, parts);
  const reads = stores.map((store, i) => {
    if (i >= parts.length) return `let values${i} = ${name(NO_VALUES)};`;
    const type = name(store.type);
    return `
      const part${i} = parts[${i}];
      if (part${i} !== ${type} && part${i}?.type !== ${type}) return ${NULL_ENTITY};
      let values${i} = part${i} === ${type} ? ${name(NO_VALUES)} : (part${i}.values ?? ${name(NO_VALUES)});`;
  });
  const attaching = stores.map((store, i) => {
    const { gauges } = store.type;
    return `
      ${gauges.length > 0 ? `values${i} = ${name(withDefaults)}(${name(store.type)}, values${i});` : ""}
      ${initialising(constants, store.columns, among(`values${i}`))}
      ${arriving(constants, store)}`;
  });
  return `(parts) => {
    if (parts.length !== ${parts.length}) return ${NULL_ENTITY};
    ${reads.join("")}
    if (${BARRED} || world.sig_spawned.active) return ${NULL_ENTITY};
    if (table.used.size >= world.maxEntities || table.nextId > ${LAST_ENTITY}) return ${NULL_ENTITY};
    const slot = table.used.lowestFree();
    ${lines(stores, (store) => `if (slot >= ${name(store)}.capacity || ${isSpecial(constants, store)}) return ${NULL_ENTITY};`)}
    const entity = table.nextId;
    lifecycle.create(undefined, slot);
    ${attaching.join("")}
    ${lines(membershipsOf(world, stores), (membership) => `${name(membership)}.admit(slot);`)}
    return entity;
  }`;
};

const destroying: Writer<number> = (world, constants, sample) => {
  const { name } = constants;
  const held = world.stores.of(sample);
  const words = world.masks.words.map((word, index) => (index === 0 ? word[sample] & ~DYING : word[sample]));
  if ((words[0] & ACTIVE) === 0) return undefined;
  return `(slot) => {
    const { words } = masks;
    ${lines(words, (bits, word) => `if (words[${word}][slot] !== ${bits}) return false;`)}
    if (lifecycle.lock !== undefined || !lifecycle.quiet || roster.isKnown(slot) || roster.spawning !== undefined) return false;
    if (${name(world.stores.trackingRemovals)}.size !== ${world.stores.trackingRemovals.size}) return false;
    ${lines(held, (store) => `if (${name(store)}.rare) return false;`)}
    ${lines([...held].reverse(), (store) => leaving(constants, store))}
    ${lines(words, (bits, word) => (bits === 0 ? "" : `words[${word}][slot] = 0;`))}
    ${lines(membershipsOf(world, held), (membership) => `${name(membership)}.dismiss(slot);`)}
    ${lines([...world.stores.trackingRemovals], (store) => `${name(store.removedAt)}.delete(slot);`)}
    if (slot < roster.origins.length) roster.origins[slot] = undefined;
    table.release(slot);
    return true;
  }`;
};

/** Those that an active entity with exactly these components belongs to. */
function membershipsOf({ queries }: BatchWorld, stores: readonly Store[]): Membership[] {
  const reached = new Set([...stores.flatMap(({ anchored }) => anchored as Membership[]), ...queries.unanchored]);
  return [...reached].filter((membership) => membership.wouldMatch(stores));
}
