import { BlueprintError } from "../blueprints/index.js";
import { Scope } from "../lua/api/ownership.js";
import type { DefinitionFile } from "./project.js";
import type { Runtime } from "./runtime.js";

const NO_SPAWNING =
  "a definition file may not spawn or change entities while it loads; do that in the script, or in a system's init";
const NO_WAITING = "a definition file may not wait while it loads; wait in a task: startTask(function() ... end)";

/** Loads a project's definition files. */
export class Definitions {
  constructor(private readonly runtime: Runtime) {}

  /** A file that fails is reported, and the others still load. */
  loadAll(): void {
    const { world, project } = this.runtime;
    world.lifecycle.lock = NO_SPAWNING;
    try {
      for (const file of project.definitionFiles()) this.load(file);
    } finally {
      world.lifecycle.lock = undefined;
    }
  }

  private load({ name, layer }: DefinitionFile): void {
    const { vm, project, blueprints, bridge } = this.runtime;
    const scope = new Scope(name, layer);
    bridge.ownership.defining = scope;
    scope.loading = true;
    try {
      const source = project.read(name);
      if (/\.json$/i.test(name)) blueprints.registerJson(source.text, { file: name, layer });
      else vm.run(vm.modules.once(source), [], { label: name, scope, noWait: NO_WAITING });
    } catch (error) {
      vm.report(error, error instanceof BlueprintError ? error.place : undefined);
    } finally {
      scope.loading = false;
      bridge.ownership.defining = undefined;
    }
  }
}
