// A browser lets a page make sound only after a gesture. Until then a `playSound` is lost, and a `sound` waits.
import { Vector3 } from "three";
import type { Noise, Scene } from "./picture.js";
import type { AssetSource } from "./scene/assets.js";
import type { Camera } from "./scene/camera.js";

const MOST_VOICES = 48;
/** Within this share of the camera's distance from what it looks at, a sound is at full volume. */
const NEAR = 0.6;

/** One sound, from before its file has been read until its end. */
class Voice {
  stopped = false;
  private readonly player: AudioBufferSourceNode;
  private readonly gain: GainNode;
  private readonly pan: StereoPannerNode;

  constructor(
    context: AudioContext,
    readonly started: Noise,
    buffer: Promise<AudioBuffer | undefined>,
  ) {
    this.player = context.createBufferSource();
    this.gain = context.createGain();
    this.pan = context.createStereoPanner();
    this.player.connect(this.gain).connect(this.pan).connect(context.destination);
    this.player.onended = () => this.stop();
    buffer.then((loaded) => {
      if (!loaded || this.stopped) return this.stop();
      this.player.buffer = loaded;
      this.player.start();
    });
  }

  adjust({ at, volume, pitch, loop }: Noise, camera: Camera): void {
    const place = at ? new Vector3().fromArray(at).sub(camera.target) : new Vector3();
    const near = camera.distance * NEAR;
    const right = new Vector3(1, 0, 0).applyQuaternion(camera.lens.quaternion);
    this.gain.gain.value = Math.min(volume, 100) * Math.min(1, near / place.length()) ** 2;
    this.pan.pan.value = Math.tanh(place.dot(right) / near) * 0.8 || 0;
    this.player.playbackRate.value = pitch;
    this.player.loop = loop;
  }

  stop(): void {
    if (this.player.buffer && !this.stopped) this.player.stop();
    this.stopped = true;
    this.pan.disconnect();
  }
}

export class Speakers {
  private context: AudioContext | undefined;
  private readonly buffers = new Map<string, Promise<AudioBuffer | undefined>>();
  private readonly components = new Map<number, Voice>();
  private passing: Voice[] = [];
  private scene: Scene | undefined;
  private lastHeard = 0;
  private touched = false;
  private isHeld = false;

  constructor(
    private readonly source: AssetSource,
    private readonly camera: Camera,
  ) {
    for (const gesture of ["keydown", "mousedown", "pointerup", "touchend"])
      addEventListener(gesture, () => this.wake(), { capture: true });
    document.addEventListener("visibilitychange", () => this.settle());
  }

  /** Stops every sound where it is, until it is let go. */
  set held(held: boolean) {
    if (held === this.isHeld) return;
    this.isHeld = held;
    this.settle();
  }

  hear(scene: Scene): void {
    const { played, sounds } = scene;
    const last = played.at(-1)?.id ?? 0;
    // A lower number is of a world that has started again.
    const fresh = played.filter(({ id }) => id > this.lastHeard || last < this.lastHeard);
    this.scene = scene;
    this.lastHeard = last;
    if (!this.touched || (!this.context && fresh.length + sounds.length === 0)) return;
    this.passing = this.passing.filter(({ stopped }) => !stopped);
    if (!this.isHeld) for (const noise of fresh) this.passing.push(this.start(noise));
    while (this.passing.length > MOST_VOICES) this.passing.shift()?.stop();

    const wanted = new Map(sounds.map((noise) => [noise.id, noise]));
    for (const [entity, voice] of this.components) {
      const noise = wanted.get(entity);
      const same = noise?.file === voice.started.file && noise.restarts === voice.started.restarts;
      if (same) voice.adjust(noise, this.camera);
      else if (this.components.delete(entity)) voice.stop();
    }
    for (const noise of sounds) if (!this.components.has(noise.id)) this.components.set(noise.id, this.start(noise));
  }

  stopLoops(): void {
    if (this.scene) this.hear({ ...this.scene, sounds: [] });
  }

  /** The files are read again when they are next played. */
  forget(): void {
    this.buffers.clear();
  }

  private wake(): void {
    this.touched = true;
    if (this.scene) this.hear(this.scene);
    this.settle();
  }

  private settle(): void {
    (this.isHeld || document.hidden ? this.context?.suspend() : this.context?.resume())?.catch(() => {});
  }

  private start(noise: Noise): Voice {
    if (!this.context) {
      this.context = new AudioContext();
      this.settle();
    }
    const buffer = this.buffers.get(noise.file) ?? this.load(this.context, noise.file);
    this.buffers.set(noise.file, buffer);
    const voice = new Voice(this.context, noise, buffer);
    voice.adjust(noise, this.camera);
    return voice;
  }

  private async load(context: AudioContext, file: string): Promise<AudioBuffer | undefined> {
    try {
      return await context.decodeAudioData(await (await fetch(this.source.urlOf(file))).arrayBuffer());
    } catch {
      this.source.onFault(file);
      return undefined;
    }
  }
}
