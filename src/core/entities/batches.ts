// Many entities made or destroyed in one call. The work is done for a run of neighbouring slots at a time, and gives
// the world that one call for each entity would.
import { EcsError, messageOf } from "../errors.js";
import type { Queries } from "../queries/queries.js";
import { checkValue, clampGauge, type Values, withDefaults } from "../schema/check.js";
import type { Column } from "../storage/column.js";
import { ACTIVE } from "../storage/masks.js";
import type { Store } from "../storage/store.js";
import type { Stores } from "../storage/stores.js";
import type { WorldState } from "../world-state.js";
import type { Entity } from "./entity-table.js";
import type { Lifecycle } from "./lifecycle.js";
import type { Roster } from "./roster.js";

export interface BatchWorld extends WorldState {
  readonly stores: Stores;
  readonly roster: Roster;
  readonly queries: Queries;
  readonly lifecycle: Lifecycle;
}

export type Filler = (start: number, end: number, index: number, ...columns: unknown[]) => void;

const FILL_LOCK = "entities and components cannot come or go while spawnBatch fills its columns";

/** Roughly what one field of one entity takes. */
const FIELD_BYTES = 16;

/** `stores` go on past `values` with those that are only required. All or nothing; announces nothing. */
export function createBatch(
  world: BatchWorld,
  count: number,
  stores: readonly Store[],
  values: readonly Values[],
  fill: Filler | undefined,
): Entity[] {
  const { table, lifecycle, queries, masks } = world;
  lifecycle.checkRoom(count);
  table.checkIdsLeft(count);
  if (count === 0) return [];
  world.allocating(count * FIELD_BYTES * stores.reduce((fields, store) => fields + store.columns.length, 1));
  const runs = table.used.freeRuns(count);
  for (const store of stores) store.reserve(runs[runs.length - 1] - 1, count);
  const first = table.nextId;
  // The slots are still free, so what a failure leaves in them is only leftovers.
  fillColumns(world, runs, stores, values, fill);
  for (let i = 0; i < runs.length; i += 2) {
    const [start, end] = [runs[i], runs[i + 1]];
    table.allocateRun(start, end);
    lifecycle.fitMasks();
    for (let slot = start, [states] = masks.words; slot < end; slot++) states[slot] = ACTIVE;
    for (const store of stores) store.attachRun(start, end);
    queries.refreshRun(start, end, stores);
  }
  lifecycle.lastSpawned = first + count - 1;
  const entities = new Array<Entity>(count);
  for (let i = 0; i < count; i++) entities[i] = first + i;
  return entities;
}

function fillColumns(
  { lifecycle }: BatchWorld,
  runs: readonly number[],
  stores: readonly Store[],
  values: readonly Values[],
  fill: Filler | undefined,
): void {
  const filled = fill ? stores.slice(0, values.length) : [];
  const raw = filled.map((store) => store.raw());
  const initial = stores.map(({ type }, i) => {
    const all = [...withDefaults(type, values[i] ?? [])];
    // A gauge starts full, whatever limit the filler gives it.
    if (i < filled.length) for (const { index } of type.gauges) all[index] = values[i][index] ?? Infinity;
    return all;
  });
  lifecycle.lock = FILL_LOCK;
  try {
    for (let i = 0, index = 0; i < runs.length; index += runs[i + 1] - runs[i], i += 2) {
      const [start, end] = [runs[i], runs[i + 1]];
      for (const [at, { columns }] of stores.entries()) {
        for (let field = 0; field < columns.length; field++)
          columns[field].initialiseRun(start, end, initial[at][field]);
      }
      fill?.(start, end, index, ...raw);
      for (const store of filled) checkRun(store, start, end, index);
    }
  } finally {
    lifecycle.lock = undefined;
    for (const store of filled) store.writes++;
  }
}

function checkRun(store: Store, start: number, end: number, index: number): void {
  const { columns, type, validate } = store;
  for (const gauge of type.gauges) {
    const [levels, limits] = [columns[gauge.index].floats, columns[gauge.limit.index].floats];
    for (let slot = start; slot < end; slot++) levels[slot] = clampGauge(levels[slot], limits[slot]);
  }
  let slot = start;
  try {
    for (const column of columns) {
      for (slot = firstDoubtful(column, start, end); slot < end; slot++) {
        column.replace(slot, checkValue(column.field, column.get(slot)));
      }
    }
    if (validate) for (slot = start; slot < end; slot++) validate(store.values(slot));
  } catch (error) {
    throw new EcsError(`entity ${index + slot - start} of the batch, counted from 0: ${messageOf(error)}`);
  }
}

/** The first slot whose value a quick look cannot vouch for. */
function firstDoubtful({ field, floats, holds }: Column, start: number, end: number): number {
  if (holds !== "floats" || field.rules.parse) return start;
  const { min, max } = field;
  let slot = start;
  while (slot < end && floats[slot] >= min && floats[slot] <= max) slot++;
  return slot;
}

/** `entities` are all alive, though one may be listed twice or go with an earlier one. */
export function destroyBatch(world: BatchWorld, entities: readonly Entity[]): void {
  const { table, lifecycle } = world;
  for (let i = 0; i < entities.length; ) {
    const start = table.slotOf(entities[i]);
    const length = start < 0 ? 1 : runLength(world, entities, i, start);
    if (length > 1) eraseRun(world, start, start + length);
    else if (start >= 0) lifecycle.destroy(start);
    i += length;
  }
}

/** How many of the entities from `from` on lie side by side, hold the same, and would go unheard. */
function runLength(world: BatchWorld, entities: readonly Entity[], from: number, start: number): number {
  const { roster, masks, lifecycle } = world;
  const { ids } = world.table;
  if (!lifecycle.quiet || roster.spawning) return 1;
  lifecycle.checkUnlocked();
  const most = Math.min(entities.length - from, ids.length - start);
  const [states] = masks.words;
  let length = 0;
  for (; length < most && ids[start + length] === entities[from + length]; length++) {
    const slot = start + length;
    if (states[slot] !== states[start] || roster.isKnown(slot)) break;
    let word = 1;
    while (word < masks.words.length && masks.words[word][slot] === masks.words[word][start]) word++;
    if (word < masks.words.length) break;
  }
  return Math.max(length, 1);
}

function eraseRun({ stores, masks, queries, roster, table }: BatchWorld, start: number, end: number): void {
  const held = stores.of(start);
  for (const store of held) store.detachRun(start, end);
  for (const word of masks.words) word.fill(0, start, end);
  queries.refreshRun(start, end, held);
  for (const store of stores.trackingRemovals) for (let slot = start; slot < end; slot++) store.removedAt?.delete(slot);
  roster.origins.fill(undefined, start, end);
  table.releaseRun(start, end);
}
