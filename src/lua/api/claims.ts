import { EcsError } from "../../core/errors.js";
import type { Scope } from "./ownership.js";

export interface Claim {
  /** The definition file; none for the script, which is above every folder. */
  readonly scope: Scope | undefined;
  readonly place: string;
}

/** Who registered each name of one sort, components or systems. */
export class Claims {
  readonly byName = new Map<string, Claim>();

  constructor(private readonly sort: string) {}

  /** How a new claim stands to the one that holds the name. Two files of one folder are an error. */
  compare(name: string, claim: Claim): "free" | "again" | "overrides" | "overridden" {
    const held = this.byName.get(name);
    if (!held) return "free";
    const [mine, theirs] = [claim.scope?.layer ?? Infinity, held.scope?.layer ?? Infinity];
    if (mine !== theirs) return mine > theirs ? "overrides" : "overridden";
    if (claim.scope?.file === held.scope?.file) return "again";
    throw new EcsError(`the ${this.sort} '${name}' is defined twice, at ${held.place} and ${claim.place}; rename one`);
  }
}
