// What "ecs-run" exports in Node and in a browser alike. Each name here is a promise.
export { Collision, Health, Lifetime, Render, Transform, Velocity } from "../components/index.js";
export type { SaveSlots } from "../lua/api/save-slots.js";
export { ScriptError } from "../lua/vm/script-error.js";
export type { PhysicsBackend } from "../physics/index.js";
export * from "./core.js";
export type { Engine, EngineOptions } from "./types.js";
