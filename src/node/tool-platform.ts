import type { Project } from "../engine/project.js";
import type { Platform } from "../engine/runtime.js";
import { memoryGuard } from "./memory-guard.js";
import { rapierBackend } from "./rapier.js";

/** For a tool that makes worlds of its own, outside any session. */
export function toolPlatform(project: Project): Platform {
  return { project, physics: rapierBackend, checkMemory: memoryGuard() };
}
