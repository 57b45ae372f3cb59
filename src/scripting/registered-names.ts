import { EcsError } from "../core/errors.js";
import { Layered } from "../core/layered.js";
import type { Scope } from "./ownership.js";

export interface Registrant {
  /** The definition file; none for the script, which is above every folder. */
  readonly scope: Scope | undefined;
  readonly place: string;
}

export interface Registered<Thing> extends Registrant {
  readonly thing: Thing;
}

/** Registrations that take effect together or not at all. */
export interface Registrations {
  /** Removes what these files registered. What they overrode counts again. */
  forget(files: ReadonlySet<string>): void;
  rollback(): void;
  /** Returns what changed, in words. */
  commit(): string[];
}

/** The components or the systems that Lua has registered. */
export class RegisteredNames<Thing> extends Layered<Registered<Thing>> {
  constructor(private readonly sort: string) {
    super(({ scope }) => scope);
  }

  top(name: string): Thing | undefined {
    return this.find(name)?.thing;
  }

  /** Returns what the same file registered earlier, which it replaces. Two files of one folder are an error. */
  add(name: string, registered: Registered<Thing>): Registered<Thing> | undefined {
    const rival = this.rivalOf(name, registered);
    if (!rival) return this.insert(name, registered);
    throw new EcsError(
      `the ${this.sort} '${name}' is defined twice, at ${rival.place} and ${registered.place}; rename one`,
    );
  }

  /** Returns the names that these files had registered, each with what counted until now. */
  forget(files: ReadonlySet<string>): Map<string, Thing | undefined> {
    const names = new Map<string, Thing | undefined>();
    for (const file of files) {
      for (const [name, before] of this.forgetFile(file)) if (!names.has(name)) names.set(name, before?.thing);
    }
    return names;
  }

  /** Returns the way back to now. */
  checkpoint(): () => void {
    const saved = new Map(this.byName);
    return () => {
      this.byName = saved;
    };
  }
}
