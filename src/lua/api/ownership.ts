// Which file a connection, timer or task belongs to, so that reloading the file can end it.
import type { Vm } from "../vm/vm.js";

export interface Owned {
  cancel(): void;
}

/** One run of one file. */
export class Scope {
  readonly owned = new Set<Owned>();
  /** While the file's top level or a system's `init` is running. */
  loading = false;

  constructor(
    readonly file: string,
    /** A higher layer overrides a lower: later folders, then the script. */
    readonly layer: number,
  ) {}

  cancelAll(): void {
    for (const item of [...this.owned]) item.cancel();
    this.owned.clear();
  }
}

export class Ownership {
  /** The definition file whose top level is running. */
  defining: Scope | undefined = undefined;

  constructor(private readonly vm: Vm) {}

  /**
   * The owner of something made now. A file owns what its top level makes, and what its timers and
   * tasks go on to make; but what those attach to an entity is the entity's, and outlasts a reload.
   */
  ownerOfNew(onEntity: boolean): Scope | undefined {
    const scope = this.defining ?? (this.vm.scope as Scope | undefined);
    return onEntity && !scope?.loading ? undefined : scope;
  }
}
