// A component's earlier names, and its fields'. Saved and live values follow them.
import { EcsError, suggest } from "../errors.js";

export interface RenameSpec {
  readonly formerly?: string | readonly string[];
  readonly renamed?: Readonly<Record<string, string>>;
}

/** @internal */
export class Renames {
  readonly formerly: readonly string[];
  /** For each name that a field had, the one that it has now. */
  private readonly fields = new Map<string, string>();

  constructor(component: string, fields: readonly string[], { formerly = [], renamed = {} }: RenameSpec) {
    const names: unknown = typeof formerly === "string" ? [formerly] : formerly;
    if (!Array.isArray(names) || !names.every((name) => typeof name === "string")) {
      throw new EcsError(`'formerly' of ${component} must be its earlier name, or a list of names`);
    }
    if (names.includes(component)) {
      throw new EcsError(`'formerly' of ${component} must be an earlier name, not the one that it has`);
    }
    this.formerly = [...names];
    const steps = new Map(Object.entries(renamed));
    for (const [old, next] of steps) {
      const subject = `'renamed' of ${component}`;
      if (typeof next !== "string") throw new EcsError(`${subject} must give the new name of '${old}' as a string`);
      if (fields.includes(old)) {
        const mend = fields.includes(next) ? "remove one of the two" : "the old name is the key, and the new the value";
        throw new EcsError(`${subject} says that '${old}' is now '${next}', but '${old}' is still a field; ${mend}`);
      }
      let now = next;
      for (let left = steps.size; left > 0 && steps.has(now); left--) now = steps.get(now) as string;
      if (!fields.includes(now)) {
        throw new EcsError(`${subject} says that '${old}' is now '${now}', which is no field${suggest(now, fields)}`);
      }
      this.fields.set(old, now);
    }
  }

  get any(): boolean {
    return this.fields.size > 0 || this.formerly.length > 0;
  }

  fieldNow(name: string): string {
    return this.fields.get(name) ?? name;
  }
}

interface Schema<Field> {
  readonly renames: Renames;
  readonly fields: readonly Field[];
}

/** @internal The fields of `before` that are called `name` in `after`. A rename that is taken back counts too. */
export function formerFields<Field extends { name: string }>(
  before: Schema<Field>,
  after: Schema<Field>,
  name: string,
): Field[] {
  const found = before.fields.filter((old) => after.renames.fieldNow(old.name) === name);
  const undone = before.renames.fieldNow(name);
  if (found.length > 0 || after.fields.some((field) => field.name === undone)) return found;
  return before.fields.filter((old) => old.name === undone);
}
