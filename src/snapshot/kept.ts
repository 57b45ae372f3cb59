// Saved data that has no place in the world: its component or field is unknown, or it no longer fits.
// The next save writes it out again, and it moves in as soon as a schema has room for it.
import { blueprintsOf } from "../blueprints/blueprints.js";
import { attachHandlers } from "../blueprints/spawning/handlers.js";
import { defineContext } from "../core/context.js";
import type { Entity } from "../core/entities/entity-table.js";
import { EcsError } from "../core/errors.js";
import { checkInto, NO_VALUES, type Values } from "../core/schema/check.js";
import type { ComponentType } from "../core/schema/component.js";
import type { ComponentRecord } from "../core/storage/component-record.js";
import type { Store } from "../core/storage/store.js";
import { cloneValue, describeValue, EntityRef, isDataTable, sameValue } from "../core/values/data.js";
import type { World } from "../core/world.js";

export type SavedFields = ReadonlyMap<string, unknown>;

interface Leftover {
  readonly fields: SavedFields;
  /** The live component that they are left over from, if its type is known. They end with it. */
  readonly record?: ComponentRecord;
  /** What the live fields of those names were given instead. */
  readonly standIns?: ReadonlyMap<string, unknown>;
}

/** The store for a project's saved component, whatever it is called now. An offered type of that name is not it. */
export function projectStore({ stores }: World, component: string): Store | undefined {
  const name = stores.nameNow(component);
  return stores.isOffered(name) ? undefined : stores.find(name);
}

/** Checks one saved value into `values`. Throws if the type has no room for it. */
export function fitField(type: ComponentType, values: unknown[], name: string, value: unknown): void {
  const field = type.fieldsByName.get(name);
  if (!field) {
    const now = type.renames.fieldNow(name);
    throw new EcsError(
      now === name ? `${type.name} has no field '${name}'` : `it is now '${now}', which they also have`,
    );
  }
  if (field.kind === "entity" && !(value instanceof EntityRef)) {
    throw new EcsError(`${field.label} must be an entity, got ${describeValue(value)}`);
  }
  if (field.kind === "table" && !field.rules.parse && isDataTable(value)) values[field.index] = value;
  else checkInto(values, field, value);
}

/** The values that `type` can hold, and the rest. */
export function fit(type: ComponentType, saved: Record<string, unknown>): { values: Values; rest?: SavedFields } {
  const fields = type.renames.any ? renamed(type, saved) : saved;
  const values = new Array<unknown>(type.stored.length);
  let rest: Map<string, unknown> | undefined;
  for (const name in fields) {
    try {
      if (type.fieldsByName.has(name)) {
        fitField(type, values, name, fields[name]);
        continue;
      }
    } catch (error) {
      if (!(error instanceof EcsError)) throw error;
    }
    rest ??= new Map();
    rest.set(name, fields[name]);
  }
  return { values, rest };
}

/** A field keeps its old name if another has the new one, so that neither value is lost. */
function renamed({ renames }: ComponentType, fields: Record<string, unknown>): Record<string, unknown> {
  const named = new Map(Object.entries(fields));
  for (const [name, value] of [...named]) {
    const now = renames.fieldNow(name);
    if (named.has(now)) continue;
    named.delete(name);
    named.set(now, value);
  }
  return Object.fromEntries(named);
}

/** `store.attach`, but the component gets the very tables of `values`, which may be shared, and not copies. */
export function attachLoaded(store: Store, slot: number, values: Values): void {
  const { columns } = store;
  let withoutTables: unknown[] | undefined;
  for (let i = 0; i < values.length; i++) {
    if (values[i] === undefined || columns[i].field.kind !== "table") continue;
    withoutTables ??= values.slice();
    withoutTables[i] = false;
  }
  store.attach(slot, withoutTables ?? values);
  for (let i = 0; withoutTables && i < values.length; i++) {
    if (withoutTables[i] !== values[i]) columns[i].replace(slot, values[i]);
  }
}

/** Attaches, in silence, what `store` requires and `slot` lacks. A type that is not registered yet must wait. */
export function attachRequired(world: World, slot: number, store: Store): void {
  for (const required of store.type.requires) {
    const other = world.stores.find(typeof required === "string" ? required : required.name);
    if (!other || other.has(slot)) continue;
    other.attach(slot, NO_VALUES);
    attachRequired(world, slot, other);
  }
}

export class Kept {
  readonly byComponent = new Map<string, Map<Entity, Leftover>>();
  /** The classes of the last load, each with the first place that has it. */
  classes: ReadonlyMap<string, string> = new Map();
  /** The schema that each component's leftovers did not fit. */
  private readonly tried = new Map<string, ComponentType | undefined>();

  constructor(private readonly world: World) {
    blueprintsOf(world).registry.sig_settled.connect(() => this.adopt());
  }

  clear(): void {
    this.byComponent.clear();
    this.tried.clear();
  }

  /** `store` is that of the live component which they are left over from, if there is one. */
  keep(slot: number, component: string, fields: SavedFields, store?: Store): void {
    const { world } = this;
    const standIns = new Map<string, unknown>();
    for (const name of fields.keys()) {
      const field = store?.type.fieldsByName.get(name);
      if (store && field) standIns.set(name, cloneValue(store.read(slot, field)));
    }
    const leftovers = this.byComponent.get(component) ?? new Map<Entity, Leftover>();
    leftovers.set(world.table.ids[slot], store ? { fields, record: store.record(slot), standIns } : { fields });
    this.byComponent.set(component, leftovers);
    this.tried.set(component, store?.type);
  }

  /** What still holds of a component's leftovers, by slot. A field that was written since has moved on. */
  current(component: string): [slot: number, fields: SavedFields, store: Store | undefined][] {
    const found: [number, SavedFields, Store | undefined][] = [];
    for (const [entity, { fields, record, standIns }] of this.byComponent.get(component) ?? []) {
      const slot = this.world.table.slotOf(entity);
      if (slot < 0 || record?.death) continue;
      const untouched = ([name]: [string, unknown]): boolean => {
        const field = standIns?.has(name) ? record?.store.type.fieldsByName.get(name) : undefined;
        if (!record || !field) return true;
        const held = record.store.read(slot, field);
        return sameValue(held, standIns?.get(name)) || sameValue(held, field.initial);
      };
      found.push([slot, standIns?.size ? new Map([...fields].filter(untouched)) : fields, record?.store]);
    }
    return found;
  }

  private adopt(): void {
    const { world } = this;
    const arrivals: [slot: number, store: Store][] = [];
    const isRenamed = (name: string): number => Number(world.stores.nameNow(name) !== name);
    for (const component of [...this.byComponent.keys()].sort((a, b) => isRenamed(a) - isRenamed(b))) {
      const store = projectStore(world, component);
      if (!store || this.tried.get(component) === store.type) continue;
      const leftovers = this.current(component);
      this.byComponent.delete(component);
      for (const [slot, fields, holder] of leftovers) {
        if (!holder && store.name !== component && store.has(slot)) {
          this.keep(slot, component, fields);
          continue;
        }
        const { values, rest } = fit(store.type, Object.fromEntries(fields));
        if (store.has(slot)) store.replace(slot, values);
        else attachLoaded(store, slot, values);
        if (rest) this.keep(slot, store.name, rest, store);
        arrivals.push([slot, store]);
      }
    }
    for (const [slot, store] of arrivals) {
      attachRequired(world, slot, store);
      attachHandlers(world, slot, store.name);
      world.queries.refresh(slot);
    }
    for (const [slot] of arrivals) world.queries.announce(slot);
  }
}

const KEPT = defineContext<Kept>("kept save data");

export function keptOf(world: World): Kept {
  return world.context.tryGet(KEPT) ?? world.context.set(KEPT, new Kept(world));
}
