// The iterator of `query:each()`.
import { NO_SLOT } from "../core/entities/entity-table.js";
import type { Cursor } from "../core/queries/cursor.js";
import type { Store } from "../core/storage/store.js";
import { returnAll, returnOne } from "../lua/calls/results.js";
import { Native } from "../lua/functions.js";
import { NIL } from "../lua/values.js";
import type { ScriptQuery } from "./query.js";

/** The family of the iterators that give these components. */
export class QueryRows {
  private readonly longer = new Map<Store, QueryRows>();

  constructor(readonly stores: readonly Store[] = []) {}

  with(store: Store): QueryRows {
    if (!this.longer.has(store)) this.longer.set(store, new QueryRows([...this.stores, store]));
    return this.longer.get(store) as QueryRows;
  }
}

export class QueryIterator extends Native {
  private cursor: Cursor | undefined;

  /** Compiled code may have made some `rounds` of the loop before it needs the iterator. */
  constructor(
    private readonly subject: ScriptQuery,
    rounds = 0,
  ) {
    const { query, rows } = subject;
    super(
      "each",
      (vm) => {
        const slot = this.step();
        return slot === NO_SLOT ? returnOne(vm, NIL) : returnAll(vm, subject.fillRow(slot, []));
      },
      rows,
    );
    this.cursor = query.cursor().open(subject.list());
    this.cursor.index = rounds;
    // Seen at once, since a loop that is left by `break` never says so.
    query.markSeen();
  }

  /** The next slot, or NO_SLOT. */
  step(): number {
    const slot = this.cursor === undefined ? NO_SLOT : this.cursor.next();
    if (slot === NO_SLOT) this.close();
    return slot;
  }

  private close(): void {
    this.cursor?.close();
    if (this.cursor) this.subject.query.markSeen();
    this.cursor = undefined;
  }
}
