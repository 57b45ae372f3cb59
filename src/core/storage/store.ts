// All of one component type's data in one world: its storage, and on top of that the records, signals and queries
// that follow it. Values that reach a store are already checked.
import { type Entity, NULL_ENTITY } from "../entities/entity-table.js";
import type { Death } from "../entities/record.js";
import type { Roster } from "../entities/roster.js";
import { clampGauge, type Values, writableField } from "../schema/check.js";
import type { ComponentType, FieldInfo } from "../schema/component.js";
import type { View } from "../schema/infer.js";
import type { Signal } from "../signals/signal.js";
import { Vec3 } from "../values/vec3.js";
import type { WorldState } from "../world-state.js";
import { type Column, exactValue } from "./column.js";
import { ComponentRecord } from "./component-record.js";
import { type ComponentSignals, componentSignals } from "./component-signals.js";
import { putAt, SlotSet } from "./slot-set.js";
import { Storage } from "./storage.js";
import { type ViewClass, viewClassOf } from "./view.js";

/** @internal What a store needs of its world. */
export interface StoreWorld extends WorldState {
  readonly roster: Roster;
  readonly stores: { anySignals: boolean };
  readonly hierarchy: { parentOf(slot: number): number; subtree(slot: number): number[] };
  readonly lifecycle: { remove(slot: number, store: Store): boolean };
}

/** @internal A query's members, as a store sees them. */
export interface Follower {
  refresh(slot: number): void;
  drop(slot: number): void;
  /** For a run whose slots all hold the same. */
  refreshRun(start: number, end: number): void;
  reorder(): void;
}

/** @internal */
export type Validator = (values: Values, slot?: number) => void;

/** @internal */
export class Store extends Storage<StoreWorld> {
  /** The queries that name this type. */
  readonly memberships: Follower[] = [];
  /** Those of them that a spawn or a destroy reaches through this store. */
  readonly anchored: Follower[] = [];
  /** The stores whose type requires this one. Read it through `Stores.dependentsOf`. */
  dependents: Store[] = [];
  /** By slot, while the store is common. */
  records: (ComponentRecord | undefined)[] = [];
  /** Slots whose removal is being announced. */
  readonly leaving = new SlotSet();
  /** Made when someone first asks for them. */
  signals: ComponentSignals | undefined = undefined;
  private rareRecords: Map<number, ComponentRecord> | undefined = undefined;
  private validator: Validator | undefined = undefined;

  /**
   * An engine part's further check, such as that a mesh file exists. Whoever lets checked values in calls it
   * first: with `slot` for a change to a live component, without for a new one, and with `NO_SLOT` for values
   * that others may yet be laid over or under.
   */
  get validate(): Validator | undefined {
    return this.validator;
  }

  set validate(validator: Validator | undefined) {
    this.validator = validator;
    this.startWatching();
    // A check may be there for a while only, as while definitions load.
    this.unwatched = !(validator ?? this.signals ?? this.watched ?? this.log);
  }

  /** Takes it away, telling neither queries nor signals. `death` is needed if the component has a record. */
  detach(slot: number, death: Death | undefined): void {
    this.vacate(slot);
    if (this.leaving.size > 0 && this.leaving.has(slot)) this.leaving.delete(slot);
    const record = this.recordAt(slot);
    if (record) this.bury(record, death);
  }

  /** `detach` for a run of entities that have no records, and whose masks the caller clears. */
  detachRun(start: number, end: number): void {
    if (this.followsSlots || this.type.holdsReferences) {
      for (let slot = start; slot < end; slot++) this.vacate(slot);
      return;
    }
    this.count -= end - start;
    this.renewStamp(end - start);
  }

  /** The stored value of any field, except that an entity which is gone reads `NULL_ENTITY`. */
  read(slot: number, field: FieldInfo): unknown {
    const { columns } = this;
    if (field.parts) {
      const [x, y, z] = field.parts;
      return new Vec3(columns[x.index].floats[slot], columns[y.index].floats[slot], columns[z.index].floats[slot]);
    }
    const value = columns[field.index].get(slot);
    return field.kind === "entity" && !this.world.isAlive(value as Entity) ? NULL_ENTITY : value;
  }

  readExact(slot: number, field: FieldInfo): unknown {
    return exactValue(field, this.read(slot, field));
  }

  /** Every stored field. Tables are the live ones, not copies. */
  values(slot: number): Values {
    return this.type.stored.map((field) => this.read(slot, field));
  }

  /** `validate` and `update` for one field, which may be an alias. */
  write(slot: number, field: FieldInfo, value: unknown): void {
    if (field.rules.readOnly) writableField(this.type, field.name);
    if (!field.parts && this.type.gauges.length === 0 && !this.validate && !this.isWatched(slot, field.bit)) {
      if (this.columns[field.index].replace(slot, value)) this.markChanged(slot);
      return;
    }
    const values = new Array<unknown>(this.columns.length);
    if (!field.parts) values[field.index] = value;
    else {
      const { x, y, z } = value as Vec3;
      values[field.parts[0].index] = x;
      values[field.parts[1].index] = y;
      values[field.parts[2].index] = z;
    }
    this.validate?.(values, slot);
    this.update(slot, values);
  }

  /** Stores all the values, then calls `first`, then emits for those that changed. */
  update(slot: number, values: Values, first?: () => void): void {
    const changed = this.replace(slot, values);
    if (changed.length > 0) this.announceChange(slot, changed, first);
  }

  /** Stores the values and returns the fields that changed, for `announceChange`. */
  replace(slot: number, given: Values): FieldInfo[] {
    const { columns } = this;
    const values = this.type.gauges.length > 0 ? this.withClampedGauges(slot, given) : given;
    const changed: FieldInfo[] = [];
    for (let i = 0; i < values.length; i++) {
      if (values[i] !== undefined && columns[i].replace(slot, values[i])) changed.push(columns[i].field);
    }
    if (changed.length > 0) this.markChanged(slot);
    return changed;
  }

  /** Whether a change to one of `fields` (a mask) must be announced. */
  isWatched(slot: number, fields: number): boolean {
    return (
      (this.watched !== undefined && (this.watched[slot] & fields) !== 0) || this.signals?.sig_changed.active === true
    );
  }

  announceChange(slot: number, changed: readonly FieldInfo[], first?: () => void): void {
    const mask = changed.reduce((bits, field) => bits | field.bit, 0);
    const entity = this.world.table.ids[slot];
    const emits: [Signal, unknown[]][] = [];
    if (this.handled?.has(slot)) {
      for (const [name, { fields, trigger }] of this.type.signals) {
        if ((fields & mask) !== 0 && this.originHandles(slot, name) && (!trigger || trigger(this.view(slot))))
          this.signalAt(slot, name);
      }
    }
    // Arguments are taken before any handler runs, so that each emit tells of this change and no later one.
    for (const [name, signal] of this.recordAt(slot)?.signals ?? []) {
      const info = this.type.signals.get(name);
      if (!info || !signal.active || (info.fields & mask) === 0) continue;
      const args = info.trigger?.(this.view(slot));
      if (args) emits.push([signal, args]);
      if (name !== "sig_changed") continue;
      emits.unshift(
        ...changed.map((field): [Signal, unknown[]] => [signal, [field.name, this.readExact(slot, field)]]),
      );
    }
    if (this.recordAt(slot)?.tap) this.record(slot).tapChange(changed, mask);
    first?.();
    for (const field of changed) this.signals?.sig_changed.emit(entity, field.name);
    for (const [signal, args] of emits) signal.dispatch(args);
  }

  /** `announceChange` for code that wrote the columns itself, and has the changed fields as a mask. */
  announceFields(slot: number, fields: number): void {
    this.announceChange(
      slot,
      this.type.stored.filter((field) => (field.bit & fields) !== 0),
    );
  }

  /** Emits one of the component's own signals, if anyone has asked for it. */
  emit(slot: number, name: string, args: readonly unknown[]): void {
    this.recordAt(slot)?.tap?.(name, args);
    this.signalAt(slot, name)?.dispatch(args);
  }

  /** Whether a handler or a tap would hear that signal of this component. */
  hears(slot: number, name: string): boolean {
    const record = this.recordAt(slot);
    return record?.tap !== undefined || record?.signals?.get(name)?.active === true || this.originHandles(slot, name);
  }

  /** Whether a handler may be connected to any signal of this component. */
  mayBeHeard(slot: number): boolean {
    return this.recordAt(slot)?.signals !== undefined || this.handled?.has(slot) === true;
  }

  /** From now on the component has its origin's handlers. `fields` are those that they listen to. */
  takeHandlers(slot: number, fields: number): void {
    this.handled ??= new SlotSet();
    this.keepsMore = true;
    if (!this.handled.has(slot)) this.handled.add(slot);
    if (fields !== 0) this.watch(slot, fields | (this.watched?.[slot] ?? 0));
  }

  /** Works out again which of its fields are listened to. */
  rewatch(slot: number): void {
    let fields = 0;
    for (const [name, info] of this.type.signals)
      if (info.fields !== 0 && this.hears(slot, name)) fields |= info.fields;
    if (fields !== 0 || this.watched) this.watch(slot, fields);
  }

  recordAt(slot: number): ComponentRecord | undefined {
    return slot < this.records.length ? this.records[slot] : this.rareRecords?.get(slot);
  }

  record(slot: number): ComponentRecord {
    return this.recordAt(slot) ?? this.file(new ComponentRecord(this, this.world.roster.record(slot)));
  }

  typeSignals(): ComponentSignals {
    this.world.stores.anySignals = true;
    if (!this.signals) this.startWatching();
    this.signals ??= componentSignals(this);
    return this.signals;
  }

  view(slot: number): View {
    return new (this.viewClass())(this, this.world.table.ids[slot], slot);
  }

  viewClass(): ViewClass {
    this.type.viewClass ??= viewClassOf(this.type, this.world.code);
    return this.type.viewClass as ViewClass;
  }

  /** Changes the schema under the live components. */
  relayout(type: ComponentType, columns: Column[]): void {
    this.replaceColumns(type, columns);
    // A loop that is running then looks again at the class of its views.
    for (const membership of this.memberships) membership.reorder();
    for (const record of this.allRecords()) if (record.signals || record.tap) this.rewatch(record.slot);
    for (const slot of this.handled?.list() ?? []) this.rewatch(slot);
  }

  protected override layOut(capacity: number, rare: boolean): void {
    const moved = rare === this.rare ? undefined : this.allRecords();
    super.layOut(capacity, rare);
    if (!moved) return;
    this.records = [];
    this.rareRecords = rare ? new Map() : undefined;
    for (const record of moved) this.file(record);
  }

  private originHandles(slot: number, name: string): boolean {
    return this.handled?.has(slot) === true && this.world.roster.originAt(slot)?.handles(this.name, name) === true;
  }

  private signalAt(slot: number, name: string): Signal | undefined {
    const needed = this.originHandles(slot, name) && this.type.signals.has(name);
    return needed ? this.record(slot).signal(name) : this.recordAt(slot)?.signals?.get(name);
  }

  private allRecords(): ComponentRecord[] {
    return this.rareRecords ? [...this.rareRecords.values()] : this.records.filter((record) => record !== undefined);
  }

  private file(record: ComponentRecord): ComponentRecord {
    if (this.rareRecords) this.rareRecords.set(record.slot, record);
    else putAt(this.records, record.slot, record);
    return record;
  }

  private bury(record: ComponentRecord, death: Death | undefined): void {
    if (this.rareRecords) this.rareRecords.delete(record.slot);
    else {
      this.records[record.slot] = undefined;
      if (this.watched) this.watched[record.slot] = 0;
    }
    record.die(death ?? this.world.deathNow());
  }

  private withClampedGauges(slot: number, given: Values): Values {
    const values = [...given];
    for (const { index, limit } of this.type.gauges) {
      const level = (given[index] ?? this.columns[index].get(slot)) as number;
      values[index] = clampGauge(level, (given[limit.index] ?? this.columns[limit.index].get(slot)) as number);
    }
    return values;
  }
}
