import { type Box3, type Color, Group, type Raycaster, type Vector3 } from "three";
import { type Batch, INSTANCE, type Scene } from "../picture.js";
import type { Assets } from "./assets.js";
import { colorOf } from "./colors.js";
import { Instances } from "./instances.js";
import { lookOf } from "./looks.js";
import { Puppets } from "./puppets.js";
import { sidesFor } from "./shapes.js";

const MOST_KEPT_COLORS = 200_000;
/** A batch that empties is kept for this many updates, since bullets and sparks soon come again. */
const IDLE_UPDATES = 300;

/** Everything that is drawn for the world's entities. */
export class Batches extends Group {
  /** How many batches still wait for their mesh or texture. */
  loading = 0;
  private readonly batches = new Map<string, Instances>();
  private readonly colors = new Map<string, Color>();

  constructor(
    private readonly assets: Assets,
    private readonly onLoad: () => void,
  ) {
    super();
  }

  fill({ batches, palette, clips }: Scene, words: Int32Array, time: number): void {
    if (this.colors.size > MOST_KEPT_COLORS) this.colors.clear();
    const colors = palette.map(
      (text) => this.colors.get(text) ?? (this.colors.set(text, colorOf(text)).get(text) as Color),
    );
    for (const instances of this.batches.values()) instances.idleUpdates++;
    let start = 0;
    for (const batch of batches) {
      const sides = sidesFor(batch.count, batch.body !== "");
      const key = JSON.stringify({ ...batch, count: sides });
      const instances = this.batches.get(key) ?? this.create(key, batch, sides);
      instances.idleUpdates = 0;
      instances.fill(words.subarray(start, start + batch.count * INSTANCE.words), colors);
      if (instances instanceof Puppets) instances.play(clips, time);
      start += batch.count * INSTANCE.words;
    }
    for (const [key, instances] of this.batches) {
      if (instances.idleUpdates === 1) instances.fill(new Int32Array(0), colors);
      if (instances.idleUpdates > IDLE_UPDATES && this.batches.delete(key)) instances.free();
    }
  }

  /** The next `fill` fetches every file again. */
  reset(): void {
    for (const instances of this.batches.values()) instances.free();
    this.batches.clear();
    this.assets.forget();
  }

  /**
   * What is drawn wins over an outline, since a large sensor would otherwise take every click. A game's pointer passes
   * through what is faded, or a preview that follows it would hide what it points at.
   */
  pick(raycaster: Raycaster, withFaded = false): { entity: number; point: Vector3 } | undefined {
    const hits = raycaster.intersectObjects([...this.batches.values()].filter(({ faded }) => withFaded || !faded));
    const hit = hits.find(({ object }) => !(object.parent as Instances).outline) ?? hits[0];
    return hit && { entity: (hit.object.parent as Instances).entityAt(hit.instanceId ?? 0), point: hit.point };
  }

  boxes(): Box3[] {
    return [...this.batches.values()].flatMap((instances) => instances.boxes());
  }

  /** The box round an entity's mesh, in its own space. */
  extentOf(entity: number): Box3 | undefined {
    for (const instances of this.batches.values()) {
      for (let index = 0; index < instances.size; index++)
        if (instances.entityAt(index) === entity) return instances.extent;
    }
    return undefined;
  }

  private create(key: string, batch: Batch, sides: number): Instances {
    const instances = batch.animated ? new Puppets(batch, this.assets) : new Instances(batch);
    const look = lookOf(batch, sides, this.assets);
    this.batches.set(key, instances);
    this.add(instances);
    this.loading++;
    Promise.all([look, instances instanceof Puppets && instances.ready]).then(([loaded]) => {
      this.loading--;
      instances.dress(loaded);
      this.onLoad();
    });
    return instances;
  }
}
