// What "ecs-run" exports in Node and in a browser alike. Each name here is a promise.
export { Character } from "../components/character.js";
export { Collision } from "../components/collision.js";
export { Health } from "../components/health.js";
export { Joint } from "../components/joint.js";
export { Lifetime } from "../components/lifetime.js";
export { Render } from "../components/render.js";
export { Transform } from "../components/transform.js";
export { Velocity } from "../components/velocity.js";
export { ScriptError } from "../lua/errors/script-error.js";
export type {
  BodySettings,
  CharacterMove,
  CharacterOutcome,
  ColliderSettings,
  JointSettings,
  Motion,
  PhysicsBackend,
  Placement,
  Point,
  Probe,
  Restraints,
  StepListener,
  StepSettings,
} from "../physics/backend.js";
export type { SearchFilter, SearchShape } from "../physics/search-options.js";
export type { Search, SearchHit } from "../physics/searches.js";
export type { Camera, FollowOptions } from "../play/camera.js";
export type { Display } from "../play/display.js";
export { Animation, Label, Light, Sound, Ui } from "../play/index.js";
export type { Input as EngineInput, Pointer } from "../play/input.js";
export type { SoundOptions } from "../play/sounds.js";
export { type Tween, tween } from "../play/tween.js";
export type { SaveSlots } from "../scripting/save-slots.js";
export * from "./core.js";
export type { Engine, EngineOptions, FileChanges, ReloadResult, Scalar } from "./types.js";
