/**
 * Makes JavaScript for hot paths. An optimiser learns about each piece of source once, so a loop or an accessor that
 * every query or component shares stays slow, while a copy for each gets its callback and columns inlined. Each user
 * also has a plain form, and no name or value from outside is ever part of the source.
 */
export class CodeGenerator {
  /** False once a content policy has refused. */
  allowed = true;
  private made = 0;

  /** What `body` returns with `scope` as its constants, or `undefined` where a content policy forbids it. */
  run<Result>(body: string, scope: Record<string, unknown>): Result | undefined {
    if (!this.allowed) return undefined;
    // The number keeps equal sources from being cached as one.
    const source = `"use strict"; // ${++this.made}\nconst { ${Object.keys(scope).join(", ")} } = scope;\n${body}`;
    try {
      return new Function("scope", source)(scope);
    } catch (error) {
      if (!(error instanceof EvalError)) throw error;
      this.allowed = false;
      return undefined;
    }
  }
}

/** The values that one piece of generated source uses. */
export class Constants {
  readonly scope: Record<string, unknown> = {};
  private readonly names = new Map<unknown, string>();

  /** What the source calls `value`. */
  readonly name = (value: unknown): string => {
    // A map takes -0 for 0.
    const known = value === 0 ? undefined : this.names.get(value);
    if (known) return known;
    const name = `constant${Object.keys(this.scope).length}`;
    this.names.set(value, name);
    this.scope[name] = value;
    return name;
  };
}
