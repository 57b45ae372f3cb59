import {
  Box3,
  Color,
  DynamicDrawUsage,
  Group,
  InstancedBufferAttribute,
  InstancedMesh,
  Matrix4,
  Quaternion,
  Sphere,
  Vector3,
} from "three";
import { type Batch, CLEARNESS, INSTANCE, QUATERNION_UNIT } from "../picture.js";
import type { Look } from "./looks.js";

const MOST_BOXES = 10_000;

/** The instances of one batch, as one draw call for each piece of its mesh. */
export class Instances extends Group {
  /** Round the mesh, before any instance's transform. */
  readonly extent = new Box3(new Vector3(-0.5, -0.5, -0.5), new Vector3(0.5, 0.5, 0.5));
  words: Int32Array = new Int32Array(0);
  idleUpdates = 0;
  readonly outline: boolean;
  readonly faded: boolean;
  protected look: Look | undefined;
  protected meshes: InstancedMesh[] = [];
  protected matrices = new InstancedBufferAttribute(new Float32Array(0), 16);
  protected colors = new InstancedBufferAttribute(new Float32Array(0), 3);
  protected opacities = new InstancedBufferAttribute(new Float32Array(0), 1);

  constructor({ body, faded, mirrored }: Batch) {
    super();
    // three.js turns faces round for a mirrored object, but not for a mirrored instance. So the mirror goes here.
    if (mirrored) this.scale.x = -1;
    this.updateMatrix();
    this.outline = body !== "";
    this.faded = faded;
  }

  get size(): number {
    return this.words.length / INSTANCE.words;
  }

  entityAt(index: number): number {
    return this.words[index * INSTANCE.words + INSTANCE.entity];
  }

  /** The box round each instance in the world, or round an even sample of a crowd. */
  boxes(): Box3[] {
    const stride = Math.ceil(this.size / MOST_BOXES);
    return Array.from({ length: Math.ceil(this.size / stride) || 0 }, (_, index) =>
      this.extent
        .clone()
        .applyMatrix4(new Matrix4().fromArray(this.matrices.array, index * stride * 16).premultiply(this.matrix)),
    );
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
      this.opacities = new InstancedBufferAttribute(new Float32Array(room), 1).setUsage(DynamicDrawUsage);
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
      matrix.compose(position, rotation.normalize(), scale);
      if (this.scale.x < 0) matrix.premultiply(this.matrix);
      matrix.toArray(this.matrices.array, index * 16);
      const word = words[at + INSTANCE.color];
      const bits = word < 0 ? ~word : word;
      const color = bits & 0xffffff;
      (word < 0 ? palette[color] : mixed.setHex(color)).toArray(this.colors.array, index * 3);
      this.opacities.array[index] = 1 - (bits >> CLEARNESS.shift) / CLEARNESS.steps;
    }
    this.matrices.needsUpdate = this.colors.needsUpdate = this.opacities.needsUpdate = true;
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
      if (this.faded) {
        // three.js remembers how many instances a geometry's attributes had room for, until it is disposed.
        geometry.dispose();
        geometry.setAttribute("instanceOpacity", this.opacities);
      }
      const mesh = new InstancedMesh(geometry, material, 0);
      mesh.instanceMatrix = this.matrices;
      mesh.instanceColor = this.look?.tinted ? this.colors : null;
      mesh.count = this.size;
      mesh.castShadow = mesh.receiveShadow = !this.outline && !this.faded;
      // Instances move all the time: a bound round them would cost more than it saves.
      mesh.frustumCulled = false;
      mesh.boundingSphere = new Sphere(new Vector3(), 1e12);
      this.add(mesh);
      return mesh;
    });
  }
}
