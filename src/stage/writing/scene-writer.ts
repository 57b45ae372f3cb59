import { COLLISION } from "../../components/collision.js";
import { Collision, Pose, Render, shapeNamed, Transform } from "../../components/index.js";
import type { Entity } from "../../core/entities/entity-table.js";
import type { Column } from "../../core/storage/column.js";
import { ACTIVE } from "../../core/storage/masks.js";
import { grown } from "../../core/storage/slot-set.js";
import type { Vec3 } from "../../core/values/vec3.js";
import { clipped } from "../../core/words.js";
import type { World } from "../../core/world.js";
import type { Runtime } from "../../engine/runtime.js";
import { Animation } from "../../play/index.js";
import {
  type Batch,
  CLEARNESS,
  INSTANCE,
  type Placement,
  QUATERNION_UNIT,
  type Scene,
  type Triple,
} from "../picture.js";
import { sideScene } from "./side-scene.js";

/** No browser draws more at a useful rate, and an update of this many is 20 MB. */
const MOST_INSTANCES = 500_000;
const MOST_CONTACTS = 2000;
const LONGEST_PATH = 1000;
/** How many kinds of capsule there are between the roundest and a stick, for each halving of the width. */
const CAPSULE_STEPS = 8;

/** The instances of one batch. It keeps its memory from one update to the next. */
class Bin {
  words = new Int32Array(16 * INSTANCE.words);
  private floats = new Float32Array(this.words.buffer);

  constructor(readonly batch: Batch) {}

  add(pose: Pose, color: number, entity: Entity): void {
    const at = this.batch.count++ * INSTANCE.words;
    if (at === this.words.length) {
      this.words = grown(this.words, at * 2);
      this.floats = new Float32Array(this.words.buffer);
    }
    const { words, floats } = this;
    floats[at + INSTANCE.position] = pose.x;
    floats[at + INSTANCE.position + 1] = pose.y;
    floats[at + INSTANCE.position + 2] = pose.z;
    floats[at + INSTANCE.scale] = pose.scaleX;
    floats[at + INSTANCE.scale + 1] = pose.scaleY;
    floats[at + INSTANCE.scale + 2] = pose.scaleZ;
    words[at + INSTANCE.rotation] = halves(pose.qx, pose.qy);
    words[at + INSTANCE.rotation + 1] = halves(pose.qz, pose.qw);
    words[at + INSTANCE.color] = color;
    words[at + INSTANCE.entity] = entity;
  }
}

/** Turns what is visible of a world into batches of instances. */
export class SceneWriter {
  private readonly pose = new Pose();
  /** By mesh as it was written, and then by what else sets a batch apart. */
  private readonly bins = new Map<string, { mesh: string; kinds: Map<string, Bin> }>();
  private total = 0;

  /** Whether the last scene had to leave instances out. */
  get overflowed(): boolean {
    return this.total > MOST_INSTANCES;
  }

  write({ world, display, input, physics }: Runtime, colliders: boolean): { scene: Scene; instances: Int32Array } {
    const slots = world.table.used.list();
    this.total = 0;
    const palette = this.addRenders(world, slots);
    if (colliders) this.addColliders(world, slots);
    const contacts = colliders ? physics.contacts().slice(0, MOST_CONTACTS) : [];
    const { batches, instances } = this.emptyBins();
    const scene: Scene = {
      batches,
      palette,
      contacts: contacts.map(({ x, y, z }) => [x, y, z]),
      ...(colliders && {
        joints: physics
          .joints()
          .slice(0, MOST_CONTACTS)
          .map((line) => line.map(({ x, y, z }): Triple => [x, y, z])),
      }),
      followed: placementOf(world, display.camera.state.followed),
      ...sideScene(world, display),
      pointerRead: input.pointerRead,
    };
    return { scene, instances };
  }

  private addRenders(world: World, slots: Int32Array): string[] {
    const [renders, transforms] = [world.stores.get(Render), world.stores.get(Transform)];
    const [meshes, textures, colors, visible, opacities] = ["mesh", "texture", "color", "visible", "opacity"].map(
      (name) => renders.columns.find(({ field }) => field.name === name) as Column,
    );
    const animations = world.stores.holding(Animation);
    const palette = new Map<string, number>();
    for (const slot of slots) {
      if (!renders.has(slot) || !visible.flags[slot] || !world.masks.is(slot, ACTIVE)) continue;
      const clearness = Math.ceil((1 - opacities.floats[slot]) * CLEARNESS.steps);
      if (clearness === CLEARNESS.steps) continue;
      if (++this.total > MOST_INSTANCES) break;
      const color = colors.references[slot] as string | Vec3;
      if (typeof color === "string" && !palette.has(color)) palette.set(color, palette.size);
      this.pose.resolve(transforms, slot);
      const mesh = meshes.references[slot] as string;
      const animated = animations?.has(slot) === true;
      const bin = this.binFor(mesh, textures.references[slot] as string, "", clearness > 0, animated);
      const clear = clearness << CLEARNESS.shift;
      const word = typeof color === "string" ? ~((palette.get(color) as number) | clear) : rgb(color) | clear;
      bin.add(this.pose, word, world.table.ids[slot]);
    }
    return [...palette.keys()];
  }

  private addColliders(world: World, slots: Int32Array): void {
    const [collisions, transforms] = [world.stores.get(Collision), world.stores.get(Transform)];
    const { columns } = collisions;
    for (const slot of slots) {
      if (!collisions.has(slot) || !world.masks.is(slot, ACTIVE)) continue;
      if (++this.total > MOST_INSTANCES) break;
      const body = columns[COLLISION.sensor].flags[slot] ? "sensor" : columns[COLLISION.body].references[slot];
      this.pose.resolve(transforms, slot);
      const bin = this.binFor(columns[COLLISION.mesh].references[slot] as string, "", body as Batch["body"]);
      bin.add(this.pose, 0, world.table.ids[slot]);
    }
  }

  private binFor(written: string, texture: string, body: Batch["body"], faded = false, animated = false): Bin {
    let family = this.bins.get(written);
    if (!family) {
      family = { mesh: shapeNamed(written) ?? clipped(written, LONGEST_PATH), kinds: new Map() };
      this.bins.set(written, family);
    }
    const { mesh, kinds } = family;
    const roundness = mesh === "capsule" ? roundnessOf(this.pose) : 1;
    const mirrored = this.pose.scaleX * this.pose.scaleY * this.pose.scaleZ < 0;
    const plain = texture === "" && body === "" && roundness === 1 && !faded && !animated && !mirrored;
    const key = plain ? "" : `${roundness} ${body} ${faded} ${animated} ${mirrored} ${texture}`;
    let bin = kinds.get(key);
    if (!bin) {
      bin = new Bin({ mesh, texture: clipped(texture, LONGEST_PATH), roundness, body, faded, animated, count: 0 });
      if (mirrored) bin.batch.mirrored = true;
      kinds.set(key, bin);
    }
    return bin;
  }

  private emptyBins(): { batches: Batch[]; instances: Int32Array } {
    const batches: Batch[] = [];
    const instances = new Int32Array(Math.min(this.total, MOST_INSTANCES) * INSTANCE.words);
    let at = 0;
    for (const [written, { kinds }] of this.bins) {
      for (const [key, { batch, words }] of kinds) {
        if (batch.count === 0) kinds.delete(key);
        else batches.push({ ...batch });
        instances.set(words.subarray(0, batch.count * INSTANCE.words), at);
        at += batch.count * INSTANCE.words;
        batch.count = 0;
      }
      if (kinds.size === 0) this.bins.delete(written);
    }
    return { batches, instances };
  }
}

/** Where an entity is in the world; `undefined` if it is gone or has no transform. */
export function placementOf(world: World, entity: Entity): Placement | undefined {
  const transforms = world.stores.get(Transform);
  const slot = world.table.slotOf(entity);
  if (slot < 0 || !transforms.has(slot)) return undefined;
  const { x, y, z, qx, qy, qz, qw, scaleX, scaleY, scaleZ } = new Pose().resolve(transforms, slot);
  return { entity, position: [x, y, z], rotation: [qx, qy, qz, qw], scale: [scaleX, scaleY, scaleZ] };
}

/** Physics gives a capsule round ends however tall it is, which no single stretched mesh can show. */
function roundnessOf({ scaleX, scaleY, scaleZ }: Pose): number {
  const ratio = Math.min(Math.abs(scaleX), Math.abs(scaleZ)) / Math.abs(scaleY);
  return ratio < 1 ? 2 ** (Math.round(Math.log2(Math.max(ratio, 1 / 64)) * CAPSULE_STEPS) / CAPSULE_STEPS) : 1;
}

function halves(low: number, high: number): number {
  return ((low * QUATERNION_UNIT) & 0xffff) | ((high * QUATERNION_UNIT) << 16);
}

function rgb({ x, y, z }: Vec3): number {
  return (Math.round(x * 255) << 16) | (Math.round(y * 255) << 8) | Math.round(z * 255);
}
