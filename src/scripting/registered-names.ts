import { EcsError } from "../core/errors.js";
import type { Scope } from "./ownership.js";

export interface Claimant {
  /** The definition file; none for the script, which is above every folder. */
  readonly scope: Scope | undefined;
  readonly place: string;
}

export interface Claim<Thing> extends Claimant {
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

const layerOf = ({ scope }: Claimant): number => scope?.layer ?? Number.MAX_VALUE;

/** Who registered each name of one sort, components or systems. A name has one claim a layer, and the highest counts. */
export class Claims<Thing> {
  /** Lowest layer first. A list is replaced, never changed. */
  private byName = new Map<string, readonly Claim<Thing>[]>();

  constructor(private readonly sort: string) {}

  of(name: string): readonly Claim<Thing>[] {
    return this.byName.get(name) ?? [];
  }

  set(name: string, claims: readonly Claim<Thing>[]): void {
    if (claims.length > 0) this.byName.set(name, claims);
    else this.byName.delete(name);
  }

  top(name: string): Thing | undefined {
    return this.of(name).at(-1)?.thing;
  }

  /** Returns the earlier claim of the same file, which it replaces. Two files of one folder are an error. */
  add(name: string, claim: Claim<Thing>): Claim<Thing> | undefined {
    const rival = this.of(name).find((other) => layerOf(other) === layerOf(claim));
    if (rival && rival.scope?.file !== claim.scope?.file) {
      throw new EcsError(
        `the ${this.sort} '${name}' is defined twice, at ${rival.place} and ${claim.place}; rename one`,
      );
    }
    this.set(
      name,
      [...this.of(name).filter((other) => other !== rival), claim].sort((a, b) => layerOf(a) - layerOf(b)),
    );
    return rival;
  }

  /** Returns the names that lost a claim, each with what counted until now. */
  forget(files: ReadonlySet<string>): Map<string, Thing | undefined> {
    const names = new Map<string, Thing | undefined>();
    for (const [name, claims] of this.byName) {
      const rest = claims.filter(({ scope }) => !scope || !files.has(scope.file));
      if (rest.length === claims.length) continue;
      names.set(name, this.top(name));
      this.set(name, rest);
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
