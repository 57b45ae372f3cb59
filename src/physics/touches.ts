import type { Store } from "../core/storage/store.js";
import { Vec3 } from "../core/values/vec3.js";
import type { Point } from "./backend.js";
import type { Part } from "./part.js";

/** Who touches whom. Each touch gives each side one sig_collision and then one sig_separation. */
export class Touches {
  private queue: { to: Part; signal: string; args: unknown[] }[] = [];
  /** How much of the queue `announce` has been through. */
  private told = 0;

  constructor(private readonly collisions: Store) {}

  get pending(): boolean {
    return this.queue.length > 0;
  }

  /**
   * Returns whether the details of the coming touch are wanted. One that no script hears counts from now, even
   * if an inspector is waiting for its details: being watched must not change a run.
   */
  approach(first: Part, second: Part): boolean {
    if (this.heard(first) || this.heard(second)) return true;
    first.touching.add(second);
    second.touching.add(first);
    return this.tapped(first) || this.tapped(second);
  }

  begin(first: Part, second: Part, { x, y, z }: Point, impulse: number): void {
    const counted = first.touching.has(second);
    if (counted && !this.tapped(first) && !this.tapped(second)) return;
    first.touching.add(second);
    second.touching.add(first);
    const point = new Vec3(x, y, z);
    this.post(first, "sig_collision", [second.id, point, impulse], !counted);
    this.post(second, "sig_collision", [first.id, point, impulse], !counted);
  }

  end(first: Part, second: Part): void {
    if (!first.touching.delete(second)) return;
    second.touching.delete(first);
    this.post(first, "sig_separation", [second.id], this.heard(first));
    this.post(second, "sig_separation", [first.id], this.heard(second));
  }

  /** For a load: they touch, and both know. */
  resume(first: Part, second: Part): void {
    first.touching.add(second);
    second.touching.add(first);
  }

  /** For a save: who has yet to hear that the one with this id has left. */
  owedSeparations(): [Part, unknown][] {
    const owed = this.queue.slice(this.told).filter(({ to, signal }) => signal === "sig_separation" && !to.gone);
    return owed.map(({ to, args }) => [to, args[0]]);
  }

  oweSeparation(to: Part, id: string | number): void {
    this.post(to, "sig_separation", [id], true);
  }

  /** Emits what has happened, and then the separations that its handlers cause. */
  announce(): void {
    const { queue, collisions } = this;
    if (queue.length === 0) return;
    for (const { to, signal, args } of queue) {
      this.told++;
      if (!to.gone && !collisions.world.halted) collisions.emit(to.slot, signal, args);
    }
    this.queue = [];
    this.told = 0;
  }

  private post(to: Part, signal: string, args: unknown[], toScripts: boolean): void {
    if (toScripts) this.queue.push({ to, signal, args });
    else this.collisions.recordAt(to.slot)?.tap?.(signal, args);
  }

  /** Whether anyone has asked for a signal of its collision component. */
  heard({ slot }: Part): boolean {
    return this.collisions.mayBeHeard(slot);
  }

  private tapped({ slot }: Part): boolean {
    return this.collisions.recordAt(slot)?.tap !== undefined;
  }
}
