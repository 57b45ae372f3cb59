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
import { EntityRange } from "./entity-range.js";
import type { Entity } from "./entity-table.js";
import type { Lifecycle } from "./lifecycle.js";
import type { Roster } from "./roster.js";

export interface BatchWorld extends WorldState {
  readonly stores: Stores;
  readonly roster: Roster;
  readonly queries: Queries;
  readonly lifecycle: Lifecycle;
  /** Throws unless it is alive. */
  slotOf(entity: Entity): number;
}

export type Filler = (start: number, end: number, index: number, ...columns: unknown[]) => void;

const FILL_LOCK = "entities and components cannot come or go while spawnBatch fills its columns";

/** Enough to spread the cost of a run, and few enough that its columns stay in the cache from filling to checking. */
const LONGEST_RUN = 1024;

/** Roughly what one field of one entity takes. */
const FIELD_BYTES = 16;

/** `stores` go on past `values` with those that are only required. All or nothing; announces nothing. */
export function createBatch(
  world: BatchWorld,
  count: number,
  stores: readonly Store[],
  values: readonly Values[],
  fill: Filler | undefined,
): EntityRange {
  const { table, lifecycle, queries, masks } = world;
  lifecycle.checkRoom(count);
  table.checkIdsLeft(count);
  if (count === 0) return new EntityRange(table.nextId, 0);
  world.allocating(count * FIELD_BYTES * stores.reduce((fields, store) => fields + store.columns.length, 1));
  const runs = table.used.freeRuns(count, LONGEST_RUN);
  for (const store of stores) store.reserve(runs[runs.length - 1] - 1, count);
  const first = table.nextId;
  const bits = masks.words.map((_, word) => (word === 0 ? ACTIVE : 0));
  for (const { word, bit } of stores) bits[word] |= bit;
  // The slots are still free, so what a failure leaves in them is only leftovers.
  fillColumns(world, runs, stores, values, fill);
  for (let i = 0; i < runs.length; i += 2) {
    const [start, end] = [runs[i], runs[i + 1]];
    table.allocateRun(start, end);
    lifecycle.fitMasks();
    for (let word = 0; word < bits.length; word++) if (bits[word] !== 0) masks.words[word].fill(bits[word], start, end);
    for (const store of stores) store.attachRun(start, end);
    queries.refreshRun(start, end, stores);
  }
  lifecycle.lastSpawned = first + count - 1;
  return new EntityRange(first, count);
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
      for (let at = 0; at < stores.length; at++) {
        const { columns } = stores[at];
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
  if (min === -Number.MAX_VALUE && max === Number.MAX_VALUE) {
    // A sum is finite only if all its terms are.
    let sum = 0;
    for (; slot + 3 < end; slot += 4) sum += floats[slot] + floats[slot + 1] + (floats[slot + 2] + floats[slot + 3]);
    if (!Number.isFinite(sum)) slot = start;
  }
  while (slot < end && floats[slot] >= min && floats[slot] <= max) slot++;
  return slot;
}

/** Destroys none unless all are alive. One may be listed twice, or go with an earlier one. */
export function destroyBatch(world: BatchWorld, entities: Iterable<Entity>): void {
  const { table, lifecycle } = world;
  const spans = spansOf(world, entities);
  for (let i = 0; i < spans.length; i += 2) {
    for (let entity = spans[i], end = spans[i + 1]; entity < end; ) {
      const slot = table.slotOf(entity);
      const length = slot < 0 ? 1 : alikeFrom(world, slot, Math.min(end - entity, LONGEST_RUN));
      if (length > 1) eraseRun(world, slot, slot + length);
      else if (slot >= 0) lifecycle.destroy(slot);
      entity += length;
    }
  }
}

/** The entities as pairs of first id and end. */
function spansOf(world: BatchWorld, entities: Iterable<Entity>): number[] {
  const spans: number[] = [];
  if (entities instanceof EntityRange) spans.push(entities.first, entities.first + entities.length);
  else {
    for (const entity of entities) {
      if (spans.length > 0 && spans[spans.length - 1] === entity) spans[spans.length - 1]++;
      else spans.push(entity, world.table.ids[world.slotOf(entity)] + 1);
    }
  }
  for (let i = 0; i < spans.length; i += 2) {
    for (let entity = spans[i], end = spans[i + 1]; entity < end; ) {
      entity += world.table.neighboursFrom(world.slotOf(entity), Math.min(end - entity, LONGEST_RUN));
    }
  }
  return spans;
}

/** How many entities from `start` on have consecutive ids, hold the same, and would go unheard. At least 1. */
function alikeFrom({ roster, masks, lifecycle, table }: BatchWorld, start: number, most: number): number {
  if (most === 1 || !lifecycle.quiet || roster.spawning || roster.isKnown(start)) return 1;
  lifecycle.checkUnlocked();
  let end = start + table.neighboursFrom(start, most);
  for (const word of masks.words) {
    const bits = word[start];
    let slot = start + 1;
    while (slot < end && word[slot] === bits) slot++;
    end = slot;
  }
  return roster.firstKnown(start + 1, end) - start;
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
