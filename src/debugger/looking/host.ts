import { HeapSnapshot } from "../../lua/reload/heap-snapshot.js";
import type { Value } from "../../lua/values.js";
import type { History } from "../../node/history/history.js";
import type { Session } from "../../node/session.js";
import { aside } from "./aside.js";

/** Runs what looks at the world, and the editor's own Lua, so that the run takes no notice. */
export class Host {
  busy = false;
  /** Stored data becomes a Lua table when it is first read, and a save can tell. These were read by the editor alone. */
  private adopted: { readonly heap: HeapSnapshot; undo(): void }[] = [];

  constructor(
    private readonly session: Session,
    private readonly history: History,
  ) {}

  /** With `silent`, what it prints or saves is dropped. */
  run<Result>(work: () => Result, silent = false): Result {
    const { runtime } = this.session;
    const { ownership } = runtime.bridge;
    const [outer, { onAdopted }] = [this.busy, ownership];
    this.busy = true;
    ownership.onAdopted = this.noteAdopted;
    try {
      return this.history.outside.asGuest(() => aside(runtime, work), silent);
    } finally {
      this.busy = outer;
      ownership.onAdopted = onAdopted;
    }
  }

  /** For after a change to the run, which may have given a script any of those tables. */
  keepTables(): void {
    this.adopted = [];
  }

  /** Call it before the run goes on. */
  tidy(): void {
    if (this.adopted.length === 0) return;
    for (const { heap, undo } of this.adopted.splice(0)) if (!heap.changed) undo();
  }

  private readonly noteAdopted = (table: Value, undo: () => void): void => {
    const heap = new HeapSnapshot();
    heap.add(table);
    this.adopted.push({ heap, undo });
  };
}
