import { LogReader } from "../core/storage/slot-log.js";
import type { Store } from "../core/storage/store.js";

/** Tells one reader which slots of a store were written, gained or lost since it last asked. */
export class Writes {
  private readonly reader: LogReader;
  private unlogged = -1;

  constructor(private readonly store: Store) {
    this.reader = new LogReader(store.keepLog());
  }

  get any(): boolean {
    return this.reader.pending > 0 || this.unlogged !== this.store.unloggedWrites;
  }

  /** Returns false if it cannot tell, so that any slot may have been. */
  replay(visit: (slot: number) => void): boolean {
    if (this.unlogged === this.store.unloggedWrites) return this.reader.replay(visit);
    this.skip();
    return false;
  }

  skip(): void {
    this.unlogged = this.store.unloggedWrites;
    this.reader.skip();
  }
}
