import { writeSync } from "node:fs";
import { inspect } from "node:util";
import type { Project } from "../engine/project.js";
import type { Platform } from "../engine/runtime.js";
import { memoryGuard } from "./memory-guard.js";
import { rapierBackend } from "./rapier.js";

/** The status for an internal error, from sysexits.h. */
const INTERNAL_ERROR = 70;

/** Ends the process, since a script's `pcall` would swallow an exception. */
function exitOnJitFault(place: string, thrown: unknown): never {
  writeSync(2, `ecs-run: the JIT failed on the function at ${place}\n${inspect(thrown)}\n`);
  process.exit(INTERNAL_ERROR);
}

export function nodePlatform(project: Project, checkMemory = memoryGuard()): Platform {
  const onJitFault = process.env.ECS_RUN_JIT_FAULTS === "fatal" ? exitOnJitFault : undefined;
  return { project, physics: rapierBackend, checkMemory, onJitFault };
}
