import { type Entity, NULL_ENTITY } from "../../core/entities/entity-table.js";
import type { HeldLink } from "../../core/relations/relation.js";
import { DYING } from "../../core/storage/masks.js";
import { cloneValue, Foreign, type Remap } from "../../core/values/data.js";
import type { World } from "../../core/world.js";
import { copiedValues } from "./copied-values.js";

/**
 * Checks the outgoing links of the `originals`, and returns the step that gives them to the copies once those exist.
 * That returns the step that announces them.
 */
export function cloneLinks(world: World, originals: Iterable<Entity>, into: World, remap: Remap): () => () => void {
  const sameWorld = into === world;
  const isCopied = ({ relation, target }: HeldLink): boolean =>
    remap(target.entity) === target.entity && sameWorld
      ? !world.masks.is(target.slot, DYING)
      : remap(target.entity) !== NULL_ENTITY && (sameWorld || world.relations.find(relation.name) !== undefined);
  const slots = [...originals].map((entity) => world.slotOf(entity));
  const links = slots.flatMap((slot) => world.relations.linksFrom(slot)).filter(isCopied);
  const planned = links.map((link) => {
    const { name, type } = link.relation;
    const relation = sameWorld ? link.relation : (into.relations.find(name) ?? into.relations.get(type));
    const original = { type: type.schema, read: link.read.bind(link) };
    return { link, relation, values: copiedValues(original, relation.type.schema, sameWorld, remap) };
  });
  return () => {
    // A script's table can only point at entities that exist, so it is remapped now.
    const remapped = (value: unknown): unknown => (sameWorld && value instanceof Foreign ? value.clone(remap) : value);
    const made = planned.map(({ link, relation, values }) => {
      const [source, target] = [link.source, link.target].map(({ entity }) => into.slotOf(remap(entity)));
      const copy = into.relations.attach(relation, source, target, values.map(remapped));
      if (sameWorld && link.kept)
        copy.restore(Array.from(link.kept, ([name, value]) => [name, cloneValue(value, remap)]));
      return copy;
    });
    return () => {
      for (const link of made) into.relations.announce(link);
    };
  };
}
