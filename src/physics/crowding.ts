// Bodies in one place each touch all the others, so the cost of a step grows with the square of their number.
// A thousand take Rapier most of a minute, and a runaway loop of spawns would never finish one tick.
import { ALL_LAYERS, COLLISION } from "../components/collision.js";
import type { Pose } from "../components/pose.js";
import { exponentOf, twoTo } from "../core/maths/exact.js";
import type { Store } from "../core/storage/store.js";
import { boundedSize } from "./bounds.js";

/** About 300 bodies in one place, or 50 in each of 50. */
const MOST_PAIRS = 50_000;
/** This many in one place are everyday work. */
const FREE = 8;
/** What a pair costs when its contacts are not worked out in every step. */
const PASSIVE_SHARE = 0.05;

/** Counts the overlaps among the bodies that enter physics together. */
export class Crowding {
  private readonly places = new Map<string, number>();
  private pairs = 0;

  constructor(private readonly collisions: Store) {}

  /** Whether the body of `slot` may enter at `pose`. It counts as there if so. */
  admits(slot: number, { x, y, z, scaleX, scaleY, scaleZ }: Pose): boolean {
    const size = boundedSize(Math.min(Math.abs(scaleX), Math.abs(scaleY), Math.abs(scaleZ)));
    const cell = twoTo(exponentOf(size));
    const place = `${cell} ${Math.floor(x / cell)} ${Math.floor(y / cell)} ${Math.floor(z / cell)}`;
    const others = this.places.get(place) ?? 0;
    const pairs = others < FREE ? 0 : others * (this.meetsAll(slot) ? 1 : PASSIVE_SHARE);
    if (this.pairs + pairs > MOST_PAIRS) return false;
    this.pairs += pairs;
    this.places.set(place, others + 1);
    return true;
  }

  private meetsAll(slot: number): boolean {
    const { columns } = this.collisions;
    return (
      columns[COLLISION.body].references[slot] !== "static" &&
      columns[COLLISION.sensor].flags[slot] === 0 &&
      columns[COLLISION.collidesWith].references[slot] === ALL_LAYERS
    );
  }
}
