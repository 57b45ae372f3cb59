// Parents, children and the enabled flag. An entity is ACTIVE when neither it nor an ancestor is
// DISABLED. No chain of parents is longer than the nesting limit, so code may recurse over one.
import { EcsError } from "../errors.js";
import { LIMITS } from "../limits.js";
import type { Queries } from "../queries/queries.js";
import { ACTIVE, DISABLED, DYING, type Masks } from "../storage/masks.js";
import { SlotLog } from "../storage/slot-log.js";
import { Children } from "./children.js";
import { NO_SLOT } from "./entity-table.js";
import type { EntityRecord } from "./record.js";
import type { Roster } from "./roster.js";

interface HierarchyWorld {
  readonly masks: Masks;
  readonly roster: Roster;
  readonly queries: Queries;
  readonly lifecycle: { checkUnlocked(): void };
}

export class Hierarchy {
  /** Goes up whenever an entity gets another parent, or is enabled or disabled. */
  version = 0;
  private log: SlotLog | undefined = undefined;

  constructor(private readonly world: HierarchyWorld) {}

  /** The slots that are given another parent from now on. */
  keepLog(): SlotLog {
    this.log ??= new SlotLog();
    return this.log;
  }

  parentOf(slot: number): number {
    return this.world.roster.recordAt(slot)?.parent?.slot ?? NO_SLOT;
  }

  childrenOf(slot: number): number[] {
    return Array.from(this.world.roster.recordAt(slot)?.children ?? [], (child) => child.slot);
  }

  /** `slot` and all below it, parents before their children. */
  subtree(slot: number): number[] {
    const slots = [slot];
    for (const next of slots) for (const child of this.childrenOf(next)) slots.push(child);
    return slots;
  }

  /** Throws unless `parent` can take a child with `height` levels in its subtree, itself included. */
  checkParent(parent: number, height: number): void {
    const { roster, masks } = this.world;
    if (masks.is(parent, DYING))
      throw new EcsError(`${roster.describe(parent)} is being destroyed and cannot take a child`);
    let depth = height;
    for (let above = parent; above !== NO_SLOT; above = this.parentOf(above)) depth++;
    if (depth > LIMITS.nesting) throw new EcsError(`children are past the nesting limit of ${LIMITS.nesting} levels`);
  }

  /** Sets the parent with no check and no signal, and returns whether that made the subtree active or inactive. */
  link(slot: number, parent: number, index?: number): boolean {
    const { roster } = this.world;
    const record = roster.record(slot);
    record.parent?.children?.delete(record);
    record.parent = parent === NO_SLOT ? undefined : roster.record(parent);
    if (record.parent) {
      record.parent.children ??= new Children();
      record.parent.children.insert(record, index);
    }
    this.log?.note(slot);
    return this.refresh(slot);
  }

  /** Checks a place among the children of `parent`, counted from `first`, and returns it counted from 0. */
  checkIndex(slot: number, parent: number, index: number, first: 0 | 1): number {
    if (parent === NO_SLOT) throw new EcsError("'index' is a place among a parent's children, so it needs a parent");
    const { roster } = this.world;
    const last = first + (roster.recordAt(parent)?.children?.size ?? 0) - (this.parentOf(slot) === parent ? 1 : 0);
    if (Number.isInteger(index) && index >= first && index <= last) return index - first;
    const children = `the children of ${roster.describe(parent)}`;
    throw new EcsError(`'index' among ${children} must be a whole number from ${first} to ${last}, got ${index}`);
  }

  /** With no `index`, which must have passed `checkIndex`, a new child comes last and an old one stays. */
  setParent(slot: number, parent: number, index?: number): void {
    if (parent === this.parentOf(slot)) {
      if (index === undefined) return;
      this.world.lifecycle.checkUnlocked();
      this.link(slot, parent, index);
      return;
    }
    const { roster } = this.world;
    this.world.lifecycle.checkUnlocked();
    for (let above = parent; above !== NO_SLOT; above = this.parentOf(above)) {
      if (above !== slot) continue;
      const kin = parent === slot ? "itself" : `its own descendant, ${roster.describe(parent)}`;
      throw new EcsError(`${roster.describe(slot)} cannot be a child of ${kin}: that would be a cycle`);
    }
    if (parent !== NO_SLOT) this.checkParent(parent, heightOf(roster.recordAt(slot)));
    if (this.link(slot, parent, index)) this.announce(slot);
  }

  /** Sets the flag with no signal, and returns whether that made the subtree active or inactive. */
  markEnabled(slot: number, enabled: boolean): boolean {
    this.world.masks.mark(slot, DISABLED, !enabled);
    return this.refresh(slot);
  }

  setEnabled(slot: number, enabled: boolean): void {
    this.world.lifecycle.checkUnlocked();
    if (this.markEnabled(slot, enabled)) this.announce(slot);
  }

  private refresh(slot: number): boolean {
    const { masks, queries } = this.world;
    const parent = this.parentOf(slot);
    const active = !masks.is(slot, DISABLED) && (parent === NO_SLOT || masks.is(parent, ACTIVE));
    this.version++;
    if (active === masks.is(slot, ACTIVE)) return false;
    masks.mark(slot, ACTIVE, active);
    queries.refresh(slot);
    for (const child of this.childrenOf(slot)) this.refresh(child);
    return true;
  }

  private announce(slot: number): void {
    for (const member of this.subtree(slot)) this.world.queries.announce(member);
  }
}

function heightOf(record: EntityRecord | undefined): number {
  let height = 1;
  for (const child of record?.children ?? []) height = Math.max(height, heightOf(child) + 1);
  return height;
}
