import {
  DirectionalLight,
  DoubleSide,
  Group,
  HemisphereLight,
  Mesh,
  PlaneGeometry,
  ShaderMaterial,
  Vector3,
} from "three";
import type { Lamp } from "../picture.js";
import { colorOf } from "./colors.js";

export const SUN = { color: "#fff6ea", intensity: 1.9 };
const SKY = { color: "#eef2ff", ground: "#77707a", intensity: 1.55 };
const SUN_DIRECTION = new Vector3(-0.45, 0.8, 0.4);

const GRID_VERTEX = `
  varying vec3 place;
  void main() {
    place = (modelMatrix * vec4(position, 1.0)).xyz;
    gl_Position = projectionMatrix * viewMatrix * vec4(place, 1.0);
  }`;

const GRID_FRAGMENT = `
  uniform vec3 centre;
  uniform float reach, cell, fineness;
  varying vec3 place;
  float lines(float size) {
    vec2 cells = place.xz / size, pixel = fwidth(cells);
    vec2 away = abs(fract(cells - 0.5) - 0.5) / pixel;
    return (1.0 - min(min(away.x, away.y), 1.0)) * (1.0 - smoothstep(0.1, 0.5, max(pixel.x, pixel.y)));
  }
  void main() {
    vec2 axis = 1.0 - min(abs(place.zx) / fwidth(place.zx), 1.0);
    vec3 color = mix(mix(vec3(0.6, 0.67, 0.8), vec3(0.95, 0.45, 0.45), axis.x), vec3(0.4, 0.62, 1.0), axis.y);
    float strength = max(max(lines(cell) * 0.16 * fineness, lines(cell * 10.0) * 0.24), max(axis.x, axis.y) * 0.5);
    gl_FragColor = vec4(color, strength * (1.0 - smoothstep(0.15, 1.0, distance(place.xz, centre.xz) / reach)));
  }`;

/** The lights and the ground grid. Both go where the camera looks, so they suit a world of any size. */
export class Surroundings extends Group {
  readonly sun = new DirectionalLight(SUN.color, SUN.intensity);
  readonly sky = new HemisphereLight(SKY.color, SKY.ground, SKY.intensity);
  /** From the ground to the sun. */
  readonly sunward = SUN_DIRECTION.clone();
  readonly grid = new Mesh(
    new PlaneGeometry(2, 2).rotateX(-Math.PI / 2),
    new ShaderMaterial({
      uniforms: { centre: { value: new Vector3() }, reach: { value: 1 }, cell: { value: 1 }, fineness: { value: 1 } },
      vertexShader: GRID_VERTEX,
      fragmentShader: GRID_FRAGMENT,
      transparent: true,
      depthWrite: false,
      side: DoubleSide,
    }),
  );

  constructor() {
    super();
    this.sun.shadow.mapSize.set(2048, 2048);
    this.sun.shadow.radius = 3;
    this.sun.shadow.intensity = 0.75;
    this.add(this.sky, this.sun, this.sun.target, this.grid);
  }

  /** A game's own light in the place of the sun, or none. One that is not turned keeps the usual direction. */
  setSun(lamp: Lamp | undefined): void {
    this.sun.color.copy(colorOf(lamp?.color ?? SUN.color));
    this.sun.intensity = SUN.intensity * (lamp?.intensity ?? 1);
    if (lamp && lamp.forward[2] !== 1) this.sunward.fromArray(lamp.forward).negate();
    else this.sunward.copy(SUN_DIRECTION);
  }

  /** A game's ambient lights in the place of the sky's, if it has any. */
  setSky(lamps: readonly Lamp[]): void {
    const { color, groundColor } = this.sky;
    color.set(lamps.length > 0 ? "black" : SKY.color);
    for (const lamp of lamps) color.add(colorOf(lamp.color).multiplyScalar(lamp.intensity));
    if (lamps.length > 0) groundColor.copy(color).multiplyScalar(0.3);
    else groundColor.set(SKY.ground);
  }

  centreOn(target: Vector3, distance: number): void {
    const { sun, grid } = this;
    // In steps, so that shadows do not shimmer while the camera zooms.
    const half = 1.5 ** Math.ceil(Math.log(distance) / Math.log(1.5));
    sun.target.position.copy(target);
    sun.position.copy(target).addScaledVector(this.sunward, half * 3);
    Object.assign(sun.shadow.camera, { left: -half, right: half, top: half, bottom: -half, near: 0, far: half * 6 });
    sun.shadow.camera.updateProjectionMatrix();
    sun.shadow.normalBias = half / 300;

    const { uniforms } = grid.material;
    const magnitude = Math.log10(distance / 6);
    uniforms.centre.value.copy(target);
    uniforms.reach.value = distance * 2.5;
    uniforms.cell.value = 10 ** Math.floor(magnitude);
    uniforms.fineness.value = 1 - (magnitude - Math.floor(magnitude)) ** 2;
    // Just under zero, where a floor's top hides it instead of flickering through it.
    grid.position.set(target.x, -distance / 1000, target.z);
    grid.scale.setScalar(distance * 2.5);
  }
}
