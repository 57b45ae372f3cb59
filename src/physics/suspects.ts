import { Writes } from "../spatial/writes.js";
import type { Part } from "./part.js";
import type { Parts } from "./parts.js";

/** With fewer static parts than this, looking at every part is cheaper than having each write logged. */
const MANY_STATIC = 200;

/** Narrows down which parts a script may have changed, so that a level of many tiles is not looked at in every tick. */
export class Suspects {
  private logs: Writes[] | undefined = undefined;
  private countedAt = 0;

  constructor(private readonly parts: Parts) {}

  /** In the order of `parts.all`, so that a run does not depend on whether writes were logged. */
  list(everything: boolean): readonly Part[] {
    const { parts, logs } = this;
    if (!logs) this.considerLogging();
    if (!logs || everything) return parts.all;
    const [transforms, ...others] = logs;
    const slots = new Set<number>();
    const note = (slot: number): void => void slots.add(slot);
    if (!transforms.replay(note)) return parts.all;
    for (const slot of slots) for (const child of parts.world.roster.recordAt(slot)?.children ?? []) note(child.slot);
    if (!others.every((log) => log.replay(note))) return parts.all;
    return [...slots].flatMap((slot) => parts.at(slot) ?? []).sort((a, b) => a.index - b.index);
  }

  /** The parts know of every write so far. */
  acknowledge(): void {
    if (this.logs) for (const log of this.logs) log.skip();
  }

  private considerLogging(): void {
    const { all, transforms, velocities, collisions } = this.parts;
    if (all.length < this.countedAt + MANY_STATIC) return;
    this.countedAt = all.length;
    const still = all.filter(({ owner }) => owner.body?.type === "static").length;
    if (still < MANY_STATIC || still * 2 < all.length) return;
    this.logs = [transforms, velocities, collisions].map((store) => new Writes(store));
  }
}
