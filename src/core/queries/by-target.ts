// The announcers of queries that ask for a link to one entity. A game may have such a query for every entity, so a
// change reaches only those of the targets that the changed entity links to.
import type { Entity } from "../entities/entity-table.js";
import type { WorldState } from "../world-state.js";
import type { Audience, Observer } from "./announcer.js";

const FIRST_SWEEP = 64;

export interface ByTargetWorld extends WorldState {
  readonly relations: {
    readonly all: readonly { readonly outgoing: ReadonlyMap<number, ReadonlyMap<number, unknown>> }[];
  };
}

export class ByTarget implements Observer {
  /** A list is replaced, never changed, so it can be walked during an emit. */
  private readonly observers = new Map<Entity, readonly Observer[]>();
  private nextSweep = FIRST_SWEEP;

  constructor(
    private readonly world: ByTargetWorld,
    private readonly everyone: Audience,
  ) {}

  audienceOf(target: Entity): Audience {
    return { observe: (observer, on) => this.observe(target, observer, on) };
  }

  announce(slot: number): void {
    const { table, relations } = this.world;
    const entity = table.ids[slot];
    const targets = relations.all.flatMap(({ outgoing }) => {
      const links = outgoing.get(slot);
      if (!links) return [];
      if (links.size <= this.observers.size) return Array.from(links.keys(), (target) => table.ids[target]);
      return [...this.observers.keys()].filter((target) => links.has(table.slotOf(target)));
    });
    for (const target of targets) this.announceTo(target, slot, entity);
  }

  /** Also for a link that is gone already. */
  announceTo(target: Entity, slot: number, entity: Entity): void {
    for (const observer of this.observers.get(target) ?? [])
      if (this.world.table.ids[slot] === entity) observer.announce(slot);
  }

  forget(): void {
    for (const observers of this.observers.values()) for (const observer of observers) observer.forget();
  }

  private observe(target: Entity, observer: Observer, on: boolean): void {
    const { observers, world } = this;
    const any = observers.size > 0;
    const others = (observers.get(target) ?? []).filter((other) => other !== observer);
    if (on || others.length > 0) observers.set(target, on ? [...others, observer] : others);
    else observers.delete(target);
    if (observers.size >= this.nextSweep) {
      for (const known of observers.keys()) if (!world.isAlive(known)) observers.delete(known);
      this.nextSweep = Math.max(FIRST_SWEEP, 2 * observers.size);
    }
    if (any !== observers.size > 0) this.everyone.observe(this, !any);
  }
}
