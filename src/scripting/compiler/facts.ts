import type { Table } from "#fengari";
import type { Value } from "../../lua/values.js";
import type { Lane } from "./access/columns.js";
import { Profile } from "./access/profile.js";

/** A key that has come or gone this often is looked up each time it is used. */
const MOST_MOVES = 2;

/** What running a system has shown. It only ever gets more general, so compiling again comes to an end. */
export class Facts {
  /** Cells that are reached both by name and by a key that varies. */
  readonly volatile = new WeakSet<Value>();
  /** Sites where rounding gave a number too large for an integer. */
  readonly overflowing = new Set<string>();
  readonly siteProfiles = new Map<string, Profile>();
  private readonly cellProfiles = new WeakMap<Value, Profile>();
  private readonly moves = new WeakMap<Table, Map<unknown, number>>();
  private readonly ids = new WeakMap<object, number>();
  private lastId = 0;

  idOf(object: object): number {
    if (!this.ids.has(object)) this.ids.set(object, ++this.lastId);
    return this.ids.get(object) as number;
  }

  profileOf(cell: Value): Profile {
    let profile = this.cellProfiles.get(cell);
    if (profile) profile.learn(cell);
    else {
      profile = new Profile();
      profile.seed([cell]);
      this.cellProfiles.set(cell, profile);
    }
    return profile;
  }

  noteMove(table: Table, key: unknown): void {
    const moves = this.moves.get(table) ?? new Map<unknown, number>();
    this.moves.set(table, moves.set(key, (moves.get(key) ?? 0) + 1));
  }

  isRestless(table: Table, key: unknown): boolean {
    return (this.moves.get(table)?.get(key) ?? 0) >= MOST_MOVES;
  }
}

/** What one pass over the function leaves for the next. */
export class Draft {
  readonly written = new Set<Value>();
  /** The one cell that may be given new vectors. */
  vectorCell: Value | undefined = undefined;
  /** Columns whose writes wait in the state. */
  readonly writtenLanes = new Set<Lane>();
  /** Columns that are written for entities other than the visited one. */
  readonly shared = new Set<Lane>();
  private readonly made = new Map<string, unknown>();

  at<Made>(key: string, make: () => Made): Made {
    if (!this.made.has(key)) this.made.set(key, make());
    return this.made.get(key) as Made;
  }
}
