import { NULL_ENTITY } from "../../core/entities/entity-table.js";
import { EcsError } from "../../core/errors.js";
import { writableField } from "../../core/schema/check.js";
import type { FieldInfo } from "../../core/schema/component.js";
import { type Data, EntityRef, WholeFloat } from "../../core/values/data.js";
import type { Vec3 } from "../../core/values/vec3.js";
import type { World } from "../../core/world.js";
import type { EditAction } from "../../engine/recording/actions.js";
import { encodeValue } from "../../snapshot/one-value.js";
import type { Edit } from "../protocol.js";
import { readLiteral } from "../reports/literal.js";

/** What was typed into the inspector, as an action. Whether the field can hold the value is the engine's to say. */
export function editAction(world: World, { entity, component, field: name, axis, text }: Edit): EditAction {
  const store = world.stores.get(component);
  const slot = world.slotOf(entity);
  if (!store.has(slot)) throw new EcsError(`${world.roster.describe(slot)} has no ${component}`);
  const whole = writableField(store.type, name);
  const field = (axis !== undefined && whole.parts?.[axis]) || whole;
  let value = typedValue(world, field, text);
  if (axis !== undefined && field.kind === "vec3") {
    const { x, y, z } = store.read(slot, field) as Vec3;
    value = ([x, y, z] as Data[]).with(axis, value);
  }
  const json = encodeValue(world, value, field.label);
  // Through text once more, so that it is just what a replay will read: -0, for one, becomes 0.
  return { type: "edit", entity, component, field: field.name, value: JSON.parse(JSON.stringify(JSON.parse(json))) };
}

function typedValue(world: World, { kind, label }: FieldInfo, text: string): Data {
  if (kind === "string" || kind === "enum") return text;
  if (kind === "entity") return entityNamed(world, label, text.trim());
  if (kind === "table" || /^\s*(\{|vec3\()/.test(text)) return readLiteral(text);
  try {
    const value = readLiteral(text);
    return value instanceof WholeFloat ? value.value : value;
  } catch {
    return text.trim();
  }
}

function entityNamed(world: World, label: string, id: string): Data {
  const entity = world.find(id) || (/^#?\d+$/.test(id) ? Number(id.replace("#", "")) : NULL_ENTITY);
  if (world.isAlive(entity)) return new EntityRef(entity);
  if (id === "" || id === "nil") return null;
  throw new EcsError(`${label} must be the id of a live entity or nil, got '${id}'`);
}
