// One relation's links in one world, found from either end by slot. Each link is in `links`, `outgoing` and `incoming`
// or in none, each keeps the order in which links were made, and no inner map is empty. Nothing here runs a handler.
import type { Entity } from "../entities/entity-table.js";
import type { Death, EntityRecord } from "../entities/record.js";
import { orElse } from "../errors.js";
import { checkValue, type Values } from "../schema/check.js";
import type { FieldInfo } from "../schema/component.js";
import { Signal } from "../signals/signal.js";
import { SlotLog } from "../storage/slot-log.js";
import { cloneValue } from "../values/data.js";
import type { WorldState } from "../world-state.js";
import { type LinkKind, LinkRecord } from "./link-record.js";
import type { RelationType } from "./relation-type.js";

/** The signals about every link of one relation. */
export interface RelationSignals {
  readonly sig_linked: Signal<[entity: Entity, target: Entity]>;
  /** Fires first, while the link can still be read. */
  readonly sig_unlinked: Signal<[entity: Entity, target: Entity]>;
}

/** @internal */
export type HeldLink = LinkRecord<Relation>;

type Ends = Map<number, Map<number, HeldLink>>;

/** @internal */
export class Relation implements LinkKind {
  readonly name: string;
  readonly signals: RelationSignals;
  readonly links = new Set<HeldLink>();
  /** By source, then by target. */
  readonly outgoing: Ends = new Map();
  /** By target, then by source. */
  readonly incoming: Ends = new Map();
  writes = 0;
  /** The sources that gained or lost a link. */
  private log: SlotLog | undefined = undefined;

  constructor(
    readonly world: WorldState,
    public type: RelationType,
  ) {
    const { chain, table } = world;
    this.name = type.name;
    const stillHolds = ([source, target]: readonly unknown[]): boolean =>
      this.between(table.slotOf(source as Entity), table.slotOf(target as Entity)) !== undefined;
    const options = { params: ["entity:entity", "target:entity"], stillHolds };
    this.signals = {
      sig_linked: new Signal(chain, `sig_linked of ${this.name}`, options),
      sig_unlinked: new Signal(chain, `sig_unlinked of ${this.name}`, { ...options, immediate: true }),
    };
  }

  between(source: number, target: number): HeldLink | undefined {
    return this.outgoing.get(source)?.get(target);
  }

  from(source: number): HeldLink[] {
    return [...(this.outgoing.get(source)?.values() ?? [])];
  }

  to(target: number): HeldLink[] {
    return [...(this.incoming.get(target)?.values() ?? [])];
  }

  /** The two must not be linked. Tables among the values are copied. */
  attach(source: EntityRecord, target: EntityRecord, given: Values): HeldLink {
    const values = this.type.schema.stored.map((field) => ownCopy(field, given[field.index] ?? field.initial));
    const link = new LinkRecord<Relation>(this, source, target, values);
    this.links.add(link);
    file(this.outgoing, source.slot, target.slot, link);
    file(this.incoming, target.slot, source.slot, link);
    this.noteChange(link);
    return link;
  }

  detach(link: HeldLink, death: Death): void {
    this.links.delete(link);
    unfile(this.outgoing, link.source.slot, link.target.slot);
    unfile(this.incoming, link.target.slot, link.source.slot);
    this.noteChange(link);
    link.die(death);
  }

  keepLog(): SlotLog {
    this.log ??= new SlotLog();
    return this.log;
  }

  /** Live links keep every value that its field can still hold. Returns a way back, good until links next change. */
  redefine(type: RelationType): () => void {
    const { type: old } = this;
    const before = Array.from(this.links, (link) => [link, link.values, link.kept] as const);
    for (const link of this.links) link.values = type.schema.stored.map((field) => migrated(link, field));
    this.type = type;
    for (const link of this.links) if (link.kept) link.restore([...link.kept]);
    return () => {
      this.type = old;
      for (const [link, values, kept] of before) Object.assign(link, { values, kept });
    };
  }

  private noteChange(link: HeldLink): void {
    this.writes++;
    this.log?.note(link.slot);
  }
}

function ownCopy(field: FieldInfo, value: unknown): unknown {
  return field.kind === "table" ? cloneValue(value) : value;
}

function migrated(link: HeldLink, field: FieldInfo): unknown {
  const old = link.relation.type.schema.fieldsByName.get(field.name);
  if (old?.kind === "table" && field.kind === "table") return link.read(old);
  const initial = ownCopy(field, field.initial);
  if (!old || (old.kind === "entity") !== (field.kind === "entity")) return initial;
  return orElse(() => checkValue(field, link.read(old)), initial);
}

function file(ends: Ends, near: number, far: number, link: HeldLink): void {
  ends.set(near, (ends.get(near) ?? new Map<number, HeldLink>()).set(far, link));
}

function unfile(ends: Ends, near: number, far: number): void {
  const links = ends.get(near);
  if (links?.delete(far) && links.size === 0) ends.delete(near);
}
