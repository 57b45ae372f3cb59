import { Vector3 } from "three";
import { byId, Change, isPressed, onToggle, setPressed, setText } from "../../stage/dom.js";
import type { Placement, Scene } from "../../stage/picture.js";
import { Stage } from "../../stage/stage.js";
import type { Selection, Status } from "../protocol.js";
import type { Connection } from "./connection.js";
import { Markers } from "./markers.js";

const FRAME_MS = 1000 / 60;
const LONGEST_GLIDE_MS = 1000;

const NO_WEBGL = "This browser has no WebGL, so the scene cannot be drawn.\nThe panels still work.";
const NOTHING_DRAWN = "Nothing to draw.\nGive an entity a render component, or switch on Colliders.";

/** The stage, with the viewer's own tools over it. */
export class View {
  private readonly stage: Stage;
  private readonly markers = new Markers();
  private readonly selection = new Change();
  private selected: Placement | undefined;
  /** The last update: when it came, its game time, and the real time that the way to it stands for. */
  private last = { at: 0, time: 0, glideMs: 0 };

  constructor(connection: Connection, select: (entity: number) => void) {
    const stage: Stage = new Stage(byId("stage"), {
      urlOf: (path) => connection.address("/asset", { path }),
      onFault: (path, clip) => connection.send({ type: "assetFault", path, clip }),
      send: (gesture) => connection.send(gesture),
      // A frame ahead, so that a world which ticks as often as the screen is drawn is shown with no delay.
      progress: () => (performance.now() - this.last.at + FRAME_MS) / this.last.glideMs,
      beforeDraw: () =>
        this.markers.select(this.selected, this.selected && stage.batches.extentOf(this.selected.entity)),
      onClick: (x, y) => stage.playing || select(stage.targetAt(x, y, true).entity),
    });
    this.stage = stage;
    stage.graph.add(this.markers);
    stage.camera.controls.addEventListener("start", () => this.isFixed() && this.follow(false));
    byId("fit").onclick = () => {
      if (!byId("follow").hidden) this.follow(false);
      stage.frameAll();
    };
    onToggle(byId("follow"), (following) => this.follow(following));
    onToggle(byId("colliders"), (colliders) => connection.look({ colliders }));
    onToggle(byId("grid"), () => this.showTools());
    onToggle(byId("play-mode"), (playing) => {
      stage.playing = playing;
      if (playing) this.follow(true);
      this.showTools();
    });
  }

  show(scene: Scene, instances: Int32Array, selection: Selection | undefined, status: Status): void {
    const { stage } = this;
    const { time, paused, ended, pace } = status;
    const glideMs = paused || !(pace > 0) ? 0 : Math.min(((time - this.last.time) / pace) * 1000, LONGEST_GLIDE_MS);
    this.last = { at: performance.now(), time, glideMs: Math.max(glideMs, 0) };
    this.selected = selection?.placement;
    stage.speakers.held = paused || ended;
    stage.show({ scene, instances, time }, status.assets);
    this.markers.showContacts(scene.contacts);
    this.markers.showJoints(scene.joints ?? []);
    byId("follow").hidden = !scene.followed && !scene.camera.placed;
    byId("stage-empty").hidden = stage.hasWebGl && instances.length + scene.boxes.length + scene.labels.length > 0;
    setText(byId("stage-empty"), stage.hasWebGl ? NOTHING_DRAWN : NO_WEBGL);
    if (this.selection.to(this.selected)) stage.drawSoon();
    stage.refresh();
  }

  frameSelection(): void {
    const box = this.markers.selectionBox;
    if (box.isEmpty()) return;
    this.follow(this.selected?.entity === this.stage.scene?.followed?.entity && !this.isFixed());
    this.stage.camera.frame(box.expandByScalar(box.getSize(new Vector3()).length() * 0.75));
  }

  /** Whether the game leaves no freedom to look round, so that a drag must take the camera from it. */
  private isFixed(): boolean {
    const { placed, distance, yaw, pitch } = this.stage.scene?.camera ?? {};
    return [placed, distance, yaw, pitch].some((given) => given !== undefined);
  }

  private follow(following: boolean): void {
    setPressed(byId("follow"), following);
    this.stage.directed = following;
    this.stage.drawSoon();
  }

  private showTools(): void {
    const { playing, surroundings } = this.stage;
    byId("stage").classList.toggle("playing", playing);
    surroundings.grid.visible = isPressed(byId("grid")) && !playing;
    this.markers.visible = !playing;
    this.stage.drawSoon();
  }
}
