import {
  type AnimationAction,
  AnimationMixer,
  Color,
  Group,
  LoopOnce,
  LoopRepeat,
  type Material,
  Mesh,
  type MeshStandardMaterial,
  SkinnedMesh,
} from "three";
import type { GLTF } from "three/addons/loaders/GLTFLoader.js";
import { clone } from "three/addons/utils/SkeletonUtils.js";
import type { Batch, Clip } from "../picture.js";
import type { Assets } from "./assets.js";
import { Instances } from "./instances.js";
import { type Look, withoutMirror } from "./looks.js";

const CROSS_FADE_SECONDS = 0.15;

/** One entity's copy of a glTF file, with its own bones and its own place in a clip. */
class Puppet extends Group {
  private readonly mixer: AnimationMixer;
  private readonly paints: { material: MeshStandardMaterial; color: Color; opacity: number }[] = [];
  private clip: string | undefined;
  private action: AnimationAction | undefined;

  constructor(
    private readonly rig: GLTF,
    overrides: object,
  ) {
    super();
    const model = clone(rig.scene);
    const own = (shared: Material): Material => {
      const material = Object.assign(withoutMirror(shared.clone()), overrides) as MeshStandardMaterial;
      this.paints.push({ material, color: material.color.clone(), opacity: material.opacity });
      return material;
    };
    model.traverse((node) => {
      // The pointer meets the batch's own mesh, at rest.
      node.raycast = () => {};
      if (!(node instanceof Mesh)) return;
      node.material = Array.isArray(node.material) ? node.material.map(own) : own(node.material);
      Object.assign(node, { castShadow: true, receiveShadow: true, frustumCulled: false });
    });
    this.mixer = new AnimationMixer(model);
    this.matrixAutoUpdate = false;
    this.add(model);
  }

  paint(tint: Color, fade: number): void {
    for (const { material, color, opacity } of this.paints) {
      material.color.copy(color).multiply(tint);
      material.opacity = opacity * fade;
    }
  }

  /** Returns whether the file has that clip. */
  play({ name, speed, loop }: Clip, seconds: number): boolean {
    if (name !== this.clip) {
      const clip = this.rig.animations.find((one) => name === "" || one.name === name);
      const before = this.action?.fadeOut(CROSS_FADE_SECONDS);
      this.clip = name;
      this.action = clip && this.mixer.clipAction(clip).reset().play();
      if (before) this.action?.fadeIn(CROSS_FADE_SECONDS);
    }
    if (this.action) {
      Object.assign(this.action, { timeScale: speed, clampWhenFinished: true, loop: loop ? LoopRepeat : LoopOnce });
      if (loop) this.action.paused = false;
    }
    this.mixer.update(seconds);
    return this.action !== undefined;
  }

  free(): void {
    for (const { material } of this.paints) material.dispose();
    this.traverse((node) => node instanceof SkinnedMesh && node.skeleton.dispose());
    this.removeFromParent();
  }
}

/** A batch whose entities are animated, and so are drawn one by one. With no clip to play, it is drawn as any other. */
export class Puppets extends Instances {
  readonly ready: Promise<unknown>;
  private rig: GLTF | undefined;
  private readonly puppets = new Map<number, Puppet>();
  private readonly missing = new Set<string>();
  private clips: readonly Clip[] = [];
  private time: number | undefined;

  constructor(
    private readonly batch: Batch,
    private readonly assets: Assets,
  ) {
    super(batch);
    const isGltf = /\.(gltf|glb)$/i.test(batch.mesh);
    if (!isGltf) assets.source.onFault(batch.mesh, "");
    this.ready = Promise.resolve(isGltf ? assets.rig(batch.mesh) : undefined).then((rig) => {
      this.rig = rig;
    });
  }

  override dress(look: Look): void {
    super.dress(look);
    this.play(this.clips, this.time ?? 0);
  }

  /** After `fill`. */
  play(clips: readonly Clip[], time: number): void {
    const seconds = Math.max(time - (this.time ?? time), 0);
    const { rig, look, puppets } = this;
    this.clips = clips;
    this.time = time;
    if (!rig || !look) return;
    for (const mesh of this.meshes) mesh.visible = false;
    const byEntity = new Map(clips.map((clip) => [clip.entity, clip]));
    const unused = new Set(puppets.keys());
    const tint = new Color();
    for (let index = 0; index < this.size; index++) {
      const entity = this.entityAt(index);
      const isNew = !unused.delete(entity);
      const puppet = puppets.get(entity) ?? this.make(entity, rig, look);
      puppet.matrix.fromArray(this.matrices.array, index * 16);
      puppet.matrixWorldNeedsUpdate = true;
      puppet.paint(tint.fromArray(this.colors.array, index * 3), this.opacities.array[index]);
      const clip = byEntity.get(entity);
      if (!clip || puppet.play(clip, isNew ? 0 : seconds) || this.missing.has(clip.name)) continue;
      this.missing.add(clip.name);
      this.assets.source.onFault(this.batch.mesh, clip.name);
    }
    for (const entity of unused) {
      puppets.get(entity)?.free();
      puppets.delete(entity);
    }
  }

  override free(): void {
    for (const puppet of this.puppets.values()) puppet.free();
    super.free();
  }

  private make(entity: number, rig: GLTF, { pieces }: Look): Puppet {
    const { map } = pieces[0].material as MeshStandardMaterial;
    const puppet = new Puppet(rig, { ...(this.batch.texture && { map }), ...(this.faded && { transparent: true }) });
    this.puppets.set(entity, puppet);
    this.add(puppet);
    return puppet;
  }
}
