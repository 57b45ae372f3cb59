// Rapier filters by sixteen bits. The first fifteen layers get one each; the others share the last, and
// are told apart by a callback, which is slower.
import type { ColliderSettings } from "../backend.js";

const SHARED = 1 << 15;

export class Layers {
  private readonly bits = new Map<string | number, number>();

  groupsOf({ layer, collidesWith }: ColliderSettings): number {
    const filter = collidesWith?.reduce((mask: number, other) => mask | this.bitOf(other), 0) ?? 0xffff;
    return ((this.bitOf(layer) << 16) | filter) >>> 0;
  }

  needsCallback({ collidesWith }: ColliderSettings): boolean {
    return collidesWith?.some((layer) => this.bitOf(layer) === SHARED) ?? false;
  }

  private bitOf(layer: string | number): number {
    if (!this.bits.has(layer) && 1 << this.bits.size < SHARED) this.bits.set(layer, 1 << this.bits.size);
    return this.bits.get(layer) ?? SHARED;
  }
}

export function layersAgree(a: ColliderSettings, b: ColliderSettings): boolean {
  return (a.collidesWith?.includes(b.layer) ?? true) && (b.collidesWith?.includes(a.layer) ?? true);
}
