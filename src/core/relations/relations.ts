// The relations that a world knows, and every change to their links. As with components, the signal of a new link fires
// once it is whole, that of an ending fires before it, and each step after an emit looks again.

import type { Entity } from "../entities/entity-table.js";
import type { Death } from "../entities/record.js";
import type { Roster } from "../entities/roster.js";
import { EcsError, suggest } from "../errors.js";
import type { Queries } from "../queries/queries.js";
import type { Values } from "../schema/check.js";
import { DYING } from "../storage/masks.js";
import { SlotSet } from "../storage/slot-set.js";
import { describeValue } from "../values/data.js";
import type { WorldState } from "../world-state.js";
import type { Postponed } from "./link-record.js";
import { type HeldLink, Relation } from "./relation.js";
import { RelationType } from "./relation-type.js";

interface RelationsWorld extends WorldState {
  readonly roster: Roster;
  readonly queries: Queries;
  readonly lifecycle: { checkUnlocked(): void };
}

/** A handler that answers each ending with a new link would keep an exclusive relation from ever being free. */
const MOST_REPLACEMENTS = 100;

/** @internal */
export class Relations {
  /** Also those that are not registered: one that only a save knows, or whose registration was taken back. */
  readonly all: Relation[] = [];
  /** The entities that have been at either end of a link. */
  readonly involved = new SlotSet();
  private readonly byName = new Map<string, Relation>();
  private readonly everyByName = new Map<string, Relation>();

  constructor(private readonly world: RelationsWorld) {}

  find(name: string): Relation | undefined {
    return this.byName.get(name);
  }

  names(): string[] {
    return [...this.byName.keys()];
  }

  /** A type is registered by its first use; a name must be known. */
  get(type: RelationType | string): Relation {
    const known = this.byName.get(typeof type === "string" ? type : type?.name);
    if (typeof type === "string") {
      if (known) return known;
      const hint = suggest(type, this.byName.keys()) || "; register it first, with registerRelation";
      throw new EcsError(`there is no relation '${type}'${hint}`);
    }
    if (!(type instanceof RelationType)) {
      throw new EcsError(`expected a relation from defineRelation, or its name, got ${describeValue(type)}`);
    }
    if (!known) {
      this.define(type);
      return this.evenUnknown(type.name);
    }
    // The host may hold a script's type from before a reload.
    if (known.type === type || (type.place !== undefined && known.type.place !== undefined)) return known;
    throw new EcsError(`this world already has another relation called '${type.name}'; rename one`);
  }

  /** Gives the name of `type` this schema. Returns a way back, which is good until links next change. */
  define(type: RelationType): () => void {
    const known = this.byName.get(type.name);
    if (known) return known.redefine(type);
    const relation = this.evenUnknown(type.name);
    const wayBack = relation.redefine(type);
    this.byName.set(type.name, relation);
    return () => {
      wayBack();
      this.byName.delete(type.name);
    };
  }

  /** Until it is registered, it has no fields, and nothing else finds it. */
  evenUnknown(name: string): Relation {
    let relation = this.everyByName.get(name);
    if (!relation) {
      relation = new Relation(this.world, new RelationType(name, {}));
      this.everyByName.set(name, relation);
      this.all.push(relation);
    }
    return relation;
  }

  /** Links the two, or updates their link. */
  link(relation: Relation, source: number, target: number, values: Values, postponed?: Postponed): HeldLink {
    const { roster, masks, lifecycle } = this.world;
    const ends = [roster.record(source), roster.record(target)];
    for (let round = 0; round < MOST_REPLACEMENTS; round++) {
      const gone = ends.find((end) => end.death);
      if (gone) throw new EcsError(gone.obituary(`linked '${relation.name}'`));
      const old = relation.between(source, target);
      if (old && !old.leaving) {
        old.update(values, postponed);
        return old;
      }
      lifecycle.checkUnlocked();
      const dying = ends.find(({ slot }) => masks.is(slot, DYING));
      if (dying) throw new EcsError(`cannot link '${relation.name}': ${dying.describe()} is being destroyed`);
      const replaced = old ? [old] : relation.type.exclusive ? relation.from(source) : [];
      for (const link of replaced) this.end(link);
      if (replaced.length > 0) continue;
      const link = this.attach(relation, source, target, values);
      this.announce(link);
      return link;
    }
    throw new EcsError(`cannot link '${relation.name}': handlers of sig_unlinked keep making links in its place`);
  }

  /** A new link that nobody has heard of: `announce` it, or the source to its queries. */
  attach(relation: Relation, source: number, target: number, values: Values): HeldLink {
    const { roster } = this.world;
    if (!this.involved.has(source)) this.involved.add(source);
    if (!this.involved.has(target)) this.involved.add(target);
    return relation.attach(roster.record(source), roster.record(target), values);
  }

  announce(link: HeldLink): void {
    if (!link.death) link.relation.signals.sig_linked.emit(link.source.entity, link.target.entity);
    if (!link.source.death) this.world.queries.announce(link.slot);
  }

  /** Ends those of `links` that are not ending already, and returns whether there were any. */
  unlink(links: readonly (HeldLink | undefined)[]): boolean {
    let any = false;
    for (const link of links) {
      if (!link || link.leaving || link.death) continue;
      this.world.lifecycle.checkUnlocked();
      this.end(link);
      any = true;
    }
    return any;
  }

  /** Returns the way back to the present values of every link. It is good while no link comes or goes. */
  checkpoint(): () => void {
    const saved = this.all.flatMap(({ links }) =>
      Array.from(links, (link) => [link, [...link.values], link.kept] as const),
    );
    return () => {
      for (const [link, values, kept] of saved) Object.assign(link, { values, kept });
      for (const relation of this.all) relation.writes++;
    };
  }

  linksFrom(slot: number): HeldLink[] {
    return this.involved.has(slot) ? this.all.flatMap((relation) => relation.from(slot)) : [];
  }

  /** Every link from `slot` and then every link to it, relation by relation. */
  linksOf(slot: number): HeldLink[] {
    if (!this.involved.has(slot)) return [];
    return this.all.flatMap((relation) => [
      ...relation.from(slot),
      ...relation.to(slot).filter((link) => link.slot !== slot),
    ]);
  }

  /** For an entity that is being destroyed: ends its links, and adds to `doomed` those that must follow it. */
  endAll(slot: number, death: Death, doomed: Entity[]): void {
    for (const link of this.linksOf(slot)) {
      if (link.death || link.leaving) continue;
      if (link.slot !== slot && link.relation.type.onTargetDestroyed === "destroy") doomed.push(link.source.entity);
      this.end(link, death);
    }
  }

  /** Drops what links the entity still has, telling nobody. `slot` must be `involved`. */
  erase(slot: number, death: Death): void {
    for (const link of this.linksOf(slot)) link.relation.detach(link, death);
    this.involved.delete(slot);
  }

  /** One that is being announced already is only finished. */
  private end(link: HeldLink, death?: Death): void {
    const { queries } = this.world;
    const { relation, source, target } = link;
    if (!link.leaving) {
      link.leaving = true;
      link.signals?.get("sig_destroyed")?.emit();
      if (!link.death) relation.signals.sig_unlinked.emit(source.entity, target.entity);
      if (!link.death) queries.announce(source.slot);
    }
    if (!link.death) relation.detach(link, death ?? this.world.deathNow());
    queries.byTarget.announceTo(target.entity, source.slot, source.entity);
    if (!source.death) queries.announce(source.slot);
  }
}
