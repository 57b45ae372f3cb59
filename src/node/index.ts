// "ecs-run" in Node.

import { EcsError } from "../core/errors.js";
import { launch, memoryProject } from "../engine/create.js";
import { checkEngineOptions } from "../engine/options.js";
import type { Engine, EngineOptions, WithOlderBackend } from "../engine/types.js";
import { DiskProject } from "./disk-project.js";
import { nodePlatform } from "./platform.js";
import { SaveFolder } from "./save-folder.js";

export * from "../engine/exports.js";

export interface NodeEngineOptions extends EngineOptions {
  /** The folder that `require` and meshes may read. The default is the folder of `file`. */
  readonly root?: string;
  /** Definition folders. The default is blueprints/ in `root`, else in the working directory. */
  readonly blueprints?: readonly string[];
  /** The folder where `saveGame` keeps its slots. Without it they stay in memory. */
  readonly saveDir?: string;
}

/** Scripts reach the disk only through what is named here: `file` without `source`, `root`, `blueprints` or `saveDir`. */
export function createEngine(given?: WithOlderBackend<NodeEngineOptions>): Promise<Engine>;
export function createEngine(given?: NodeEngineOptions): Promise<Engine>;
export async function createEngine(given: NodeEngineOptions = {}): Promise<Engine> {
  const options = checkEngineOptions(given, { root: "a string", blueprints: "a list of strings", saveDir: "a string" });
  const { files, saveDir } = options;
  if (files && (options.root !== undefined || options.blueprints))
    throw new EcsError("'files' is a project in memory; it cannot go with 'root' or 'blueprints', which are on disk");
  if (options.saves && saveDir !== undefined) throw new EcsError("give either 'saves' or 'saveDir', not both");
  const disk = files ? undefined : diskProject(options);
  const saves = saveDir === undefined ? options.saves : new SaveFolder(saveDir);
  return launch(
    { ...options, file: disk?.script ?? options.file, saves },
    nodePlatform(disk ?? memoryProject(options)),
  );
}

function diskProject({ source, file, root, blueprints }: NodeEngineOptions): DiskProject | undefined {
  const script = source === undefined ? file : undefined;
  // With definition folders alone, the working directory stays out of reach.
  const folder = root ?? (script === undefined ? blueprints?.[0] : undefined);
  return script === undefined && folder === undefined
    ? undefined
    : new DiskProject({ script, root: folder, blueprints });
}
