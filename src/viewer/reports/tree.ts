import { Collision, Render } from "../../components/index.js";
import { baseName } from "../../components/shapes.js";
import { NO_SLOT } from "../../core/entities/entity-table.js";
import type { FieldInfo } from "../../core/schema/component.js";
import { ACTIVE } from "../../core/storage/masks.js";
import { clipped } from "../../core/words.js";
import type { World } from "../../core/world.js";
import type { Focus, Tree, TreeRow } from "../protocol.js";

const LONGEST_LABEL = 100;

/** The rows that a tab has in view. A search lists its matches flat. Entities with a string id come first. */
export function treeOf(world: World, { search, firstRow, rowCount, expanded, selected }: Focus): Tree {
  const { roster, hierarchy, table } = world;
  const words = search.toLowerCase().split(/\s+/).filter(Boolean);
  const tests = words.map((word) => matcher(world, word));
  const open = new Set(words.length > 0 ? [] : expanded.map((entity) => table.slotOf(entity)));
  const selectedSlot = table.slotOf(selected);
  const tree: Tree = { total: 0, firstRow, rows: [], selectedRow: -1 };
  const list = (slot: number, depth: number): void => {
    if (slot === selectedSlot) tree.selectedRow = tree.total;
    if (tree.total++ >= firstRow && tree.rows.length < rowCount)
      tree.rows.push(rowOf(world, slot, depth, words.length > 0));
    if (open.size > 0 && open.has(slot)) for (const child of hierarchy.childrenOf(slot)) list(child, depth + 1);
  };
  const slots = table.used.list();
  for (const named of [true, false]) {
    for (const slot of slots) {
      if ((roster.recordAt(slot)?.name !== undefined) !== named) continue;
      if (words.length > 0 ? tests.every((test) => test(slot)) : hierarchy.parentOf(slot) === NO_SLOT) list(slot, 0);
    }
  }
  return tree;
}

/** A word matches a number exactly, or a part of an id, a blueprint's name or a component's. */
function matcher({ roster, stores, table }: World, word: string): (slot: number) => boolean {
  const number = /^#?\d+$/.test(word) ? Number(word.replace("#", "")) : 0;
  const types = stores.all.filter(({ name }) => name.toLowerCase().includes(word));
  const blueprints = new Map<string | undefined, boolean>();
  return (slot) => {
    const blueprint = roster.originAt(slot)?.blueprint;
    if (!blueprints.has(blueprint)) blueprints.set(blueprint, blueprint?.toLowerCase().includes(word) ?? false);
    if (blueprints.get(blueprint) || table.ids[slot] === number) return true;
    return roster.recordAt(slot)?.name?.toLowerCase().includes(word) || types.some((store) => store.has(slot));
  };
}

function rowOf(world: World, slot: number, depth: number, flat: boolean): TreeRow {
  const record = world.roster.recordAt(slot);
  const kind = world.roster.originAt(slot)?.blueprint ?? gistOf(world, slot);
  return {
    entity: world.table.ids[slot],
    name: record?.name && clipped(record.name, LONGEST_LABEL),
    kind: clipped(kind, LONGEST_LABEL),
    depth,
    children: flat ? 0 : (record?.children?.size ?? 0),
    active: world.masks.is(slot, ACTIVE),
  };
}

/** For an entity with no blueprint: the last of the game's own components, else its mesh, else any component. */
function gistOf(world: World, slot: number): string {
  const stores = world.stores.of(slot);
  const own = stores.findLast(({ type }) => type.place !== undefined);
  const shaped = stores.findLast(({ type }) => type === Render || type === Collision);
  const mesh = shaped?.read(slot, shaped.type.fieldsByName.get("mesh") as FieldInfo) as string | undefined;
  return own?.name ?? (mesh && baseName(mesh)) ?? stores.at(-1)?.name ?? "empty";
}
