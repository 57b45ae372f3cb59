import { Plane, Raycaster, Scene as SceneGraph, Vector2, Vector3, WebGLRenderer } from "three";
import { INSTANCE, type Placement, type Scene } from "../../stage/picture.js";
import { Assets } from "../../stage/scene/assets.js";
import { Batches } from "../../stage/scene/batches.js";
import { Camera } from "../../stage/scene/camera.js";
import { areaOfInterest } from "../../stage/scene/framing.js";
import { Surroundings } from "../../stage/scene/surroundings.js";
import type { Selection, Status } from "../protocol.js";
import type { Connection } from "./connection.js";
import { byId, Change, isPressed, make, onToggle, setPressed, setText } from "./dom.js";
import { Markers } from "./markers.js";

/** Shadows draw everything a second time. */
const MOST_SHADOWS = 4000;
/** A press that moves further than this many pixels is a drag. */
const CLICK_SLACK = 4;
/** How far the camera starts from what it follows, in that entity's sizes. */
const FOLLOWING_DISTANCE = 22;
/** A world is flat if it is this many times as wide as it is high. */
const FLAT = 5;

const NO_WEBGL = "This browser has no WebGL, so the scene cannot be drawn.\nThe panels still work.";
const NOTHING_DRAWN = "Nothing to draw.\nGive an entity a render component, or switch on Colliders.";

/** The 3D view. It draws only when something has changed. */
export class View {
  private readonly canvas = byId<HTMLCanvasElement>("canvas");
  private readonly renderer = makeRenderer(this.canvas);
  private readonly camera = new Camera(this.canvas, () => this.drawSoon());
  private readonly surroundings = new Surroundings();
  private readonly markers = new Markers();
  private readonly batches: Batches;
  private readonly graph = new SceneGraph();
  private readonly hud = new Change();
  private readonly assetVersion = new Change();
  private readonly picture = new Change();
  private instances: Int32Array = new Int32Array(0);
  private followed: Placement | undefined;
  private selected: Placement | undefined;
  private framed = false;
  private drawing = 0;

  constructor(
    private readonly connection: Connection,
    private readonly select: (entity: number) => void,
  ) {
    const assets = new Assets({
      urlOf: (path) => connection.address("/asset", { path }),
      onFault: (path) => connection.send({ type: "assetFault", path }),
    });
    this.batches = new Batches(assets, () => (this.batches.loading > 0 ? this.drawSoon() : this.draw()));
    this.graph.add(this.surroundings, this.batches, this.markers);
    new ResizeObserver(() => this.resize()).observe(this.canvas);
    byId("fit").onclick = () => this.frameAll();
    onToggle(byId("follow"), () => this.drawSoon());
    onToggle(byId("colliders"), (colliders) => connection.look({ colliders }));
    onToggle(byId("grid"), (shown) => {
      this.surroundings.grid.visible = shown;
      this.drawSoon();
    });
    this.listenForClicks();
  }

  show(scene: Scene, instances: Int32Array, selection: Selection | undefined, status: Status): void {
    if (this.hud.to(scene.hud)) {
      byId("hud").replaceChildren(
        ...scene.hud.flatMap(([name, text]) => [make("span", "", name), make("b", "", text)]),
      );
    }
    const changed = this.picture.to([{ ...scene, hud: [] }, selection?.placement, status.assets]);
    if (!changed && sameWords(instances, this.instances)) return;
    this.instances = instances;
    if (this.assetVersion.to(status.assets)) this.batches.reset();
    this.batches.fill(scene, instances);
    this.surroundings.sun.castShadow = instances.length / INSTANCE.words <= MOST_SHADOWS;
    this.markers.showContacts(scene.contacts);
    this.followed = scene.followed;
    this.selected = selection?.placement;
    byId("follow").hidden = !scene.followed;
    byId("stage-empty").hidden = this.renderer !== undefined && instances.length > 0;
    setText(byId("stage-empty"), this.renderer ? NOTHING_DRAWN : NO_WEBGL);
    this.draw();
  }

  frameSelection(): void {
    const box = this.markers.selectionBox;
    if (box.isEmpty()) return;
    setPressed(byId("follow"), this.selected?.entity === this.followed?.entity);
    this.camera.frame(box.expandByScalar(box.getSize(new Vector3()).length() * 0.75));
  }

  private frameAll(): void {
    if (this.followed) setPressed(byId("follow"), false);
    this.camera.frame(areaOfInterest(this.batches.boxes()));
  }

  private frameAtFirst(): void {
    const area = areaOfInterest(this.batches.boxes());
    if (area.isEmpty()) return;
    this.framed = true;
    const { x, y, z } = area.getSize(new Vector3());
    if (Math.min(x, z) > FLAT * y) this.camera.lookFromAbove();
    this.camera.frame(area);
    if (!this.followed) return;
    const size = Math.max(...this.followed.scale.map(Math.abs), 0.01);
    this.camera.moveTo(
      this.camera.target.clone(),
      Math.min(Math.max(this.camera.distance, size * 10), size * FOLLOWING_DISTANCE),
    );
  }

  private resize(): void {
    this.renderer?.setPixelRatio(Math.min(devicePixelRatio, 2));
    this.renderer?.setSize(this.canvas.clientWidth, this.canvas.clientHeight, false);
    this.draw();
  }

  private drawSoon(): void {
    this.drawing ||= requestAnimationFrame(() => this.draw());
  }

  private draw(): void {
    const { camera, canvas, followed, selected } = this;
    const aspect = canvas.clientWidth / Math.max(canvas.clientHeight, 1);
    camera.adjust(aspect);
    if (!this.framed && this.batches.loading === 0) this.frameAtFirst();
    const following = followed !== undefined && isPressed(byId("follow"));
    if (following) camera.moveTo(new Vector3().fromArray(followed.position));
    camera.controls.enablePan = !following;
    camera.adjust(aspect);
    this.markers.select(selected, selected && this.batches.extentOf(selected.entity));
    this.surroundings.centreOn(camera.target, camera.distance);
    this.renderer?.render(this.graph, camera.lens);
    cancelAnimationFrame(this.drawing);
    this.drawing = 0;
  }

  private listenForClicks(): void {
    const pressed = new Vector2();
    this.canvas.addEventListener("pointerdown", ({ offsetX, offsetY }) => {
      pressed.set(offsetX, offsetY);
      (document.activeElement as HTMLElement | null)?.blur();
    });
    this.canvas.addEventListener("click", ({ offsetX, offsetY }) => {
      if (pressed.distanceTo(new Vector2(offsetX, offsetY)) <= CLICK_SLACK) this.click(offsetX, offsetY);
    });
  }

  private click(x: number, y: number): void {
    const { canvas, camera } = this;
    const caster = new Raycaster();
    caster.setFromCamera(new Vector2((2 * x) / canvas.clientWidth - 1, 1 - (2 * y) / canvas.clientHeight), camera.lens);
    const hit = this.batches.pick(caster);
    const ground = caster.ray.intersectPlane(new Plane(new Vector3(0, 1, 0)), new Vector3())?.setY(0);
    const point = hit?.point ?? ground ?? caster.ray.at(camera.distance, new Vector3());
    this.select(hit?.entity ?? 0);
    this.connection.send({ type: "click", entity: hit?.entity ?? 0, point: point.toArray() });
  }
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
