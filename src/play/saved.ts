// The section of a save that holds the view and the pace of a game.
import { parseColor } from "../components/color.js";
import { NULL_ENTITY } from "../core/entities/entity-table.js";
import { EcsError, messageOf } from "../core/errors.js";
import type { Loading, SaveSection } from "../core/save-sections.js";
import { TIME_SCALE } from "../core/timers.js";
import { describeValue, isPlainObject } from "../core/values/data.js";
import { isFlag, misfit, numberIn, optional, type Shape } from "../core/values/json-checks.js";
import type { Vec3 } from "../core/values/vec3.js";
import type { World } from "../core/world.js";
import { Camera, type CameraState, checkFollowOptions, type FollowOptions, FREE_CAMERA } from "./camera.js";
import type { Display } from "./display.js";

interface SavedCamera {
  readonly follow?: number;
  readonly options?: FollowOptions;
  readonly position?: Vec3;
  readonly target?: Vec3;
  readonly fov: number;
  readonly orthographic: boolean;
}

interface Saved {
  readonly paused?: boolean;
  readonly timeScale?: number;
  readonly background?: unknown;
  readonly camera?: SavedCamera;
}

const SHAPE: Shape = {
  paused: optional(isFlag),
  timeScale: optional(numberIn(TIME_SCALE.least, TIME_SCALE.most)),
  camera: optional(isPlainObject),
};

export function displaySection(world: World, display: Display): SaveSection {
  return {
    write() {
      const { paused, timeScale } = world;
      const { background, camera } = display;
      const saved: Saved = {
        ...(paused && { paused }),
        ...(timeScale !== 1 && { timeScale }),
        ...(background !== undefined && { background }),
        ...(camera.state !== FREE_CAMERA && { camera: savedCamera(world, camera.state) }),
      };
      return Object.keys(saved).length > 0 ? saved : undefined;
    },
    read(given = {}, loading) {
      if (!isPlainObject(given)) throw new EcsError(`must be an object, got ${describeValue(given)}`);
      const wrong = misfit(given, SHAPE);
      if (wrong !== undefined) throw new EcsError(`has a wrong "${wrong}"`);
      const { paused = false, timeScale = 1, background, camera } = given as Saved;
      const color = background === undefined ? undefined : checked("background", () => parseColor(background));
      const state = camera && checked("camera", () => cameraState(world, camera, loading));
      return () => {
        Object.assign(world, { paused, timeScale });
        display.background = color;
        // A save that says nothing of the camera leaves it to the script.
        if (state) display.camera.state = state;
      };
    },
  };
}

function savedCamera(world: World, { followed, options, placed, fov, orthographic }: CameraState): SavedCamera {
  return { ...(world.isAlive(followed) && { follow: followed, options }), ...placed, fov, orthographic };
}

function cameraState(world: World, saved: SavedCamera, loading: Loading): CameraState {
  const camera = Object.assign(new Camera(world), { fov: saved.fov, orthographic: saved.orthographic });
  if (saved.position !== undefined) camera.place(saved.position, saved.target as Vec3);
  const followed = saved.follow === undefined ? NULL_ENTITY : loading.entity(saved.follow);
  return { ...camera.state, followed, options: checkFollowOptions(saved.options ?? {}) };
}

function checked<Value>(key: string, read: () => Value): Value {
  try {
    return read();
  } catch (error) {
    throw new EcsError(`has a wrong "${key}": ${messageOf(error)}`);
  }
}
