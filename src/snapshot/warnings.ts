import { spawnWorkOf } from "../blueprints/spawn-work.js";
import type { BlueprintOrigin } from "../blueprints/spawning/origin.js";
import { messageOf } from "../core/errors.js";
import { sectionsOf } from "../core/save-sections.js";
import type { World } from "../core/world.js";
import { loadChangesOf } from "./compat.js";
import { fitField, keptOf, projectStore } from "./kept.js";
import { linksWithoutPlace } from "./sections/links.js";
import { scriptTablesOf } from "./tables.js";

const entities = (count: number): string => `${count} ${count === 1 ? "entity" : "entities"}`;

const KEPT = "it is kept for the next save";

/** One line for each component, field, blueprint and class that was loaded and is still unknown, or does not fit. */
export function pendingWarnings(world: World): string[] {
  return [...keptOf(world).byComponent.keys()]
    .flatMap((name) => aboutComponent(world, name))
    .concat(linksWithoutPlace(world).map((clause) => `${clause}; ${KEPT}`))
    .concat(aboutBlueprints(world), aboutClasses(world), aboutSections(world), spawnWorkOf(world).takeWarnings())
    .concat(loadChangesOf(world)?.takeWarnings() ?? []);
}

function aboutComponent(world: World, component: string): string[] {
  const leftovers = keptOf(world).current(component);
  if (leftovers.length === 0) return [];
  const type = (leftovers[0][2] ?? projectStore(world, component))?.type;
  if (type?.name !== component) {
    const cause = type ? `it is now '${type.name}', which they also have` : "there is no such component";
    return [`the save has '${component}' on ${entities(leftovers.length)}, but ${cause}; ${KEPT}`];
  }
  const byField = new Map<string, { count: number; sample: unknown }>();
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

function aboutClasses(world: World): string[] {
  const unknown = [...keptOf(world).classes].filter(([name]) => !scriptTablesOf(world).knowsClass(name));
  return unknown.map(
    ([name, place]) =>
      `the save has a table of the class '${name}' in ${place}, but there is no such class; it has no metatable until registerClass gives it one`,
  );
}

function aboutSections(world: World): string[] {
  const names = [...sectionsOf(world).unclaimed.keys()];
  return names.map((name) => `the save has a section "${name}", which nothing in this world uses; ${KEPT}`);
}
