// Links, relation by relation and oldest first. Those of a relation that is not registered live on unseen, with the
// fields that have no place, so that they end with their entities, reach the next save, and appear when it is.
import { type Entity, NULL_ENTITY } from "../../core/entities/entity-table.js";
import { EcsError } from "../../core/errors.js";
import type { HeldLink } from "../../core/relations/relation.js";
import { type SaveSection, savedList } from "../../core/save-sections.js";
import { NO_VALUES } from "../../core/schema/check.js";
import { EntityRef, isPlainObject } from "../../core/values/data.js";
import { isText, optional, wholeIn } from "../../core/values/json-checks.js";
import { grouped } from "../../core/words.js";
import type { World } from "../../core/world.js";
import { byName } from "../format.js";

interface SavedLink {
  readonly relation: string;
  readonly from: Entity;
  readonly to: Entity;
  readonly fields?: Record<string, unknown>;
}

const SHAPE = {
  relation: (name: unknown) => isText(name) && name !== "",
  from: wholeIn(1),
  to: wholeIn(1),
  fields: optional(isPlainObject),
};

export function linksSection(world: World): SaveSection {
  const { relations } = world;
  return {
    ofEntities: true,
    write({ holds }) {
      const links = relations.all
        .map(({ name, links }) => [name, links] as const)
        .sort(byName)
        .flatMap(([, held]) => [...held].filter(({ source, target }) => holds(source.entity) && holds(target.entity)));
      return links.length > 0 ? links.map(written) : undefined;
    },
    read(saved, loading) {
      const links = savedList<SavedLink>(saved, SHAPE);
      const seen = new Set<string>();
      for (const { relation, from, to } of links) {
        const link = `link '${relation}' from entity ${from} to entity ${to}`;
        if (loading.entity(from) === NULL_ENTITY || loading.entity(to) === NULL_ENTITY) {
          throw new EcsError(`has a ${link}, one of which is not in the save`);
        }
        if (seen.has(link)) throw new EcsError(`has the ${link} twice`);
        seen.add(link);
      }
      return () => {
        for (const { relation, from, to, fields = {} } of links) {
          const [source, target] = [world.slotOf(loading.entity(from)), world.slotOf(loading.entity(to))];
          relations.attach(relations.evenUnknown(relation), source, target, NO_VALUES).restore(Object.entries(fields));
        }
      };
    },
  };
}

function written(link: HeldLink): SavedLink {
  const { name, type } = link.relation;
  const live = type.schema.stored
    .filter(({ rules }) => !rules.hostObject)
    .map((field) => [
      field.name,
      field.kind === "entity" ? new EntityRef(link.read(field) as Entity) : link.read(field),
    ]);
  const fields = [...live, ...(link.kept ?? [])];
  const ends = { relation: name, from: link.source.entity, to: link.target.entity };
  return fields.length > 0 ? { ...ends, fields: Object.fromEntries(fields) } : ends;
}

/** One clause for each relation, and each field of one, that was loaded and has no place. */
export function linksWithoutPlace({ relations }: World): string[] {
  const links = (count: number): string => `${grouped(count)} ${count === 1 ? "link" : "links"}`;
  return relations.all.flatMap((relation) => {
    const { name, links: held } = relation;
    if (held.size === 0) return [];
    if (!relations.find(name)) return [`the save has ${links(held.size)} of '${name}', but there is no such relation`];
    const counts = new Map<string, number>();
    for (const { kept } of held)
      for (const field of kept?.keys() ?? []) counts.set(field, (counts.get(field) ?? 0) + 1);
    return Array.from(counts, ([field, count]) => {
      const cause = relation.type.schema.fieldsByName.has(field)
        ? "it cannot hold that value"
        : "there is no such field";
      return `the save has ${name}.${field} on ${links(count)}, but ${cause}`;
    });
  });
}
