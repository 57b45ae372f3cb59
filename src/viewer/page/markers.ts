import {
  Box3,
  Box3Helper,
  BufferGeometry,
  CanvasTexture,
  Float32BufferAttribute,
  Group,
  LineBasicMaterial,
  LineSegments,
  type Material,
  Points,
  PointsMaterial,
  Vector3,
} from "three";
import type { Placement, Triple } from "../../stage/picture.js";

const JOINT_COLOR = "#ffff00";
const UNIT = new Box3(new Vector3(-0.5, -0.5, -0.5), new Vector3(0.5, 0.5, 0.5));

/** What is drawn over the scene: a box round the selection, contact points and joints. */
export class Markers extends Group {
  private readonly outline = new Box3Helper(UNIT.clone(), "#f5b544");
  private readonly selection = new Group().add(this.outline);
  private readonly contacts = dots("#ff5d5d");
  private readonly anchors = dots(JOINT_COLOR);
  private readonly links = new LineSegments(new BufferGeometry(), new LineBasicMaterial({ color: JOINT_COLOR }));

  constructor() {
    super();
    for (const marker of [this.outline, this.contacts, this.anchors, this.links]) {
      Object.assign(marker.material as Material, { depthTest: false, transparent: true });
      marker.renderOrder = 1;
      marker.frustumCulled = false;
    }
    this.selection.visible = false;
    this.add(this.selection, this.contacts, this.anchors, this.links);
  }

  /** In the world; empty with nothing selected. */
  get selectionBox(): Box3 {
    this.selection.updateMatrix();
    return this.selection.visible ? this.outline.box.clone().applyMatrix4(this.selection.matrix) : new Box3();
  }

  select(placement: Placement | undefined, extent = UNIT): void {
    this.selection.visible = placement !== undefined;
    if (!placement) return;
    this.outline.box.copy(extent);
    this.selection.position.fromArray(placement.position);
    this.selection.quaternion.fromArray(placement.rotation);
    this.selection.scale.fromArray(placement.scale).multiplyScalar(1.04);
  }

  showContacts(points: Triple[]): void {
    show(this.contacts, points);
  }

  showJoints(joints: Triple[][]): void {
    show(
      this.links,
      joints.flatMap(([centre, anchor, otherAnchor, otherCentre]) => [
        centre,
        anchor,
        anchor,
        otherAnchor,
        otherAnchor,
        otherCentre,
      ]),
    );
    show(
      this.anchors,
      joints.flatMap((line) => line.slice(1, 3)),
    );
  }
}

function show(marker: Points | LineSegments, points: Triple[]): void {
  marker.visible = points.length > 0;
  if (points.length === 0) return;
  marker.geometry.dispose();
  marker.geometry = new BufferGeometry().setAttribute("position", new Float32BufferAttribute(points.flat(), 3));
}

function dots(color: string): Points {
  return new Points(new BufferGeometry(), new PointsMaterial({ color, size: 8, sizeAttenuation: false, map: disc() }));
}

function disc(): CanvasTexture {
  const canvas = Object.assign(document.createElement("canvas"), { width: 32, height: 32 });
  const pen = canvas.getContext("2d") as CanvasRenderingContext2D;
  pen.fillStyle = "white";
  pen.arc(16, 16, 15, 0, 2 * Math.PI);
  pen.fill();
  return new CanvasTexture(canvas);
}
