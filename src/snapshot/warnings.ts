import type { BlueprintOrigin } from "../blueprints/spawning/origin.js";
import { messageOf } from "../core/errors.js";
import type { Data } from "../core/values/data.js";
import type { World } from "../core/world.js";
import { fitField, keptOf, projectStore } from "./kept.js";

const entities = (count: number): string => `${count} ${count === 1 ? "entity" : "entities"}`;

const KEPT = "it is kept for the next save";

/** One line for each component, field and blueprint that was loaded and is still unknown, or does not fit. */
export function pendingWarnings(world: World): string[] {
  return [...keptOf(world).byComponent.keys()]
    .flatMap((name) => aboutComponent(world, name))
    .concat(aboutBlueprints(world));
}

function aboutComponent(world: World, component: string): string[] {
  const leftovers = keptOf(world).current(component);
  if (leftovers.length === 0) return [];
  const store = world.stores.find(component);
  const type = store?.has(leftovers[0][0]) ? store.type : projectStore(world, component)?.type;
  if (!type)
    return [`the save has '${component}' on ${entities(leftovers.length)}, but there is no such component; ${KEPT}`];
  const byField = new Map<string, { count: number; sample: Data }>();
  for (const [, fields] of leftovers) {
    for (const [name, sample] of fields) byField.set(name, { count: (byField.get(name)?.count ?? 0) + 1, sample });
  }
  return [...byField].flatMap(([name, { count, sample }]) => {
    try {
      fitField(type, [], name, sample);
      return [];
    } catch (error) {
      return [`the save has ${component}.${name} on ${entities(count)}, but ${messageOf(error)}; ${KEPT}`];
    }
  });
}

function aboutBlueprints(world: World): string[] {
  const counts = new Map<string, number>();
  for (const origin of world.roster.origins as (BlueprintOrigin | undefined)[]) {
    if (!origin || origin.recipe || origin.waitsFor === undefined) continue;
    const { child, extends: names } = origin.link;
    const subject = child ? `as a child in the blueprint '${child[0]}'` : `of the blueprint '${names.join("', '")}'`;
    counts.set(subject, (counts.get(subject) ?? 0) + 1);
  }
  return Array.from(
    counts,
    ([subject, count]) =>
      `the save has ${entities(count)} ${subject}, which is missing or incomplete; the values are loaded, but no handlers`,
  );
}
