import { type Box3, MathUtils, OrthographicCamera, PerspectiveCamera, Spherical, Vector3 } from "three";
import { OrbitControls } from "three/addons/controls/OrbitControls.js";
import type { Triple, View } from "../picture.js";

/** A smoothed camera has arrived when it is this share of its distance away. */
const NEAR_ENOUGH = 1e-4;

/** An orbit camera that can frame a box, and go where a game wants it. */
export class Camera {
  readonly lens = new PerspectiveCamera();
  readonly controls: OrbitControls;
  orthographic = false;
  private readonly flatLens = new OrthographicCamera();

  constructor(canvas: HTMLElement, onChange: () => void) {
    // From +Z, so that +X is to the right and -Z is up the screen, as a game's arrow keys expect.
    this.lens.position.set(0, 8, 11);
    this.controls = new OrbitControls(this.lens, canvas);
    this.controls.minDistance = 0.05;
    this.controls.maxDistance = 1e6;
    this.controls.addEventListener("change", onChange);
    this.controls.update();
  }

  get target(): Vector3 {
    return this.controls.target;
  }

  get distance(): number {
    return this.lens.position.distanceTo(this.target);
  }

  /** What to draw and pick with. */
  get eye(): PerspectiveCamera | OrthographicCamera {
    return this.orthographic ? this.flatLens : this.lens;
  }

  /** Depth is only precise between planes that suit the distance. */
  adjust(aspect: number): void {
    Object.assign(this.lens, { aspect, near: this.distance / 100, far: this.distance * 200 + 1000 });
    this.lens.updateProjectionMatrix();
    if (this.orthographic) {
      const { position, quaternion, fov, near, far } = this.lens;
      const top = this.distance * Math.tan(MathUtils.degToRad(fov / 2));
      Object.assign(this.flatLens, { top, bottom: -top, right: top * aspect, left: -top * aspect, near, far });
      this.flatLens.position.copy(position);
      this.flatLens.quaternion.copy(quaternion);
      this.flatLens.updateProjectionMatrix();
    }
    this.eye.updateMatrixWorld();
  }

  place({ position, target }: NonNullable<View["placed"]>): void {
    this.lens.position.fromArray(position);
    this.target.fromArray(target);
    this.controls.update();
  }

  /** Goes with a point for `seconds` of real time. Returns whether it still lags behind. */
  follow(position: Triple, { distance, yaw, pitch, smoothing = 0 }: View, seconds: number): boolean {
    const goal = new Vector3().fromArray(position);
    const orbit = new Spherical().setFromVector3(this.lens.position.clone().sub(this.target));
    orbit.radius = distance ?? orbit.radius;
    if (yaw !== undefined) orbit.theta = MathUtils.degToRad(yaw);
    if (pitch !== undefined) orbit.phi = MathUtils.degToRad(90 - pitch);
    this.target.lerp(goal, smoothing > 0 ? 1 - Math.exp(-seconds / smoothing) : 1);
    this.lens.position.setFromSpherical(orbit.makeSafe()).add(this.target);
    this.controls.update();
    return this.target.distanceTo(goal) > orbit.radius * NEAR_ENOUGH;
  }

  moveTo(target: Vector3, distance = this.distance): void {
    this.lens.position.sub(this.target).setLength(distance).add(target);
    this.target.copy(target);
    this.controls.update();
  }

  /** The distance from its centre at which all of `box` is in view, looking as the camera does now. */
  distanceFor(box: Box3): number {
    const half = box.getSize(new Vector3()).multiplyScalar(0.5);
    const slope = Math.tan(MathUtils.degToRad(this.lens.fov / 2));
    const toView = this.lens.quaternion.clone().invert();
    let distance = 0.2;
    for (let corner = 0; corner < 8; corner++) {
      const signs = new Vector3(corner & 1 ? 1 : -1, corner & 2 ? 1 : -1, corner & 4 ? 1 : -1);
      const { x, y, z } = signs.multiply(half).applyQuaternion(toView);
      distance = Math.max(distance, z + Math.max(Math.abs(y), Math.abs(x) / this.lens.aspect) / slope);
    }
    return distance * 1.05;
  }

  /** Looks down more steeply, which suits a world that is played on a plane. */
  lookFromAbove(): void {
    this.lens.position.set(0, 11, 8).add(this.target);
    this.controls.update();
  }

  frame(box: Box3): void {
    if (!box.isEmpty()) this.moveTo(box.getCenter(new Vector3()), this.distanceFor(box));
  }
}
