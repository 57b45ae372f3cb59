import type { Source } from "../lua/sources.js";
import { MemoryProject, type Project } from "./project.js";
import { type Platform, Runtime } from "./runtime.js";
import { Vetting } from "./tuning/vetting.js";
import type { EngineOptions } from "./types.js";

export function memoryProject({ files, file = "" }: EngineOptions): MemoryProject {
  return new MemoryProject(files, file.replace(/^(\.\/)+/, "").replace(/[^/]*$/, ""));
}

function mainScript({ source, file }: EngineOptions, project: Project): Source | undefined {
  if (source !== undefined) return { name: file ?? "main.lua", text: source };
  return file === undefined ? undefined : project.read(file);
}

/** Makes an engine, lets the host set it up, loads the definitions and starts the script. */
export async function launch(options: EngineOptions, platform: Platform): Promise<Runtime> {
  const script = mainScript(options, platform.project);
  const runtime = new Runtime(options, platform);
  try {
    await options.setup?.(runtime);
    runtime.world.heldError.during(() => {
      runtime.definitions.loadAll();
      runtime.start(script);
    });
    // The host may yet run more Lua, so a name that nothing uses is no error here.
    for (const { complaint, comesLater } of new Vetting(runtime).checkValues()) {
      if (script && comesLater === "no") runtime.warn(complaint);
    }
  } catch (error) {
    runtime.dispose();
    throw error;
  }
  return runtime;
}
