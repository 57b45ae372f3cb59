// Turns two saves into texts that are equal when the worlds are. Today's save may hold more than the release's in
// only two ways: a component's new fields, and the top-level keys of a newer format. It reads the JSON itself, since
// a fault in today's loader could make two different worlds alike.

/** @typedef {Record<string, unknown>} Fields */
/** @typedef {{ entity: number, components: Record<string, Fields> }} SavedEntity */
/** @typedef {{ version: number, entities: SavedEntity[], tables?: { table: number, holds: unknown }[] } & Fields} Save */

/** Unlike `JSON.stringify` alone, this keeps the sign of zero. @param {unknown} value */
function textOf(value) {
  return JSON.stringify(value, (_, part) => (Object.is(part, -0) ? "-0 (a number)" : part));
}

/** `fields` with only the keys that `model` has. @param {Fields} fields @param {Fields} model */
function restricted(fields, model) {
  return Object.fromEntries(Object.keys(model).map((key) => [key, fields[key]]));
}

/** @param {Save} save @param {Save} released Decides what is compared. */
function linesOf(save, released) {
  const { version, entities, ...header } = save;
  const { version: releasedVersion, entities: releasedEntities, ...releasedHeader } = released;
  const models = new Map(releasedEntities.map(({ entity, components }) => [entity, components]));
  const compared = version === releasedVersion ? header : restricted(header, releasedHeader);
  const lines = Object.entries(compared).map(([key, value]) => `${key}: ${textOf(value)}\n`);
  for (const { entity, components, ...rest } of entities) {
    lines.push(`entity ${entity}: ${textOf(rest)}\n`);
    for (const [name, fields] of Object.entries(components)) {
      const model = models.get(entity)?.[name] ?? fields;
      lines.push(`entity ${entity} ${name}: ${textOf(restricted(fields, model))}\n`);
    }
  }
  return lines.join("");
}

/**
 * One line for each top-level key, entity and component.
 * @param {string | undefined} releasedSave @param {string | undefined} todaysSave
 * @returns {[released: string, today: string]}
 */
export function comparableWorlds(releasedSave, todaysSave) {
  if (releasedSave === todaysSave) return ["", ""];
  if (releasedSave === undefined) return ["no save\n", "a save\n"];
  if (todaysSave === undefined) return ["a save\n", "no save\n"];
  /** @type {Save[]} */
  const [released, today] = [JSON.parse(releasedSave), JSON.parse(todaysSave)];
  return [linesOf(released, released), linesOf(today, released)];
}
