import {
  Box3,
  Color,
  DynamicDrawUsage,
  Group,
  InstancedBufferAttribute,
  InstancedMesh,
  Matrix4,
  Quaternion,
  type Raycaster,
  Sphere,
  Vector3,
} from "three";
import { INSTANCE, QUATERNION_UNIT, type Scene } from "../../protocol.js";
import type { Assets } from "./assets.js";
import { colorOf } from "./colors.js";
import { type Look, lookOf } from "./looks.js";
import { sidesFor } from "./shapes.js";

const MOST_KEPT_COLORS = 200_000;
/** A batch that empties is kept for this many updates, since bullets and sparks soon come again. */
const IDLE_UPDATES = 300;

/** The instances of one batch, as one draw call for each piece of its mesh. */
class Instances extends Group {
  /** Round the mesh, before any instance's transform. */
  readonly extent = new Box3(new Vector3(-0.5, -0.5, -0.5), new Vector3(0.5, 0.5, 0.5));
  words: Int32Array = new Int32Array(0);
  idleUpdates = 0;
  private look: Look | undefined;
  private meshes: InstancedMesh[] = [];
  private matrices = new InstancedBufferAttribute(new Float32Array(0), 16);
  private colors = new InstancedBufferAttribute(new Float32Array(0), 3);

  constructor(readonly outline: boolean) {
    super();
  }

  get size(): number {
    return this.words.length / INSTANCE.words;
  }

  entityAt(index: number): number {
    return this.words[index * INSTANCE.words + INSTANCE.entity];
  }

  boxAt(index: number, box: Box3, matrix: Matrix4): Box3 {
    return box.copy(this.extent).applyMatrix4(matrix.fromArray(this.matrices.array, index * 16));
  }

  dress(look: Look): void {
    this.look = look;
    this.extent.makeEmpty();
    for (const { geometry } of look.pieces) {
      geometry.computeBoundingBox();
      this.extent.union(geometry.boundingBox as Box3);
    }
    this.makeMeshes();
  }

  fill(words: Int32Array, palette: readonly Color[]): void {
    this.words = words;
    if (this.size > this.matrices.count) {
      const room = Math.ceil(this.size * 1.5);
      this.matrices = new InstancedBufferAttribute(new Float32Array(room * 16), 16).setUsage(DynamicDrawUsage);
      this.colors = new InstancedBufferAttribute(new Float32Array(room * 3), 3).setUsage(DynamicDrawUsage);
      this.makeMeshes();
    }
    const floats = new Float32Array(words.buffer, words.byteOffset, words.length);
    const shorts = new Int16Array(words.buffer, words.byteOffset, words.length * 2);
    const [matrix, position, scale] = [new Matrix4(), new Vector3(), new Vector3()];
    const [rotation, mixed] = [new Quaternion(), new Color()];
    for (let index = 0, at = 0; at < words.length; index++, at += INSTANCE.words) {
      const q = (at + INSTANCE.rotation) * 2;
      const unit = QUATERNION_UNIT;
      rotation.set(shorts[q] / unit, shorts[q + 1] / unit, shorts[q + 2] / unit, shorts[q + 3] / unit);
      position.fromArray(floats, at + INSTANCE.position);
      scale.fromArray(floats, at + INSTANCE.scale);
      matrix.compose(position, rotation, scale).toArray(this.matrices.array, index * 16);
      const color = words[at + INSTANCE.color];
      (color < 0 ? palette[~color] : mixed.setHex(color)).toArray(this.colors.array, index * 3);
    }
    this.matrices.needsUpdate = this.colors.needsUpdate = true;
    for (const mesh of this.meshes) mesh.count = this.size;
    this.visible = this.size > 0;
  }

  free(): void {
    for (const mesh of this.meshes) mesh.dispose();
    for (const { geometry, material } of this.look?.pieces ?? []) {
      geometry.dispose();
      material.dispose();
    }
    this.removeFromParent();
  }

  private makeMeshes(): void {
    for (const mesh of this.meshes) mesh.removeFromParent().dispose();
    this.meshes = (this.look?.pieces ?? []).map(({ geometry, material }) => {
      const mesh = new InstancedMesh(geometry, material, 0);
      mesh.instanceMatrix = this.matrices;
      mesh.instanceColor = this.look?.tinted ? this.colors : null;
      mesh.count = this.size;
      mesh.castShadow = mesh.receiveShadow = !this.outline;
      // Instances move all the time: a bound round them would cost more than it saves.
      mesh.frustumCulled = false;
      mesh.boundingSphere = new Sphere(new Vector3(), 1e12);
      this.add(mesh);
      return mesh;
    });
  }
}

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

  fill({ batches, palette }: Scene, words: Int32Array): void {
    if (this.colors.size > MOST_KEPT_COLORS) this.colors.clear();
    const colors = palette.map(
      (text) => this.colors.get(text) ?? (this.colors.set(text, colorOf(text)).get(text) as Color),
    );
    for (const instances of this.batches.values()) instances.idleUpdates++;
    let start = 0;
    for (const batch of batches) {
      const sides = sidesFor(words.length / INSTANCE.words, batch.body !== "");
      const key = JSON.stringify([batch.mesh, batch.texture, batch.roundness, batch.body, sides]);
      const instances = this.batches.get(key) ?? this.create(key, batch.body !== "", lookOf(batch, sides, this.assets));
      instances.idleUpdates = 0;
      instances.fill(words.subarray(start, start + batch.count * INSTANCE.words), colors);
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

  /** What is drawn wins over an outline, since a large sensor would otherwise take every click. */
  pick(raycaster: Raycaster): { entity: number; point: Vector3 } | undefined {
    const hits = raycaster.intersectObject(this);
    const hit = hits.find(({ object }) => !(object.parent as Instances).outline) ?? hits[0];
    return hit && { entity: (hit.object.parent as Instances).entityAt(hit.instanceId ?? 0), point: hit.point };
  }

  /** The box round each instance in the world. It is the same object each time. */
  *boxes(): Generator<Box3> {
    const [box, matrix] = [new Box3(), new Matrix4()];
    for (const instances of this.batches.values()) {
      for (let index = 0; index < instances.size; index++) yield instances.boxAt(index, box, matrix);
    }
  }

  /** The box round an entity's mesh, in its own space. */
  extentOf(entity: number): Box3 | undefined {
    for (const instances of this.batches.values()) {
      for (let index = 0; index < instances.size; index++)
        if (instances.entityAt(index) === entity) return instances.extent;
    }
    return undefined;
  }

  private create(key: string, outline: boolean, look: Promise<Look>): Instances {
    const instances = new Instances(outline);
    this.batches.set(key, instances);
    this.add(instances);
    this.loading++;
    look.then((loaded) => {
      this.loading--;
      instances.dress(loaded);
      this.onLoad();
    });
    return instances;
  }
}
