// What lies between two pictures. Whatever is new, or has jumped, is shown where it is now.
import { INSTANCE, type Located, type Picture, type Triple } from "./picture.js";

/** In m/s. Nothing that moves by itself passes the usual `world.maxSpeed`; what does was put there. */
const FASTEST = 101;
/** In a crowd each is small, and the time is better spent on drawing. */
const MOST_BLENDED = 20_000;

const { words: WORDS, position: POSITION, rotation: ROTATION, entity: ENTITY } = INSTANCE;

export class Motion {
  /** By instance of `now`, where its words start in `before`; -1 if it is not to be blended. */
  private sources: Int32Array | undefined;
  private readonly reach: number;

  constructor(
    readonly before: Picture,
    readonly now: Picture,
  ) {
    this.reach = (now.time - before.time) * FASTEST;
  }

  /** `share` is 0 for the earlier picture and 1 for the later. */
  at(share: number): Picture {
    const { before, now } = this;
    if (share >= 1 || !(this.reach > 0)) return now;
    const { scene } = now;
    const moved = <Item extends Located>(earlier: readonly Item[], later: readonly Item[]): Item[] => {
      const places = new Map(earlier.map(({ entity, position }) => [entity, position]));
      return later.map((item) => ({ ...item, position: this.between(places.get(item.entity), item.position, share) }));
    };
    const [followed] = moved(
      before.scene.followed ? [before.scene.followed] : [],
      scene.followed ? [scene.followed] : [],
    );
    const [from, to] = [before.scene.camera.placed, scene.camera.placed];
    const placed = to && {
      position: this.between(from?.position, to.position, share),
      target: this.between(from?.target, to.target, share),
    };
    return {
      scene: {
        ...scene,
        followed,
        camera: { ...scene.camera, placed },
        labels: moved(before.scene.labels, scene.labels),
        lights: moved(before.scene.lights, scene.lights),
      },
      instances: now.instances.length > MOST_BLENDED * WORDS ? now.instances : this.instancesAt(share),
      time: before.time + (now.time - before.time) * share,
    };
  }

  private between(from: Triple | undefined, to: Triple, share: number): Triple {
    if (!from || Math.hypot(to[0] - from[0], to[1] - from[1], to[2] - from[2]) > this.reach) return to;
    return to.map((part, axis) => from[axis] + (part - from[axis]) * share) as Triple;
  }

  private instancesAt(share: number): Int32Array {
    this.sources ??= this.findSources();
    const blended = this.now.instances.slice();
    const [floats, shorts] = viewsOf(blended);
    const [oldFloats, oldShorts] = viewsOf(this.before.instances);
    for (let index = 0; index < this.sources.length; index++) {
      const [at, from] = [index * WORDS, this.sources[index]];
      if (from < 0) continue;
      // The position and the scale.
      for (let word = 0; word < ROTATION; word++)
        floats[at + word] += (oldFloats[from + word] - floats[at + word]) * (1 - share);
      const [q, oldQ] = [(at + ROTATION) * 2, (from + ROTATION) * 2];
      let alike = 0;
      for (let part = 0; part < 4; part++) alike += shorts[q + part] * oldShorts[oldQ + part];
      // A quaternion and its negative are one rotation; the nearer of the two turns the short way.
      const oldShare = alike < 0 ? share - 1 : 1 - share;
      for (let part = 0; part < 4; part++)
        shorts[q + part] = shorts[q + part] * share + oldShorts[oldQ + part] * oldShare;
    }
    return blended;
  }

  private findSources(): Int32Array {
    const [before, now] = [this.before.instances, this.now.instances];
    const [[oldFloats], [floats]] = [viewsOf(before), viewsOf(now)];
    const starts = new Map<number, number>();
    for (let at = 0; at < before.length; at += WORDS) starts.set(before[at + ENTITY], at);
    return Int32Array.from({ length: now.length / WORDS }, (_, index) => {
      const at = index * WORDS;
      const from = starts.get(now[at + ENTITY]) ?? -1;
      const step = (axis: number): number => floats[at + POSITION + axis] - oldFloats[from + POSITION + axis];
      return from >= 0 && Math.hypot(step(0), step(1), step(2)) <= this.reach ? from : -1;
    });
  }
}

function viewsOf({ buffer, byteOffset, length }: Int32Array): [Float32Array, Int16Array] {
  return [new Float32Array(buffer, byteOffset, length), new Int16Array(buffer, byteOffset, length * 2)];
}
