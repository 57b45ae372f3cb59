import { MathUtils, Plane, Raycaster, Scene as SceneGraph, Vector2, Vector3, WebGLRenderer } from "three";
import { Change, make } from "./dom.js";
import { forwardGamepads } from "./input/gamepad.js";
import { forwardKeys } from "./input/keyboard.js";
import { PointerInput, type Target } from "./input/pointer.js";
import { Motion } from "./motion.js";
import { Boxes } from "./overlay/boxes.js";
import { Labels } from "./overlay/labels.js";
import { type Gesture, INSTANCE, type Picture, type Scene } from "./picture.js";
import { type AssetSource, Assets } from "./scene/assets.js";
import { Batches } from "./scene/batches.js";
import { Camera } from "./scene/camera.js";
import { colorOf } from "./scene/colors.js";
import { areaOfInterest } from "./scene/framing.js";
import { Lamps } from "./scene/lamps.js";
import { Surroundings } from "./scene/surroundings.js";
import { Speakers } from "./speakers.js";

/** Shadows draw everything a second time. */
const MOST_SHADOWS = 4000;
/** In a larger crowd it takes too long to find what is under a pointer that the game has never read. */
const MOST_POINTED = 5000;
/** How far the camera starts from what it follows, in that entity's sizes. */
const FOLLOWING_DISTANCE = 22;
/** A world is flat if it is this many times as wide as it is high. */
const FLAT = 5;
const NARROWEST = 4 / 3;

export interface StageHost extends AssetSource {
  send(gesture: Gesture): void;
  /** How far the moment to draw is on the way from the last picture but one (0) to the last (1). */
  progress(): number;
  beforeDraw?(): void;
  /** A click on the scene, at a place from 0 to 1. */
  onClick?(x: number, y: number): void;
}

/** All that a player sees, hears and touches, in the viewer and in a built game. It draws only when it must. */
export class Stage {
  readonly graph = new SceneGraph();
  readonly surroundings = new Surroundings();
  readonly camera: Camera;
  readonly batches: Batches;
  readonly speakers: Speakers;
  /** Whether the camera goes where the game says. */
  directed = true;
  private readonly canvas = Object.assign(make("canvas"), { id: "canvas" });
  private readonly hud = Object.assign(make("div"), { id: "hud" });
  private readonly renderer = makeRenderer(this.canvas);
  private readonly lamps = new Lamps(this.surroundings);
  private readonly labels = new Labels();
  private readonly boxes: Boxes;
  private readonly pointer: PointerInput;
  private readonly changes = { hud: new Change(), scene: new Change() };
  private motion: Motion | undefined;
  /** Whether the last two pictures differ. */
  private moving = false;
  /** Whether the batches hold anything but the last picture. */
  private stale = false;
  private assetVersion = 0;
  private framed = false;
  private lastFollowedAt = -Infinity;
  private drawing = 0;

  constructor(
    root: HTMLElement,
    private readonly host: StageHost,
  ) {
    const send = (gesture: Gesture): void => host.send(gesture);
    this.camera = new Camera(this.canvas, () => this.drawSoon());
    this.batches = new Batches(new Assets(host), () => (this.batches.loading > 0 ? this.drawSoon() : this.draw()));
    this.speakers = new Speakers(host, this.camera);
    this.boxes = new Boxes(host, (entity) => send({ type: "button", entity }));
    this.pointer = new PointerInput(this.canvas, {
      send,
      targetAt: (x, y) => this.targetAt(x, y),
      wantsButtons: () => this.playing || this.scene?.pointerRead === true,
      onClick: (x, y) => host.onClick?.(x, y),
      wantsMoves: () => this.scene?.pointerRead === true || this.count <= MOST_POINTED,
    });
    this.graph.add(this.surroundings, this.lamps, this.batches);
    root.prepend(this.canvas, this.labels.element, this.hud, this.boxes.element);
    new ResizeObserver(() => this.resize()).observe(this.canvas);
    forwardKeys(send);
    forwardGamepads(send);
  }

  get hasWebGl(): boolean {
    return this.renderer !== undefined;
  }

  /** Whether the pointer is the game's alone. Otherwise it also turns the camera. */
  get playing(): boolean {
    return !this.camera.controls.enabled;
  }

  set playing(playing: boolean) {
    this.camera.controls.enabled = !playing;
  }

  get scene(): Scene | undefined {
    return this.motion?.now.scene;
  }

  private get count(): number {
    return (this.motion?.now.instances.length ?? 0) / INSTANCE.words;
  }

  /** Takes the next picture, for the next `draw`. Another `assetVersion` has every file read again. */
  show(picture: Picture, assetVersion = 0): void {
    const { scene, instances, time } = picture;
    const before = this.motion?.now ?? picture;
    const assetsChanged = assetVersion !== this.assetVersion;
    this.assetVersion = assetVersion;
    if (assetsChanged) {
      this.batches.reset();
      this.speakers.forget();
    }
    if (time < before.time) this.pointer.forget();
    if (this.changes.hud.to(scene.hud))
      this.hud.replaceChildren(...scene.hud.flatMap(([name, text]) => [make("span", "", name), make("b", "", text)]));
    this.boxes.show(scene.boxes, assetVersion);
    this.speakers.hear(scene);
    const drawn = { ...scene, hud: [], boxes: [], played: [], sounds: [], time: scene.clips.length > 0 && time };
    const changed = this.changes.scene.to(drawn) || assetsChanged || !sameWords(instances, before.instances);
    // What a handler did between two ticks must not cut short the way from the tick before.
    const sameTick = time === before.time && this.motion;
    this.motion = new Motion(sameTick ? sameTick.before : before, picture);
    this.moving = changed || (this.moving && sameTick !== false);
    this.stale ||= changed;
  }

  /** Draws, if the picture has moved on since it was last drawn. */
  refresh(): void {
    if (this.stale) this.draw();
  }

  drawSoon(): void {
    this.drawing ||= requestAnimationFrame(() => this.draw());
  }

  frameAll(): void {
    this.camera.frame(areaOfInterest(this.batches.boxes()));
  }

  /** What is at a place on the canvas, each from 0 to 1. Over nothing, the point is on the ground. */
  targetAt(x: number, y: number, withFaded = false): Target {
    const caster = new Raycaster();
    caster.setFromCamera(new Vector2(2 * x - 1, 1 - 2 * y), this.camera.eye);
    const hit = this.batches.pick(caster, withFaded);
    const ground = caster.ray.intersectPlane(new Plane(new Vector3(0, 1, 0)), new Vector3())?.setY(0);
    const point = hit?.point ?? ground ?? caster.ray.at(this.camera.distance, new Vector3());
    return { entity: hit?.entity ?? 0, point: point.toArray() };
  }

  private draw(): void {
    const { camera, motion } = this;
    if (!motion) return;
    const progress = this.host.progress();
    const { scene, instances, time } = motion.at(progress);
    if (this.stale) this.batches.fill(scene, instances, time);
    this.stale &&= this.moving && progress < 1;
    const lagging = this.aim(scene);
    this.graph.background = scene.background === "" ? null : colorOf(scene.background);
    this.lamps.show(scene.lights, camera.target);
    this.surroundings.sun.castShadow = this.count <= MOST_SHADOWS;
    this.surroundings.centreOn(camera.target, camera.distance);
    this.host.beforeDraw?.();
    this.renderer?.render(this.graph, camera.eye);
    this.labels.show(scene.labels, camera.eye);
    cancelAnimationFrame(this.drawing);
    this.drawing = 0;
    if (this.stale || lagging) this.drawSoon();
    if (scene.pointerRead) this.pointer.update();
  }

  /** Returns whether the camera is still on its way. */
  private aim({ camera: view, followed }: Scene): boolean {
    const { camera, canvas, directed } = this;
    const aspect = canvas.clientWidth / Math.max(canvas.clientHeight, 1);
    camera.lens.fov = this.playing ? widened(view.fov, aspect) : view.fov;
    camera.orthographic = view.orthographic;
    camera.adjust(aspect);
    if (!this.framed && this.batches.loading === 0) this.frameAtFirst(followed?.scale);
    const now = performance.now();
    // After a rest the camera sets off gently; the first time, it is there at once.
    const seconds = this.lastFollowedAt < 0 ? Infinity : Math.min((now - this.lastFollowedAt) / 1000, 0.25);
    const lagging = directed && followed !== undefined && camera.follow(followed.position, view, seconds);
    this.lastFollowedAt = followed ? now : -Infinity;
    if (directed && view.placed) camera.place(view.placed);
    this.framed ||= directed && (view.placed !== undefined || (followed !== undefined && view.distance !== undefined));
    camera.controls.enablePan = !directed || !followed;
    camera.adjust(aspect);
    return lagging;
  }

  private frameAtFirst(followedScale: readonly number[] | undefined): void {
    const { camera } = this;
    const area = areaOfInterest(this.batches.boxes());
    if (area.isEmpty()) return;
    this.framed = true;
    const { x, y, z } = area.getSize(new Vector3());
    if (Math.min(x, z) > FLAT * y) camera.lookFromAbove();
    camera.frame(area);
    if (!followedScale) return;
    const size = Math.max(...followedScale.map(Math.abs), 0.01);
    camera.moveTo(camera.target.clone(), Math.min(Math.max(camera.distance, size * 10), size * FOLLOWING_DISTANCE));
    this.lastFollowedAt = -Infinity;
  }

  private resize(): void {
    this.renderer?.setPixelRatio(Math.min(devicePixelRatio, 2));
    this.renderer?.setSize(this.canvas.clientWidth, this.canvas.clientHeight, false);
    this.draw();
  }
}

/** A phone that is held upright sees as much to each side as a `NARROWEST` window does. */
function widened(fov: number, aspect: number): number {
  const slope = Math.tan(MathUtils.degToRad(fov / 2)) * Math.max(NARROWEST / aspect, 1);
  return Math.min(MathUtils.radToDeg(Math.atan(slope)) * 2, Math.max(fov, 120));
}

function sameWords(first: Int32Array, second: Int32Array): boolean {
  return first.length === second.length && first.every((word, index) => word === second[index]);
}

function makeRenderer(canvas: HTMLCanvasElement): WebGLRenderer | undefined {
  try {
    const renderer = new WebGLRenderer({ canvas, antialias: true, alpha: true });
    renderer.shadowMap.enabled = true;
    return renderer;
  } catch {
    return undefined;
  }
}
