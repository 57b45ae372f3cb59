import type { Store } from "../core/storage/store.js";
import { Vec3 } from "../core/values/vec3.js";
import type { Point } from "./backend.js";
import type { Part } from "./part.js";

/** Who touches whom. Each touch gives each side one sig_collision and then one sig_separation. */
export class Touches {
  private queue: { to: Part; signal: string; args: unknown[] }[] = [];

  constructor(private readonly collisions: Store) {}

  get pending(): boolean {
    return this.queue.length > 0;
  }

  /** Whether anyone has asked for a signal of that collision component. */
  heard(slot: number): boolean {
    return this.collisions.recordAt(slot)?.signals !== undefined;
  }

  begin(first: Part, second: Part, { x, y, z }: Point, impulse: number): void {
    if (first.touching.has(second)) return;
    first.touching.add(second);
    second.touching.add(first);
    if (!this.heard(first.slot) && !this.heard(second.slot)) return;
    const point = new Vec3(x, y, z);
    this.queue.push(
      { to: first, signal: "sig_collision", args: [second.id, point, impulse] },
      { to: second, signal: "sig_collision", args: [first.id, point, impulse] },
    );
  }

  end(first: Part, second: Part): void {
    if (!first.touching.delete(second)) return;
    second.touching.delete(first);
    if (this.heard(first.slot)) this.queue.push({ to: first, signal: "sig_separation", args: [second.id] });
    if (this.heard(second.slot)) this.queue.push({ to: second, signal: "sig_separation", args: [first.id] });
  }

  /** Emits what has happened, and then the separations that its handlers cause. */
  announce(): void {
    const { queue, collisions } = this;
    if (queue.length === 0) return;
    for (const { to, signal, args } of queue) {
      if (!to.gone && !collisions.world.halted) collisions.emit(to.slot, signal, args);
    }
    this.queue = [];
  }
}
