// A part of the engine whose state is not in components keeps a section of its own in each save. A section that no
// part claims is kept for the next save, and goes to the part that adds it later.
import { type Context, defineContext } from "./context.js";
import { type Entity, NULL_ENTITY } from "./entities/entity-table.js";
import { EcsError } from "./errors.js";
import { describeValue, isPlainObject } from "./values/data.js";
import { misfit, type Shape } from "./values/json-checks.js";
import { countOf, fromRuns, isRuns, type Runs } from "./values/runs.js";

export interface Saving {
  /** False for a save of chosen entities or components. */
  readonly whole: boolean;
  /** Whether the entity is alive, and among those that are saved. */
  holds(entity: Entity): boolean;
}

export interface Loading {
  /** Version 1 has no sections. */
  readonly version: number;
  /** That of the world that was saved. */
  readonly tickRate: number;
  /** Whether the entities join a live world, where a load replaces it. */
  readonly merging: boolean;
  /** How many entities the save has. */
  readonly count: number;
  /** What a saved entity's number has become, or `NULL_ENTITY` if the save has no such entity. */
  entity(saved: unknown): Entity;
}

export interface SaveSection {
  /** Whether it is about entities, and so belongs in a merge and in a save of chosen entities. */
  readonly ofEntities?: boolean;
  /**
   * Plain data, or `undefined` for nothing. It may hold vectors, `EntityRef`s and the stored values of table fields.
   * A list is written one item a line. The same state must give the same data, in the same order.
   */
  write(saving: Saving): unknown;
  /**
   * Checks `saved`, which nobody vouches for, and changes nothing: a fault is thrown as "must be ...". Returns the
   * step that puts it in force, which runs once the entities are whole, and may neither fail nor run a script.
   * For a save without the section, `saved` is `undefined`.
   */
  read(saved: unknown, loading: Loading): (() => void) | undefined;
  /** For loaded state that a registration takes up: returns the way back to now, in case a reload fails. */
  checkpoint?(): () => void;
}

export class SaveSections {
  readonly byName = new Map<string, SaveSection>();
  /** From the last load. */
  readonly unclaimed = new Map<string, { readonly saved: unknown; readonly loading: Loading }>();

  constructor(private readonly report: (error: unknown) => void) {}

  add(name: string, section: SaveSection): void {
    this.byName.set(name, section);
    const waiting = this.unclaimed.get(name);
    if (!waiting) return;
    this.unclaimed.delete(name);
    try {
      readSection(name, section, waiting.saved, waiting.loading)?.();
    } catch (error) {
      this.report(error);
    }
  }
}

export function readSection(name: string, section: SaveSection, saved: unknown, loading: Loading) {
  try {
    return section.read(saved, loading);
  } catch (error) {
    if (!(error instanceof EcsError)) throw error;
    throw new EcsError(`the save is damaged: its section "${name}" ${error.message}`);
  }
}

/** A section's list of objects, each checked against `shape`. A section that is absent is an empty list. */
export function savedList<Item>(saved: unknown, shape: Shape): Item[] {
  if (saved === undefined) return [];
  if (!Array.isArray(saved)) throw new EcsError(`must be a list, got ${describeValue(saved)}`);
  for (const [index, item] of saved.entries()) {
    if (!isPlainObject(item)) throw new EcsError(`must hold objects, but item ${index + 1} is ${describeValue(item)}`);
    const wrong = misfit(item, shape);
    if (wrong !== undefined) throw new EcsError(`has a wrong "${wrong}" in item ${index + 1}`);
  }
  return saved;
}

/** The entities that a section lists as `Runs`, but for those that the save lacks. */
export function savedEntities(runs: unknown, loading: Loading): Entity[] {
  if (!isRuns(runs) || countOf(runs as Runs) > loading.count) throw new EcsError("has a wrong list of entities");
  return fromRuns(runs as Runs)
    .map((saved) => loading.entity(saved))
    .filter((entity) => entity !== NULL_ENTITY);
}

const SECTIONS = defineContext<SaveSections>("save sections");

export function sectionsOf({ context, report }: { context: Context; report: (error: unknown) => void }): SaveSections {
  return context.tryGet(SECTIONS) ?? context.set(SECTIONS, new SaveSections(report));
}
