// The verbs that TypeScript code uses. Each checks its input and hands over to the part that does the work.
import { checkArgument, checkOptions, describeArgument, type OptionKinds } from "./arguments.js";
import { trailingOptions } from "./compat.js";
import { destroyBatch, type Filler } from "./entities/batches.js";
import type { EntityRange } from "./entities/entity-range.js";
import { type Entity, NO_SLOT, NULL_ENTITY } from "./entities/entity-table.js";
import { Hierarchy } from "./entities/hierarchy.js";
import { Lifecycle } from "./entities/lifecycle.js";
import type { EntityRecord } from "./entities/record.js";
import { Roster } from "./entities/roster.js";
import { Shortcuts } from "./entities/shortcuts.js";
import { spawnAlike, spawnFilled, spawnOne } from "./entities/spawner.js";
import { EcsError } from "./errors.js";
import type { TimerOwner } from "./named-timers.js";
import { Queries } from "./queries/queries.js";
import { Query, type QueryFilter } from "./queries/query.js";
import { linkView } from "./relations/link-view.js";
import type { RelationSignals } from "./relations/relation.js";
import { type Link, type LinkInput, RelationType } from "./relations/relation-type.js";
import { Relations } from "./relations/relations.js";
import { checkValues } from "./schema/check.js";
import type { ComponentInit, ComponentType } from "./schema/component.js";
import type { Field } from "./schema/field.js";
import type { ColumnsOfParts, Input, View } from "./schema/infer.js";
import type { ComponentSignals } from "./storage/component-signals.js";
import { DISABLED } from "./storage/masks.js";
import { rankLike, rankSlots, slotsInOrder } from "./storage/sort.js";
import type { Store } from "./storage/store.js";
import { Stores } from "./storage/stores.js";
import { isView, storeOf, type ViewClass } from "./storage/view.js";
import { type SystemSpec as SystemSpecOf, Systems as SystemsOf } from "./systems.js";
import { describeValue } from "./values/data.js";
import { type TickWork, WorldState } from "./world-state.js";

/** @internal Work of the engine's own, done in each tick after the systems. */
export interface Phase extends TickWork {
  /** Whether it would change anything if nothing else happened. */
  busy(): boolean;
  dispose?(): void;
}

// Not exported, so that the declarations of a host's own package spell them out.
type ParentOptions = { readonly index?: number; readonly keepWorld?: boolean };
/**
 * The index, key or collection that `forEach` and `map` pass to a callback. It is ignored. It declares the options as
 * absent so that an override can read them from `Parameters`. An overload cannot do that, since `bind` reads only the last.
 */
type CallbackArgument = (number | Iterable<unknown>) & { readonly [Name in keyof ParentOptions]?: undefined };

const PARENT_OPTIONS: OptionKinds<ParentOptions> = { index: "a number", keepWorld: "a boolean" };

export type SystemSpec = SystemSpecOf<World>;
export type Systems = SystemsOf<World>;

export class World extends WorldState {
  readonly systems: Systems = new SystemsOf<World>(this);
  /** @internal */
  readonly stores: Stores = new Stores(this);
  /** @internal */
  readonly roster: Roster = new Roster(this);
  /** @internal */
  readonly queries: Queries = new Queries(this);
  /** @internal */
  readonly hierarchy: Hierarchy = new Hierarchy(this);
  /** @internal */
  readonly relations: Relations = new Relations(this);
  /** @internal */
  readonly lifecycle: Lifecycle = new Lifecycle(this);
  /** @internal */
  readonly shortcuts: Shortcuts = new Shortcuts(this);
  /** @internal */
  readonly phases: Phase[] = [];
  /** @internal `hierarchy.setParent` for `keepWorld`, from the part that knows of transforms. */
  reparentInPlace: ((slot: number, parent: number, index?: number) => void) | undefined = undefined;
  private stepping = false;

  /** Makes types known by name, to Lua, blueprints and saves. Using a type registers it too. */
  register(...types: (ComponentType | RelationType)[]): void {
    for (const type of types) {
      if (type instanceof RelationType) this.relations.get(type);
      else this.stores.get(type);
    }
  }

  /** The type of that name, such as one that a script registered. `Fields` is taken on trust. */
  componentType<Fields = Record<string, Field>>(name: string): ComponentType<Fields> {
    return this.stores.get(name).type as ComponentType<Fields>;
  }

  /** The signals about every component of a type. */
  component(type: ComponentType): ComponentSignals {
    return this.stores.get(type).typeSignals();
  }

  /** The relation of that name, such as one that a script registered. `Fields` is taken on trust. */
  relationType<Fields = Record<string, Field>>(name: string): RelationType<Fields> {
    return this.relations.get(name).type as RelationType<Fields>;
  }

  /** The signals about every link of a relation. */
  relation(type: RelationType): RelationSignals {
    return this.relations.get(type).signals;
  }

  /** Makes an entity: `spawn(Position.with({ x: 1 }), Enemy)`. All or nothing. */
  spawn(...parts: (ComponentType | ComponentInit)[]): Entity {
    return this.shortcuts.spawn(parts) || spawnOne(this, parts);
  }

  spawnMany(count: number, ...parts: (ComponentType | ComponentInit)[]): Entity[] {
    return spawnAlike(this, count, parts);
  }

  /**
   * The fast way to make many that differ. As in `eachRange`, `fill` gets a run of slots and the raw columns of `parts`;
   * `index` is the place in the batch of the entity at `start`. What it writes is checked. All or nothing.
   */
  spawnBatch<const Parts extends readonly (ComponentType | ComponentInit)[]>(
    count: number,
    parts: Parts,
    fill?: (start: number, end: number, index: number, ...columns: ColumnsOfParts<Parts>) => void,
  ): EntityRange {
    checkArgument("the parts of spawnBatch", parts, "a list");
    if (fill !== undefined) checkArgument("what spawnBatch fills with", fill, "a function");
    return spawnFilled(this, count, parts, fill as Filler | undefined);
  }

  /** Destroys it and its children at once. */
  destroy(entity: Entity): void {
    const slot = this.slotOf(entity);
    if (!this.shortcuts.destroy(slot)) this.lifecycle.destroy(slot);
  }

  /** Destroys none unless all are alive. */
  destroyMany(entities: Iterable<Entity>): void {
    checkArgument("the entities to destroy", entities, "a list or a set");
    destroyBatch(this, entities);
  }

  /** Destroys it at the end of the tick. */
  destroyLater(entity: Entity): void {
    this.lifecycle.destroyLater(this.slotOf(entity));
  }

  /** Destroys every entity or, given a type, removes it from every entity. */
  clear(type?: ComponentType): void {
    if (type === undefined) {
      this.lifecycle.clear();
      return;
    }
    const store = this.stores.get(type);
    const slots = store.slots();
    const needed = slots.find((slot) => this.lifecycle.dependentOf(slot, store));
    // This throws its usual error, before any other is removed.
    if (needed !== undefined) this.lifecycle.remove(needed, store);
    for (const entity of slots.map((slot) => this.table.ids[slot])) if (this.isAlive(entity)) this.remove(entity, type);
  }

  /** Live entities, disabled ones too. */
  get count(): number {
    return this.table.count;
  }

  entities(): Entity[] {
    return Array.from(this.table.used.list(), (slot) => this.table.ids[slot]);
  }

  /** The entities that have no components. */
  emptyEntities(): Entity[] {
    return this.entities().filter((entity) => this.stores.of(this.slotOf(entity)).length === 0);
  }

  /** The entity that has this string id, or `NULL_ENTITY`. */
  find(id: string): Entity {
    return this.roster.find(id);
  }

  /** What a script sees as `e.id`: its string id if it has one, else the entity itself. */
  idOf(entity: Entity): string | number {
    return this.roster.idAt(this.slotOf(entity));
  }

  /** The entity whose data is at this index of the raw columns. */
  entityAt(slot: number): Entity {
    return this.table.ids[slot] ?? NULL_ENTITY;
  }

  /** Fails if the entity has it already. */
  add<Type extends ComponentType>(entity: Entity, type: Type, values?: Input<Type>): void {
    if (this.shortcuts.add(entity, type, values)) return;
    const store = this.stores.get(type);
    this.lifecycle.addOwn(this.slotOf(entity), store, checkValues(store.type, values));
  }

  /** Adds it, or updates the given fields. */
  set<Type extends ComponentType>(entity: Entity, type: Type, values?: Input<Type>): void {
    if (this.has(entity, type)) this.patch(entity, type, values ?? ({} as Input<Type>));
    else this.add(entity, type, values);
  }

  /** Updates several fields as one change. Fails if the entity lacks the component. A function may return the values, or write to the view itself. */
  patch<Type extends ComponentType>(
    entity: Entity,
    type: Type,
    // biome-ignore lint/suspicious/noConfusingVoidType: a function that only writes returns nothing
    values: Input<Type> | ((current: View<Type>) => Input<Type> | void),
  ): void {
    const given = typeof values === "function" ? values(this.get(entity, type)) : values;
    if (typeof values === "function" && typeof given !== "object") return;
    const store = this.stores.get(type);
    const slot = this.slotWith(entity, store);
    const checked = checkValues(store.type, given);
    store.validate?.(checked, slot);
    store.update(slot, checked);
  }

  /** Fails if the entity lacks it. */
  get<Type extends ComponentType>(entity: Entity, type: Type): View<Type> {
    const store = this.stores.get(type);
    return viewAt(store, type, entity, this.slotWith(entity, store));
  }

  /** `undefined` if the entity lacks it or is gone. */
  tryGet<Type extends ComponentType>(entity: Entity, type: Type): View<Type> | undefined {
    const slot = this.table.slotOf(entity);
    if (slot === NO_SLOT) return undefined;
    const store = this.stores.get(type);
    return store.has(slot) ? viewAt(store, type, entity, slot) : undefined;
  }

  /** Whether it has all of them. */
  has(entity: Entity, ...types: ComponentType[]): boolean {
    const slot = this.slotOf(entity);
    for (let i = 0; i < types.length; i++) if (!this.stores.get(types[i]).has(slot)) return false;
    return true;
  }

  hasAny(entity: Entity, ...types: ComponentType[]): boolean {
    const slot = this.slotOf(entity);
    return types.some((type) => this.stores.get(type).has(slot));
  }

  /** Returns whether it was there. */
  remove(entity: Entity, type: ComponentType): boolean {
    return this.shortcuts.remove(entity, type) || this.lifecycle.remove(this.slotOf(entity), this.stores.get(type));
  }

  componentsOf(entity: Entity): ComponentType[] {
    return this.stores.of(this.slotOf(entity)).map((store) => store.type);
  }

  /** A disabled entity, and all below it, is out of queries, systems and physics. */
  setEnabled(entity: Entity, enabled: boolean): void {
    checkArgument("enabled", enabled, "a boolean");
    this.hierarchy.setEnabled(this.slotOf(entity), enabled);
  }

  isEnabled(entity: Entity): boolean {
    return !this.masks.is(this.slotOf(entity), DISABLED);
  }

  /** `NULL_ENTITY` detaches it. `index` is its place among the children, from 0; by default a new child comes last. */
  setParent(entity: Entity, parent: Entity, options?: ParentOptions | CallbackArgument): void;
  setParent(entity: Entity, parent: Entity, ...extra: unknown[]): void {
    const args = [entity, parent, ...extra];
    const options = trailingOptions(this, "setParent", args, 2, PARENT_OPTIONS) as ParentOptions | undefined;
    if (options !== undefined) checkOptions("setParent", options, PARENT_OPTIONS);
    const [slot, above] = [this.slotOf(entity), parent === NULL_ENTITY ? NO_SLOT : this.slotOf(parent)];
    const index = options?.index === undefined ? undefined : this.hierarchy.checkIndex(slot, above, options.index, 0);
    if (options?.keepWorld && this.reparentInPlace) this.reparentInPlace(slot, above, index);
    else this.hierarchy.setParent(slot, above, index);
  }

  parentOf(entity: Entity): Entity {
    return this.entityAt(this.hierarchy.parentOf(this.slotOf(entity)));
  }

  childrenOf(entity: Entity): Entity[] {
    return this.hierarchy.childrenOf(this.slotOf(entity)).map((slot) => this.table.ids[slot]);
  }

  /** Links `entity` to `target`, or updates the given fields of their link. */
  link<Type extends RelationType>(entity: Entity, type: Type, target: Entity, values?: LinkInput<Type>): Link<Type> {
    const { relations } = this;
    const relation = relations.get(type);
    const checked = checkValues(relation.type.schema, values);
    return linkView(
      relations,
      relations.link(relation, this.slotOf(entity), this.slotOf(target), checked),
    ) as Link<Type>;
  }

  /** `undefined` if there is none, or `target` is gone. */
  getLink<Type extends RelationType>(entity: Entity, type: Type, target: Entity): Link<Type> | undefined {
    const link = this.relations.get(type).between(this.slotOf(entity), this.formerSlotOf(target));
    return link && (linkView(this.relations, link) as Link<Type>);
  }

  /** Ends the link to `target`, or with none given, all its links of this relation. Returns whether there was any. */
  unlink(entity: Entity, type: RelationType, ...target: [] | [target: Entity]): boolean {
    const [relation, slot] = [this.relations.get(type), this.slotOf(entity)];
    const links = target.length === 0 ? relation.from(slot) : [relation.between(slot, this.formerSlotOf(target[0]))];
    return this.relations.unlink(links);
  }

  /** The entities that it links to, oldest link first. */
  targets(entity: Entity, type: RelationType): Entity[] {
    const links = this.relations.get(type).from(this.slotOf(entity));
    return links.map(({ target }) => target.entity);
  }

  /** The entities that link to it, oldest link first. */
  sources(entity: Entity, type: RelationType): Entity[] {
    const links = this.relations.get(type).to(this.slotOf(entity));
    return links.map(({ source }) => source.entity);
  }

  /** The entity's named timers, which are saved with it and end with it. */
  timersOf(entity: Entity): TimerOwner {
    const record = (): EntityRecord => this.roster.record(this.slotOf(entity));
    return {
      sig_timer: record().timer as unknown as TimerOwner["sig_timer"],
      setTimer: (name, seconds, repeats) => this.namedTimers.set(record(), name, seconds, repeats),
      cancelTimer: (name) => this.namedTimers.cancel(record(), name),
    };
  }

  /** `query([Position, Velocity], { without: [Frozen] })`. */
  query<const Types extends readonly ComponentType[]>(types: Types, filter: QueryFilter = {}): Query<Types> {
    if (!Array.isArray(types))
      throw new EcsError(`query takes a list of component types, got ${describeArgument(types)}`);
    return new Query(this, types, filter);
  }

  /** Orders a type's entities, for every query that names it first. Later additions come last. */
  sort<Type extends ComponentType>(type: Type, compare: (a: View<Type>, b: View<Type>) => number): void {
    const store = this.stores.get(type);
    checkArgument("the comparison to sort by", compare, "a function");
    const views = slotsInOrder(store).map((slot) => store.view(slot) as View<Type>);
    rankSlots(
      store,
      views.sort(compare).map((view) => this.slotOf(view.entity)),
    );
  }

  /** Orders a type's entities as those of `model` are. */
  sortLike(type: ComponentType, model: ComponentType): void {
    rankLike(this.stores.get(type), this.stores.get(model));
  }

  /** One tick: systems, physics, timers, queued events, `sig_tick`, then `destroyLater`. */
  step(): void {
    if (this.stepping) throw new EcsError("step was called from inside a tick");
    if (this.paused) return;
    this.stepping = true;
    this.heldError.enter();
    try {
      this.ticks++;
      this.timers.beginTick();
      this.systems.run();
      for (let i = 0; i < this.phases.length && !this.halted; i++) this.perform(this.phases[i]);
      this.activity = undefined;
      while (!this.halted && this.timers.fireNext());
      if (this.halted) return;
      this.events.flush();
      if (this.sig_tick.active) this.sig_tick.emit(this.dt);
      this.lifecycle.destroyDoomed();
    } finally {
      this.stepping = false;
      this.heldError.leave();
    }
  }

  /** Fires `sig_ending`, disposes of the systems, last first, and frees what physics holds. */
  dispose(): void {
    const attempt = (end: () => void): void => {
      try {
        end();
      } catch (error) {
        this.report(error);
      }
    };
    this.heldError.during(() => {
      this.end();
      for (const { name } of [...this.systems.list()].reverse()) attempt(() => this.systems.remove(name));
      for (const phase of this.phases.splice(0)) attempt(() => phase.dispose?.());
    });
  }

  /** @internal Whether another tick could change anything. */
  get busy(): boolean {
    const waiting = this.timers.pending > 0 || this.events.pending > 0 || this.lifecycle.anyDoomed;
    return waiting || this.sig_tick.active || this.systems.busy || this.phases.some((phase) => phase.busy());
  }

  /** @internal */
  slotOf(entity: Entity): number {
    const slot = this.table.slotOf(entity);
    return slot >= 0 ? slot : this.refuse(entity);
  }

  /** `NO_SLOT` for an entity that is gone, and for `NULL_ENTITY`. */
  private formerSlotOf(entity: Entity): number {
    return entity === NULL_ENTITY || this.table.hasGiven(entity) ? this.table.slotOf(entity) : this.refuse(entity);
  }

  private refuse(entity: Entity): never {
    if (entity === NULL_ENTITY) throw new EcsError("the null entity cannot be used");
    if (!this.table.hasGiven(entity))
      throw new EcsError(`expected an entity of this world, got ${describeValue(entity)}`);
    throw new EcsError(`used a destroyed object: entity ${entity}; check isAlive first`);
  }

  private slotWith(entity: Entity, store: Store): number {
    const slot = this.slotOf(entity);
    return store.has(slot) ? slot : this.refuseMissing(slot, store);
  }

  private refuseMissing(slot: number, store: Store): never {
    throw new EcsError(`${this.roster.describe(slot)} has no ${store.name}; add it, or use tryGet`);
  }
}

/** Where the caller names its type, V8 knows the class from that, and need not allocate the view. */
function viewAt<Type extends ComponentType>(store: Store, type: Type, entity: Entity, slot: number): View<Type> {
  const Class = store.type === type ? (type.viewClass as ViewClass | undefined) : undefined;
  return (Class === undefined ? store.view(slot) : new Class(store, entity, slot)) as View<Type>;
}

/** The world that a component is in; for use in its methods. */
export function worldOf(view: View): World {
  if (!isView(view)) throw new EcsError(`worldOf takes a component, got ${describeArgument(view)}`);
  return storeOf(view).world as World;
}

/** @internal For the functions that take a world first. */
export function checkWorld(label: string, world: unknown): void {
  if (!(world instanceof World)) throw new EcsError(`${label} must be a World, got ${describeArgument(world)}`);
}
