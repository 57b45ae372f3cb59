export { Blueprints, blueprintsOf } from "./blueprints.js";
export { describeReload, showValue } from "./reload/changes.js";
export { type CloneOptions, type CopyOptions, cloneEntity, copyComponent, swapComponents } from "./spawning/clone.js";
export {
  type BlueprintChange,
  type BlueprintData,
  BlueprintError,
  type BlueprintSource,
  type BlueprintTransaction,
  type Handler,
  type KeyPath,
  type ReloadReport,
  ScriptHandler,
} from "./types.js";
