// A script can tell whether two tables hold the same entity even when that is gone, since both hold one handle. So a
// reference in a saved table is tied to its entity's record, which outlives it.
import { defineContext } from "../core/context.js";
import { NO_SLOT, NULL_ENTITY } from "../core/entities/entity-table.js";
import { EntityRecord } from "../core/entities/record.js";
import { EntityRef } from "../core/values/data.js";
import type { World } from "../core/world.js";

export class Referents {
  private readonly records = new WeakMap<EntityRef, EntityRecord>();

  constructor(private readonly world: World) {}

  /** Its entity's record, if that is known and gone. */
  deadRecordOf(reference: EntityRef): EntityRecord | undefined {
    const record = this.records.get(reference);
    return record?.death && record;
  }

  /** A reference to an entity that is gone. Without `record`, to one that was gone when it was saved. */
  gone(record = this.deadRecord()): EntityRef {
    const reference = new EntityRef(NULL_ENTITY);
    this.records.set(reference, record);
    return reference;
  }

  /** Its entity must be alive. */
  tie(reference: EntityRef): void {
    const { world } = this;
    this.records.set(reference, world.roster.record(world.slotOf(reference.entity)));
  }

  private deadRecord(): EntityRecord {
    const record = new EntityRecord(this.world.chain, NULL_ENTITY, NO_SLOT);
    record.die({ cause: "before the game was saved", tick: this.world.tick });
    return record;
  }
}

const REFERENTS = defineContext<Referents>("referents");

export function referentsOf(world: World): Referents {
  return world.context.tryGet(REFERENTS) ?? world.context.set(REFERENTS, new Referents(world));
}
