// Which file a connection, timer or task belongs to, so that reloading the file can end it.

import { EcsError } from "../core/errors.js";
import { Halt } from "../lua/tasks/budget.js";
import type { Value } from "../lua/values.js";
import type { Vm } from "../lua/vm.js";

export interface Owned {
  cancel(): void;
}

/** One run of one file, or of the `init` of one of its systems. */
export class Scope {
  readonly owned = new Set<Owned>();
  /** While the file's top level or the system's `init` is running. */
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

/** What the API must tell a reload that may yet fail. */
export interface Trial {
  /** What cannot be taken back waits here until the reload has succeeded. */
  readonly postponed: (() => void)[];
  /** What takes a change back if the reload fails, in the order of the changes. */
  readonly undos: (() => void)[];
  /** Signals made during it, to which no older code listens. */
  readonly signals: Set<object>;
  /** Call it before handing Lua a table that the engine holds, so that edits to it can be undone. */
  preserve(value: Value): void;
}

export class Ownership {
  /** The definition file whose top level is running. */
  defining: Scope | undefined = undefined;
  trial: Trial | undefined = undefined;
  /** While definitions load: runs the file that registers this component, if its turn has not come. */
  provide: ((component: string) => void) | undefined = undefined;
  provideRelation: ((relation: string) => void) | undefined = undefined;
  /** While a debugger looks: told when stored data becomes a Lua table, and how to take that back. */
  onAdopted: ((table: Value, undo: () => void) => void) | undefined = undefined;
  /** While every fault is looked for: gets those after which a registration can go on. */
  onFault: ((fault: EcsError) => void) | undefined = undefined;

  constructor(private readonly vm: Vm) {}

  /**
   * The owner of something made now. A file owns what its top level makes, and what its timers and
   * tasks go on to make; but what those attach to an entity is the entity's, and outlasts a reload.
   */
  ownerOfNew(onEntity: boolean): Scope | undefined {
    const scope = this.defining ?? (this.vm.scope as Scope | undefined);
    return onEntity && !scope?.loading ? undefined : scope;
  }

  /** Does at once what cannot be taken back; during a reload, only once that has succeeded. */
  forGood(effect: () => void): undefined {
    if (this.trial) this.trial.postponed.push(effect);
    else effect();
  }

  /** With `onFault`, a fault of `step` goes there, and gives `undefined`. */
  tolerate<Result>(step: () => Result): Result | undefined {
    try {
      return step();
    } catch (error) {
      if (!this.onFault || !(error instanceof EcsError) || error instanceof Halt) throw error;
      this.onFault(error);
      return undefined;
    }
  }
}
