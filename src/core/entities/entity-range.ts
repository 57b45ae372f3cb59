import type { Entity } from "./entity-table.js";

/** Entities with consecutive ids, as `spawnBatch` makes them. It takes no memory for each. */
export class EntityRange implements Iterable<Entity> {
  /** @internal */
  constructor(
    readonly first: Entity,
    readonly length: number,
  ) {}

  /** As an array's: from 0, or back from the end if negative. */
  at(index: number): Entity | undefined {
    const place = index < 0 ? Math.trunc(index) + this.length : Math.trunc(index);
    return place >= 0 && place < this.length ? this.first + place : undefined;
  }

  *[Symbol.iterator](): Iterator<Entity> {
    for (let i = 0; i < this.length; i++) yield this.first + i;
  }
}
