// "ecs-run" in a browser, or anywhere else that is not Node.

import { loadRapier } from "../physics/index.js";
import { launch, memoryProject } from "./create.js";
import { checkEngineOptions } from "./options.js";
import type { Engine, EngineOptions, WithOlderBackend } from "./types.js";

export * from "./exports.js";

export function createEngine(given?: WithOlderBackend<EngineOptions>): Promise<Engine>;
export function createEngine(given?: EngineOptions): Promise<Engine>;
export async function createEngine(given: EngineOptions = {}): Promise<Engine> {
  const options = checkEngineOptions(given);
  const physics = options.physics === undefined ? await loadRapier() : undefined;
  return launch(options, { project: memoryProject(options), physics });
}
