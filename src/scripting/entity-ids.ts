import { NO_SLOT } from "../core/entities/entity-table.js";
import { isNumber, NIL, numberOf, textOf, type Value } from "../lua/values.js";
import type { Bridge } from "./bridge.js";
import { EntityHandle } from "./entity.js";

/** The slot of the entity that `getEntity` gives, `NO_SLOT` for none, or `undefined` for a value that is no id. */
export function slotWithId({ world: { roster } }: Bridge, id: Value): number | undefined {
  if (id === NIL) return NO_SLOT;
  if (typeof id === "string") return roster.slotNamed(textOf(id));
  if (id instanceof EntityHandle) return id.record.death ? NO_SLOT : id.record.slot;
  return isNumber(id) ? roster.slotNumbered(numberOf(id)) : undefined;
}
