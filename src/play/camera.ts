import { checkArgument, checkOptions, type OptionKinds } from "../core/arguments.js";
import { type Entity, NULL_ENTITY } from "../core/entities/entity-table.js";
import { EcsError } from "../core/errors.js";
import { checkNumber, checkVec3 } from "../core/schema/check.js";
import type { Vec3, Vec3Like } from "../core/values/vec3.js";
import type { World } from "../core/world.js";

/** What is left out stays as the view is. */
export interface FollowOptions {
  /** In metres. */
  readonly distance?: number;
  /** Degrees round the entity. At 0 the camera is on its +Z side, at 90 on its +X side. */
  readonly yaw?: number;
  /** Degrees above the horizon. */
  readonly pitch?: number;
  /** About how many seconds it lags behind. */
  readonly smoothing?: number;
}

/** @internal */
export const FOLLOW_OPTIONS: OptionKinds<FollowOptions> = {
  distance: "a number",
  yaw: "a number",
  pitch: "a number",
  smoothing: "a number",
};

const RANGES = { distance: [0.01, 1e6], yaw: [-Infinity, Infinity], pitch: [-90, 90], smoothing: [0, Infinity] };

/** @internal Replaced whole at each change, so that keeping one is a checkpoint. */
export interface CameraState {
  readonly followed: Entity;
  readonly options: FollowOptions;
  readonly placed: { readonly position: Vec3; readonly target: Vec3 } | undefined;
  readonly fov: number;
  readonly orthographic: boolean;
}

/** @internal */
export const FREE_CAMERA: CameraState = Object.freeze({
  followed: NULL_ENTITY,
  options: {},
  placed: undefined,
  fov: 42,
  orthographic: false,
});

/** Where the game wants to be seen from. A page does the looking. */
export class Camera {
  /** @internal */
  state = FREE_CAMERA;

  /** @internal */
  constructor(private readonly world: World) {}

  /** Degrees from the bottom of the view to its top. */
  get fov(): number {
    return this.state.fov;
  }

  set fov(degrees: number) {
    this.state = { ...this.state, fov: checkNumber("camera.fov", degrees, 1, 179) };
  }

  /** No perspective: everything is drawn at the size that it would have at the camera's target. */
  get orthographic(): boolean {
    return this.state.orthographic;
  }

  set orthographic(orthographic: boolean) {
    checkArgument("camera.orthographic", orthographic, "a boolean");
    this.state = { ...this.state, orthographic };
  }

  /** `NULL_ENTITY` leaves the camera where it is. */
  follow(entity: Entity, given: FollowOptions = {}): void {
    if (entity !== NULL_ENTITY) this.world.slotOf(entity);
    this.state = { ...this.state, followed: entity, options: checkFollowOptions(given), placed: undefined };
  }

  place(position: Vec3Like, target: Vec3Like): void {
    const placed = {
      position: checkVec3("the position of the camera", position),
      target: checkVec3("the target of the camera", target),
    };
    if (placed.position.equals(placed.target)) throw new EcsError("the camera cannot look at the point where it is");
    this.state = { ...this.state, followed: NULL_ENTITY, options: {}, placed };
  }
}

/** @internal */
export function checkFollowOptions(given: FollowOptions): FollowOptions {
  checkOptions("camera:follow", given, FOLLOW_OPTIONS);
  const options: Record<string, number> = {};
  for (const [name, [least, most]] of Object.entries(RANGES)) {
    const value = given[name as keyof FollowOptions];
    if (value !== undefined) options[name] = checkNumber(`'${name}' of camera:follow`, value, least, most);
  }
  return options;
}
