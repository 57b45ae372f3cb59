import { isColor } from "../../components/color.js";
import { type Entity, NULL_ENTITY } from "../../core/entities/entity-table.js";
import { messageOf, orElse } from "../../core/errors.js";
import type { FieldInfo } from "../../core/schema/component.js";
import { ACTIVE } from "../../core/storage/masks.js";
import type { Store } from "../../core/storage/store.js";
import { type Data, describeValue, EntityRef, Foreign, sameValue, WholeFloat } from "../../core/values/data.js";
import { Vec3 } from "../../core/values/vec3.js";
import { clipped } from "../../core/words.js";
import type { World } from "../../core/world.js";
import type { Runtime } from "../../engine/runtime.js";
import { inspect } from "../../scripting/values/inspect.js";
import { LuaValue } from "../../scripting/values/lua-value.js";
import { placementOf } from "../../stage/writing/scene-writer.js";
import type { ComponentReport, FieldReport, LinksReport, Selection, SignalReport } from "../protocol.js";
import { writeLiteral } from "./literal.js";

/** A longer value is shown cut off, and so cannot be edited. */
const MOST_LINKS = 20;
const LONGEST_TEXT = 4000;

const CONTROLS = {
  number: "number",
  integer: "number",
  boolean: "switch",
  string: "text",
  enum: "choice",
  vec3: "vector",
  entity: "text",
  table: "table",
  custom: "text",
} as const;

export function selectionOf(
  { world, blueprints }: Runtime,
  entity: Entity,
  signals: SignalReport[],
): Selection | undefined {
  const slot = world.table.slotOf(entity);
  if (slot < 0) return undefined;
  const blueprint = blueprints.nameOf(entity);
  const original = blueprint === undefined ? undefined : blueprints.valuesFor(entity);
  const ancestors: Entity[] = [];
  for (let above = world.parentOf(entity); above !== NULL_ENTITY; above = world.parentOf(above)) ancestors.push(above);
  const components = world.stores.of(slot).map((store) => {
    const values = original && Object.hasOwn(original, store.name) ? original[store.name] : undefined;
    const fields = shownFields(store).map((field) => fieldReport(world, store, slot, field, values));
    return { name: store.name, added: original !== undefined && !values, fields };
  });
  const name = world.roster.recordAt(slot)?.name;
  return {
    entity,
    name: name && clipped(name, 100),
    blueprint,
    active: world.masks.is(slot, ACTIVE),
    ancestors,
    placement: placementOf(world, entity),
    components: [...components, ...timersOf(world, entity)],
    links: linksOf(world, slot),
    signals,
  };
}

/** Shown as one more component, under a name that none can have. */
function timersOf({ namedTimers, dt }: World, entity: Entity): ComponentReport[] {
  const fields = namedTimers.list(entity).map(({ name, ticks, every }): FieldReport => {
    const text = `in ${(ticks * dt).toFixed(2)} s${every === undefined ? "" : `, then every ${every} s`}`;
    return { name, control: "fixed", texts: [text], blueprint: undefined, choices: undefined, doc: undefined };
  });
  return fields.length > 0 ? [{ name: "sig_timer", added: false, fields }] : [];
}

function linksOf(world: World, slot: number): LinksReport[] {
  return world.relations.all.flatMap(({ name, type, outgoing, incoming }) =>
    [outgoing, incoming].flatMap((ends) => {
      const held = ends.get(slot);
      if (!held || !world.relations.find(name)) return [];
      const links: LinksReport["links"] = [];
      for (const [other, link] of held) {
        const shown = (field: FieldInfo): string => orElse(() => textOf(world, field, link.read(field)), "?");
        const fields = type.schema.fields.map((field) => `${field.name} = ${shown(field)}`).join(", ");
        const [entity, id] = [world.entityAt(other), world.roster.idAt(other)];
        const label = typeof id === "string" ? id : `${world.roster.originAt(other)?.blueprint ?? ""} #${id}`.trim();
        if (links.push({ entity, label: clipped(label, 100), fields: clipped(fields, 200) }) === MOST_LINKS) break;
      }
      return { relation: name, incoming: ends === incoming, count: held.size, links };
    }),
  );
}

/** A vector such as `position` stands in for the x, y and z behind it. */
function shownFields({ type }: Store): FieldInfo[] {
  const parts = type.fields.flatMap((field) => field.parts ?? []);
  return type.fields.filter((field) => !parts.includes(field) && (field.parts || !field.rules.unlisted));
}

function fieldReport(
  world: World,
  store: Store,
  slot: number,
  field: FieldInfo,
  values?: Record<string, unknown>,
): FieldReport {
  const { name, kind, rules } = field;
  const report = { name, choices: rules.options, doc: rules.doc };
  try {
    const value = store.read(slot, field);
    const texts = kind === "vec3" ? partsOf(value as Vec3).map(String) : [textOf(world, field, value)];
    const original = values && blueprintValue(field, values);
    const differs = original !== undefined && !sameValue(value, original);
    const blueprint = differs ? textOf(world, field, original) : undefined;
    const lossy = rules.hostObject || texts[0].length > LONGEST_TEXT || (kind === "string" && /[\r\n]/.test(texts[0]));
    return {
      ...report,
      control: lossy ? "fixed" : isColor(field) ? "color" : CONTROLS[kind],
      texts: texts.map((text) => clipped(text, LONGEST_TEXT)),
      blueprint: blueprint && clipped(blueprint, LONGEST_TEXT),
    };
  } catch (error) {
    // A table may hold a function or a cycle, which no literal can show.
    const value = store.read(slot, field);
    const isCycle = value instanceof LuaValue && messageOf(error).endsWith("cycle");
    const text = isCycle ? clipped(inspect(value.bridge.vm, value.value), LONGEST_TEXT) : messageOf(error);
    return { ...report, control: "fixed", texts: [text], blueprint: undefined };
  }
}

function blueprintValue(field: FieldInfo, values: Record<string, unknown>): unknown {
  if (field.parts) return new Vec3(...field.parts.map(({ name }) => values[name] as number));
  const value = Object.hasOwn(values, field.name) ? values[field.name] : undefined;
  if (field.kind !== "entity") return value;
  return value instanceof EntityRef ? value.entity : NULL_ENTITY;
}

function textOf(world: World, field: FieldInfo, value: unknown): string {
  if (field.kind === "entity") return world.isAlive(value as Entity) ? String(world.idOf(value as Entity)) : "nil";
  if (field.rules.hostObject) return value === null ? "nil" : describeValue(value);
  if (typeof value === "string") return value;
  if (value instanceof Vec3) return writeLiteral(partsOf(value));
  if (value instanceof WholeFloat) return String(value.value);
  return writeLiteral(value instanceof Foreign ? value.toData(field.label) : (value as Data));
}

function partsOf({ x, y, z }: Vec3): number[] {
  return [x, y, z];
}
