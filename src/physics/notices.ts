import { EcsError, messageOf } from "../core/errors.js";
import type { World } from "../core/world.js";

/** What physics has to tell, kept until a script may run. */
export class Notices {
  /** By what they are about, so that each is told once. */
  readonly faults = new Map<string, unknown>();
  private readonly warned = new Set<string>();
  private readonly warnings: string[] = [];

  constructor(
    private readonly world: Pick<World, "locate" | "roster" | "report">,
    private readonly onWarning: (message: string) => void,
  ) {}

  /** Keeps the first thing that the backend threw since the last report. */
  noteFailure(error: unknown): void {
    const message = `physics failed, and starts again from the components: ${messageOf(error)}`;
    if (!this.faults.has("backend")) this.faults.set("backend", new EcsError(message, { cause: error }));
  }

  /** Once for each line. */
  warn(text: string, slot: number, place = this.world.locate()): void {
    if (this.warned.has(`${place} ${text}`)) return;
    this.warned.add(`${place} ${text}`);
    this.warnings.push(`${place ? `${place}: ` : ""}${this.world.roster.describe(slot)}: ${text}`);
  }

  /** Tells of the faults and warnings so far. A script may run. */
  report(): void {
    if (this.faults.size === 0 && this.warnings.length === 0) return;
    const faults = [...this.faults.values()];
    this.faults.clear();
    for (const warning of this.warnings.splice(0)) this.onWarning(warning);
    for (const fault of faults) this.world.report(fault);
  }
}
