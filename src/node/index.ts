// "ecs-run" in Node.
import { launch, memoryProject } from "../engine/create.js";
import type { Engine, EngineOptions } from "../engine/types.js";
import { rapierBackend } from "./rapier.js";

export * from "../engine/exports.js";

export function createEngine(options: EngineOptions = {}): Promise<Engine> {
  return launch(options, { project: memoryProject(options), physics: rapierBackend });
}
