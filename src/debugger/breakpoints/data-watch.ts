// Hears of changes to fields and of the end of entities, through taps, which no script can notice.
import type { Entity } from "../../core/entities/entity-table.js";
import { type Death, describeEntity, type EntityRecord } from "../../core/entities/record.js";
import type { FieldInfo } from "../../core/schema/component.js";
import type { ComponentRecord, Tap } from "../../core/storage/component-record.js";
import type { Store } from "../../core/storage/store.js";
import { isPlainObject } from "../../core/values/data.js";
import { isText, misfit, optional, parsedJson, wholeIn } from "../../core/values/json-checks.js";
import { Vec3 } from "../../core/values/vec3.js";
import type { World } from "../../core/world.js";

/** An entity's end, any change to one of its components, or a change to one field or one axis of that. */
export interface Subject {
  readonly entity: Entity;
  readonly component?: string;
  readonly field?: string;
  readonly axis?: number;
}

/** For a field, what changed. */
export interface Happening {
  readonly subject: string;
  readonly changes: readonly { readonly field: FieldInfo; readonly from: unknown; readonly to: unknown }[];
  /** As in "at main.lua:7" or "by the physics system". */
  readonly cause: string;
}

const SUBJECT = {
  entity: wholeIn(1),
  component: optional(isText),
  field: optional(isText),
  axis: optional(wholeIn(0, 2)),
};

/** It is the editor's `dataId`, and the key of a position too. */
export function idOf({ entity, component, field, axis }: Subject): string {
  return JSON.stringify({ entity, component, field, axis });
}

export function subjectWithId(id: string): Subject | undefined {
  const json = parsedJson(id);
  return isPlainObject(json) && misfit(json, SUBJECT) === undefined ? (json as unknown as Subject) : undefined;
}

export function describeSubject(world: World, { entity, component, field, axis }: Subject): string {
  const owner = world.isAlive(entity) ? world.roster.describe(world.slotOf(entity)) : describeEntity(entity);
  const path = [component, field, axis === undefined ? undefined : "xyz"[axis]].filter(Boolean).join(".");
  return path === "" ? `${owner} is destroyed` : `${path} of ${owner} changes`;
}

interface Watch {
  readonly subject: Subject;
  /** What it has hold of, while the entity or the component is there. */
  held?: { readonly record: EntityRecord | ComponentRecord; letGo(): void };
}

/** The watches in one world. In a replay they are set before their entities exist, and take hold as those arrive. */
export class DataWatch {
  private readonly watches = new Map<string, Watch>();
  private observing = false;

  constructor(
    private readonly world: World,
    private readonly happened: (id: string, happening: Happening) => void,
  ) {}

  /** Watches just these. Whatever else is among them is passed over. */
  watch(ids: ReadonlySet<string>): void {
    for (const [id, { held }] of this.watches) if (!ids.has(id) && this.watches.delete(id)) held?.letGo();
    for (const id of ids) {
      const subject = this.watches.has(id) ? undefined : subjectWithId(id);
      if (subject) this.watches.set(id, { subject });
    }
    if (this.watches.size > 0) this.observeArrivals();
    this.takeHold();
  }

  private observeArrivals(): void {
    if (this.observing) return;
    this.observing = true;
    const { stores, table } = this.world;
    const observer = { attached: (slot: number) => this.takeHold(table.ids[slot]), detaching() {} };
    const observe = (store: Store): void => {
      if (!store.observers.includes(observer)) store.observers.push(observer);
    };
    for (const store of stores.all) if (store) observe(store);
    stores.sig_registered.connect(observe);
    this.world.lifecycle.tap = (entity, death) => this.hearEnd(entity, death);
    this.world.layoutVersion++;
  }

  private takeHold(only?: Entity): void {
    const { table, stores, roster } = this.world;
    for (const [id, watch] of this.watches) {
      const { entity, component } = watch.subject;
      const slot = (only ?? entity) === entity ? table.slotOf(entity) : -1;
      if (slot < 0 || (watch.held && !watch.held.record.death)) continue;
      const store = component === undefined ? undefined : stores.find(component);
      if (component === undefined) watch.held = this.awaitEnd(roster.record(slot));
      else if (store?.has(slot)) watch.held = this.awaitChange(id, watch.subject, store.record(slot));
    }
  }

  /** The tie keeps its end off the quick paths, which the tap does not hear. */
  private awaitEnd(record: EntityRecord): Watch["held"] {
    const link = record.tie(() => {});
    return { record, letGo: () => link.disconnect() };
  }

  private hearEnd(entity: Entity, { cause }: Death): void {
    const id = idOf({ entity });
    const subject = this.watches.get(id)?.held?.record.describe();
    if (subject !== undefined) this.happened(id, { subject, changes: [], cause });
  }

  private awaitChange(id: string, subject: Subject, record: ComponentRecord): Watch["held"] {
    const { store, slot } = record;
    const read = (): Map<string, unknown> =>
      new Map(fieldsOf(store, subject).map((field) => [field.name, store.read(slot, field)]));
    let known = read();
    // A tap is told of each field in turn, after all were stored, so comparing makes one event of one write.
    const tap: Tap = (signal, [name]) => {
      if (signal !== "sig_changed" || !known.has(name as string)) return;
      const before = known;
      known = read();
      const changes = fieldsOf(store, subject)
        .map((field) => ({ field, from: before.get(field.name), to: known.get(field.name) }))
        .filter(({ from, to }) => differs(from, to, subject.axis));
      if (changes.length > 0)
        this.happened(id, { subject: record.describe(), changes, cause: this.world.deathNow().cause });
    };
    record.setTap(tap, true);
    return { record, letGo: () => record.setTap(tap, false) };
  }
}

function differs(from: unknown, to: unknown, axis: number | undefined): boolean {
  if (!(from instanceof Vec3 && to instanceof Vec3)) return !Object.is(from, to);
  return (["x", "y", "z"] as const).some((name, at) => (axis ?? at) === at && from[name] !== to[name]);
}

function fieldsOf({ type }: Store, { field: name, axis }: Subject): readonly FieldInfo[] {
  if (name === undefined) return type.stored;
  const field = type.fieldsByName.get(name);
  if (!field?.parts) return field ? [field] : [];
  return axis === undefined ? field.parts : [field.parts[axis]];
}
