import { type Entity, NULL_ENTITY } from "../entities/entity-table.js";
import { type EntityRecord, Mortal } from "../entities/record.js";
import { EcsError, orElse, suggest } from "../errors.js";
import { checkValue, type Values } from "../schema/check.js";
import type { FieldInfo } from "../schema/component.js";
import type { Signal } from "../signals/signal.js";
import { differs, exactValue } from "../storage/column.js";
import { EntityRef, isDataTable } from "../values/data.js";
import type { WorldState } from "../world-state.js";
import type { RelationType } from "./relation-type.js";

/** What a link needs of its relation. */
export interface LinkKind {
  readonly type: RelationType;
  readonly world: WorldState;
  /** Goes up with every write to a field of any link. */
  writes: number;
}

/** Takes the emits of a write that may yet be undone, to be made once it stands. */
export type Postponed = (() => void)[];

/** One link, from when it is made until it ends. Its `slot` is its source's. */
export class LinkRecord<Kind extends LinkKind = LinkKind> extends Mortal {
  /** Set while its end is being announced. */
  leaving = false;
  /** The TypeScript value for it, once someone has asked. */
  view: unknown = undefined;
  /** Saved fields that the schema has no room for. The map is replaced, never changed. */
  kept: ReadonlyMap<string, unknown> | undefined = undefined;

  constructor(
    readonly relation: Kind,
    readonly source: EntityRecord,
    readonly target: EntityRecord,
    /** By `FieldInfo.index`. */
    public values: unknown[],
  ) {
    super(source.slot);
  }

  describe(): string {
    return `link '${this.relation.type.name}' from ${this.source.describe()} to ${this.target.describe()}`;
  }

  checkAlive(verb: string, member: string): void {
    if (this.death) throw new EcsError(this.obituary(`${verb} '${member}'`));
  }

  /** The stored value, except that an entity which is gone reads `NULL_ENTITY`. */
  read(field: FieldInfo): unknown {
    const value = this.values[field.index];
    return field.kind === "entity" && !this.relation.world.isAlive(value as Entity) ? NULL_ENTITY : value;
  }

  write(field: FieldInfo, checked: unknown, postponed?: Postponed): void {
    const values: unknown[] = [];
    values[field.index] = checked;
    this.update(values, postponed);
  }

  /** Stores all the checked values, then emits for those that changed. */
  update(given: Values, postponed?: Postponed): void {
    const changed = this.relation.type.schema.stored.filter((field) => {
      const [old, value] = [this.values[field.index], given[field.index]];
      if (value === undefined) return false;
      this.values[field.index] = value;
      if (this.kept?.has(field.name)) this.keep([...this.kept].filter(([name]) => name !== field.name));
      return differs(field, old, value);
    });
    this.relation.writes += changed.length;
    const signal = this.signals?.get("sig_changed");
    if (!signal) return;
    for (const args of changed.map((field) => [field.name, exactValue(field, this.read(field))])) {
      if (postponed) postponed.push(() => signal.dispatch(args));
      else signal.dispatch(args);
    }
  }

  /** Takes saved fields, in silence. Tables are not copied. */
  restore(fields: readonly (readonly [string, unknown])[]): void {
    const { fieldsByName } = this.relation.type.schema;
    const homeless = fields.filter(([name, saved]) => {
      const field = fieldsByName.get(name);
      const value = field && orElse(() => fitted(field, saved), undefined);
      if (field && value !== undefined) this.values[field.index] = value;
      return value === undefined;
    });
    this.keep(homeless);
  }

  signal(name: string): Signal {
    const { schema } = this.relation.type;
    const info = schema.signals.get(name);
    if (!info) throw new EcsError(`a link has no signal '${name}'${suggest(name, schema.signals.keys())}`);
    const options = { params: info.params, immediate: name === "sig_destroyed" };
    return this.signals?.get(name) ?? this.signalWith(this.relation.world.chain, name, options);
  }

  private keep(fields: readonly (readonly [string, unknown])[]): void {
    this.kept = fields.length > 0 ? new Map(fields) : undefined;
  }
}

function fitted(field: FieldInfo, saved: unknown): unknown {
  if (field.kind === "entity" && !(saved instanceof EntityRef)) return undefined;
  return field.kind === "table" && isDataTable(saved) ? saved : checkValue(field, saved);
}
