// Refuses a `--param` or a `--set` that cannot work, as early as that can be known.
import { type Amendment, amendedValue } from "../../blueprints/spawning/amendments.js";
import { BlueprintError } from "../../blueprints/types.js";
import { EcsError, nearestName, orElse, suggest } from "../../core/errors.js";
import type { Runtime } from "../runtime.js";
import type { Scalar } from "../types.js";
import { Foresight, type Mentions } from "./foresight.js";
import { paramValue } from "./tuning.js";

/** Further values that other runs will get, by name and by path. */
export interface OtherValues {
  readonly params: Readonly<Record<string, readonly string[]>>;
  readonly set: Readonly<Record<string, readonly string[]>>;
}

/** A name that the run has not used so far. */
export interface Unused {
  readonly complaint: string;
  /** "no" is a misspelt name. "maybe" is for a script that works out such names. */
  readonly comesLater: "yes" | "maybe" | "no";
}

/** For a world whose script has started. */
export class Vetting {
  private foreseen: Foresight | undefined;

  constructor(
    private readonly runtime: Runtime,
    private readonly others?: OtherValues,
  ) {}

  /** Reads the script's files, and the modules that they will require. */
  lookAhead(): Foresight {
    this.foreseen ??= new Foresight(this.runtime);
    return this.foreseen;
  }

  /** Throws for a wrong name or value. */
  check(): void {
    const { main, definitions, vm } = this.runtime;
    // What a file that did not load would have named is not known.
    if (!main || definitions.failed.size > 0 || vm.outOfMemory) return;
    const misspelt = this.checkValues().find(({ comesLater }) => comesLater === "no");
    if (misspelt) throw new EcsError(misspelt.complaint);
  }

  /** Throws for a wrong value only. Returns the names whose values cannot be checked yet. */
  checkValues(): Unused[] {
    return [...this.checkParams(), ...this.checkAmendments()];
  }

  /** The parameters and paths that take text, as far as is known. */
  textual(): string[] {
    const { world, blueprints, tuning } = this.runtime;
    const takesText = (amendment: Amendment): boolean =>
      typeof amendedValue(world, blueprints.registry.resolver.named(amendment.blueprint), amendment) === "string";
    return [
      ...[...tuning.params.keys()].filter((name) => typeof this.defaultOf(name) === "string"),
      ...tuning.amendments.filter((one) => orElse(() => takesText(one), false)).map(({ path }) => path),
    ];
  }

  private defaultOf(name: string): Scalar | undefined {
    return this.runtime.tuning.defaults.get(name) ?? this.lookAhead().params.written.get(name);
  }

  private *checkParams(): Generator<Unused> {
    const { params, defaults } = this.runtime.tuning;
    for (const [name, text] of params) {
      const fallback = this.defaultOf(name);
      if (fallback === undefined) {
        const complaint = `--param ${name}: the script reads no param '${name}'`;
        yield unused(complaint, name, defaults.keys(), this.lookAhead().params);
      } else for (const one of this.others?.params[name] ?? [text]) paramValue(name, one, fallback);
    }
  }

  private *checkAmendments(): Generator<Unused> {
    const { world, blueprints, tuning } = this.runtime;
    for (const amendment of tuning.amendments) {
      const { path, blueprint } = amendment;
      if (!blueprints.has(blueprint)) {
        if (blueprints.has(blueprint.split(".")[0])) {
          throw new EcsError(`--set ${path}: a path ends at the field; give its whole value, as in {1,2,3}`);
        }
        const complaint = `--set ${path}: there is no blueprint '${blueprint}'`;
        yield unused(complaint, blueprint, blueprints.names(), this.lookAhead().blueprints);
        continue;
      }
      try {
        const recipe = blueprints.registry.resolver.named(blueprint);
        for (const text of this.others?.set[path] ?? []) amendedValue(world, recipe, { ...amendment, text });
      } catch (error) {
        // What the blueprint builds on may yet be registered.
        if (!(error instanceof BlueprintError)) throw error;
        yield { complaint: `--set ${path}: ${error.message}`, comesLater: "yes" };
      }
    }
  }
}

function unused(complaint: string, name: string, used: Iterable<string>, { written, computed }: Mentions): Unused {
  if (written.has(name)) return { complaint, comesLater: "yes" };
  const known = new Set([...used, ...written.keys()]);
  const near = nearestName(name, known);
  // Names that are worked out often differ in a number alone.
  const slip = near !== undefined && near.replace(/\d+/g, "") !== name.replace(/\d+/g, "");
  return { complaint: complaint + suggest(name, known), comesLater: computed && !slip ? "maybe" : "no" };
}
