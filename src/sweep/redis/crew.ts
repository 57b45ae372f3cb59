import { counted } from "../../core/words.js";
import { productVersion } from "../version.js";
import { REMINDER_MS } from "./connection.js";
import { HEARTBEAT_MS, type Letter } from "./posting.js";

const GONE_AFTER_MS = 4 * HEARTBEAT_MS;
/** Time enough for a worker that is there to notice a sweep. */
const PATIENCE_MS = 3000;

/** The workers that a sweep has heard from lately. It tells the user of their coming and going. */
export class Crew {
  private readonly workers = new Map<string, { threads: number; heardAt: number }>();
  private readonly told = new Set<string>();
  private complainAt = performance.now() + PATIENCE_MS;

  /** `portable` is whether the game's maths is the same in every version of Node. */
  constructor(
    private readonly redisName: string,
    private readonly portable: boolean,
    private readonly note: (text: string) => void,
  ) {}

  get threads(): number {
    return [...this.workers.values()].reduce((sum, { threads }) => sum + threads, 0);
  }

  hear({ worker, threads, version, node }: Letter & { type: "here" }): void {
    if (version !== productVersion()) {
      this.tellOnce(
        `worker ${worker} is refused: it has version ${version} of ecs-run, and this sweep has ${productVersion()}`,
      );
      return;
    }
    this.workers.set(worker, { threads, heardAt: performance.now() });
    this.tellOnce(`worker ${worker} has joined with ${counted(threads, "thread")}`);
    if (this.portable || Number.parseInt(node, 10) === Number.parseInt(process.versions.node, 10)) return;
    this.tellOnce(
      `warning: worker ${worker} has Node ${node}, whose maths may give other rows; edition 2 gives the same`,
    );
  }

  forget(worker: string): void {
    this.workers.delete(worker);
  }

  /** After a time in which no worker could be heard. */
  reset(): void {
    this.workers.clear();
    this.complainAt = performance.now() + PATIENCE_MS;
  }

  callRoll(): void {
    const now = performance.now();
    for (const [worker, { heardAt }] of this.workers) {
      if (now - heardAt < GONE_AFTER_MS) continue;
      this.workers.delete(worker);
      this.note(`worker ${worker} has fallen silent; its runs go to the others`);
    }
    if (this.workers.size > 0) this.complainAt = now + PATIENCE_MS;
    if (now < this.complainAt) return;
    this.complainAt = now + REMINDER_MS;
    this.note(`no worker is taking runs; waiting for one. Start it with: ecs-run worker --redis ${this.redisName}`);
  }

  private tellOnce(text: string): void {
    if (!this.told.has(text)) this.note(text);
    this.told.add(text);
  }
}
