// All of one component type's data in one world. Columns are indexed by the entity's slot, so nothing
// moves when entities come and go. Values that reach a store are already checked.
import { type Entity, NULL_ENTITY } from "../entities/entity-table.js";
import type { Death } from "../entities/record.js";
import type { Membership } from "../queries/membership.js";
import { clampGauge, type Values, withDefaults } from "../schema/check.js";
import type { ComponentType, FieldInfo } from "../schema/component.js";
import type { View } from "../schema/infer.js";
import type { Signal } from "../signals/signal.js";
import { EntityRef, WholeFloat } from "../values/data.js";
import { Vec3 } from "../values/vec3.js";
import type { World } from "../world.js";
import { Column } from "./column.js";
import { ComponentRecord } from "./component-record.js";
import { type ComponentSignals, componentSignals } from "./component-signals.js";
import { fastViewClass } from "./fast-view.js";
import { capacityFor, grown, putAt, SlotSet } from "./slot-set.js";
import { type ViewClass, viewClassFor } from "./view.js";

/** @internal */
export class Store {
  readonly name: string;
  readonly word: number;
  readonly bit: number;
  columns: Column[];
  capacity = 0;
  count = 0;
  /** Goes up with every write, and once for each loop over the raw columns. */
  writes = 0;
  /** The queries that name this type. */
  readonly memberships: Membership[] = [];
  /** The stores whose type requires this one. Read it through `Stores.dependentsOf`. */
  dependents: Store[] = [];
  readonly records: (ComponentRecord | undefined)[] = [];
  /** Slots whose removal is being announced. */
  readonly leaving = new SlotSet();
  /** Engine parts that must hear of every attach and detach, announced or not. They must not run scripts. */
  readonly observers: { attached(slot: number): void; detaching(slot: number): void }[] = [];
  /**
   * An engine part's further check, such as that a mesh file exists. Whoever lets checked values in calls it
   * first: with `slot` for a change to a live component, without for a new one, and with `NO_SLOT` for values
   * that others may yet be laid over or under.
   */
  validate: ((values: Values, slot?: number) => void) | undefined = undefined;

  // Each of these is made when someone first asks for it.
  signals: ComponentSignals | undefined = undefined;
  /** By slot, the fields (`FieldInfo.bit`) that the component's own signals listen to. */
  watched: Int32Array | undefined = undefined;
  /** By slot, `world.changeClock` at the last add, and at the last add or change. */
  addedAt: Float64Array | undefined = undefined;
  changedAt: Float64Array | undefined = undefined;
  /** By slot, its place in the order given by `sort`. */
  ranks: Float64Array | undefined = undefined;
  nextRank = 0;
  private rawColumns: object | undefined = undefined;
  private madeViewClass: ViewClass | undefined = undefined;

  constructor(
    readonly world: World,
    public type: ComponentType,
    bitNumber: number,
  ) {
    this.name = type.name;
    this.word = world.masks.claim(bitNumber);
    this.bit = 1 << bitNumber;
    this.columns = type.stored.map((field) => new Column(field));
  }

  has(slot: number): boolean {
    return (this.world.masks.words[this.word][slot] & this.bit) !== 0;
  }

  /** Every slot that has it, disabled ones too. */
  slots(): number[] {
    return this.count === 0 ? [] : Array.from(this.world.table.used.list()).filter((slot) => this.has(slot));
  }

  /** Gives `slot` the component, telling neither queries nor signals. */
  attach(slot: number, given: Values): void {
    if (slot >= this.capacity) this.grow(capacityFor(slot));
    const { columns, type, world } = this;
    const values = type.gauges.length > 0 ? withDefaults(type, given) : given;
    for (let i = 0; i < columns.length; i++) {
      columns[i].initialise(slot, (i < values.length ? values[i] : undefined) ?? columns[i].field.initial);
    }
    world.masks.words[this.word][slot] |= this.bit;
    this.count++;
    if (this.addedAt) this.addedAt[slot] = world.changeClock;
    if (this.changedAt) this.changedAt[slot] = world.changeClock;
    if (this.ranks) this.ranks[slot] = this.nextRank++;
    for (let i = 0; i < this.observers.length; i++) this.observers[i].attached(slot);
  }

  /** Takes it away, telling neither queries nor signals. `death` is needed if the component has a record. */
  detach(slot: number, death: Death | undefined): void {
    for (let i = 0; i < this.observers.length; i++) this.observers[i].detaching(slot);
    const { columns } = this;
    for (let i = 0; i < columns.length; i++) {
      if (columns[i].holds === "references") columns[i].references[slot] = undefined;
    }
    this.world.masks.words[this.word][slot] &= ~this.bit;
    this.count--;
    if (this.leaving.has(slot)) this.leaving.delete(slot);
    const record = this.recordAt(slot);
    if (!record) return;
    this.records[slot] = undefined;
    if (this.watched) this.watched[slot] = 0;
    record.die(death ?? this.world.deathNow());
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

  /** `read`, with floats and entities marked as such, for a receiver that does not know the field. */
  readExact(slot: number, field: FieldInfo): unknown {
    const value = this.read(slot, field);
    if (field.kind === "entity" && value !== NULL_ENTITY) return new EntityRef(value as Entity);
    if (field.kind === "entity") return null;
    return field.kind === "number" && Number.isInteger(value) ? new WholeFloat(value as number) : value;
  }

  /** Every stored field. Tables are the live ones, not copies. */
  values(slot: number): Values {
    return this.type.stored.map((field) => this.read(slot, field));
  }

  /** `validate` and `update` for one field, which may be an alias. */
  write(slot: number, field: FieldInfo, value: unknown): void {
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

  markChanged(slot: number): void {
    this.writes++;
    if (this.changedAt) this.changedAt[slot] = this.world.changeClock;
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
    const record = this.recordAt(slot);
    record?.tap?.(name, args);
    record?.signals?.get(name)?.dispatch(args);
  }

  recordAt(slot: number): ComponentRecord | undefined {
    return slot < this.records.length ? this.records[slot] : undefined;
  }

  record(slot: number): ComponentRecord {
    let record = this.recordAt(slot);
    if (!record) {
      record = new ComponentRecord(this, this.world.roster.record(slot));
      putAt(this.records, slot, record);
    }
    return record;
  }

  watch(slot: number, fields: number): void {
    if (!this.watched) {
      this.watched = new Int32Array(this.capacity);
      this.world.layoutVersion++;
    }
    this.watched[slot] = fields;
  }

  /** Starts to keep `addedAt` or `changedAt`. What exists already counts as new. */
  track(stamps: "addedAt" | "changedAt"): void {
    if (this[stamps]) return;
    this[stamps] = new Float64Array(this.capacity);
    this.world.layoutVersion++;
  }

  typeSignals(): ComponentSignals {
    this.world.stores.anySignals = true;
    this.signals ??= componentSignals(this);
    return this.signals;
  }

  view(slot: number): View {
    return new (this.viewClass())(this.world.table.ids[slot], slot);
  }

  viewClass(): ViewClass {
    this.madeViewClass ??= fastViewClass(this, viewClassFor(this));
    return this.madeViewClass;
  }

  /** The columns by field name. */
  raw(): object {
    this.rawColumns ??= Object.fromEntries(
      this.type.fields.map(({ name, parts, index }) => {
        const [x, y, z] = (parts ?? []).map((part) => this.columns[part.index].floats);
        return [name, parts ? { x, y, z } : this.columns[index].raw()];
      }),
    );
    return this.rawColumns;
  }

  /** Changes the schema under the live components. */
  relayout(type: ComponentType, columns: Column[]): void {
    this.type = type;
    this.columns = columns;
    this.madeViewClass = undefined;
    this.grow(this.capacity);
    for (const record of this.records) {
      if (record?.signals || record?.tap) this.watch(record.slot, record.watchedFields());
    }
  }

  private withClampedGauges(slot: number, given: Values): Values {
    const values = [...given];
    for (const { index, limit } of this.type.gauges) {
      const level = (given[index] ?? this.columns[index].get(slot)) as number;
      values[index] = clampGauge(level, (given[limit.index] ?? this.columns[limit.index].get(slot)) as number);
    }
    return values;
  }

  private grow(capacity: number): void {
    this.capacity = capacity;
    for (const column of this.columns) column.grow(capacity);
    this.watched &&= grown(this.watched, capacity);
    this.addedAt &&= grown(this.addedAt, capacity);
    this.changedAt &&= grown(this.changedAt, capacity);
    this.ranks &&= grown(this.ranks, capacity);
    this.rawColumns = undefined;
    this.world.layoutVersion++;
  }
}
