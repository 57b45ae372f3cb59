// Checks blueprints, and the tables that scripts spawn.

import { checkTable, treeOf } from "../../blueprints/definitions/check.js";
import { Definition } from "../../blueprints/definitions/definition.js";
import { lineageOf } from "../../blueprints/definitions/lineage.js";
import { parse } from "../../blueprints/definitions/parse.js";
import type { BlueprintError, BlueprintSource } from "../../blueprints/types.js";
import { COLLISION } from "../../components/collision.js";
import { Collision } from "../../components/index.js";
import { isMeshFile, MESH_FORMS, shapeNamed } from "../../components/shapes.js";
import { messageOf } from "../../core/errors.js";
import type { Runtime } from "../../engine/runtime.js";
import type { Faults } from "./faults.js";
import { UnsureNames } from "./unsure-names.js";

export class Tables {
  readonly unsureComponents = new UnsureNames();
  readonly unsureBlueprints = new UnsureNames();
  /** Components whose fields are not known for sure. */
  readonly vague = new Set<string>();
  /** Tables that are not in the library: those to spawn, and blueprints that were registered again. */
  private readonly loose: Definition[] = [];

  constructor(
    private readonly runtime: Runtime,
    private readonly faults: Faults,
  ) {}

  register(name: string, data: Record<string, unknown>, source: BlueprintSource): void {
    const { blueprints } = this.runtime;
    const earlier = blueprints.registry.library.find(name);
    blueprints.register(name, data, source);
    if (!earlier || earlier.source?.layer !== source.layer || earlier.source?.file !== source.file) return;
    this.loose.push(earlier);
    if (source.file === undefined || earlier.placeOf([]) === source.locate?.([])) return;
    const message = `blueprint ${name} is defined twice in this file, and replaces the one at ${earlier.placeOf([])}`;
    this.faults.add(source.locate?.([]) ?? source.file, message, "warning");
  }

  addSpawn(data: Record<string, unknown>, source: BlueprintSource): void {
    this.loose.push(parse(this.runtime.world, new Definition(undefined, source), data, (fault) => this.note(fault)));
  }

  /** Once everything is registered. */
  check(): void {
    const { blueprints, world } = this.runtime;
    const loose = this.loose.flatMap(treeOf);
    const all = [...blueprints.registry.library.all().flatMap(treeOf), ...loose];
    for (const definition of all) this.dropUnsure(definition);
    for (const definition of all) this.checkAssets(definition);
    // Meshes have now been checked, each at its own line.
    world.stores.get(Collision).validate = undefined;
    for (const definition of loose) {
      checkTable(world, blueprints.registry.library, definition, (fault) => this.note(fault, definition));
    }
    for (const fault of blueprints.check()) this.note(fault);
  }

  private note(fault: BlueprintError, table?: Definition): void {
    // A wrong `requires` is the component's fault, not that of each blueprint with it.
    if (!/ requires '/.test(fault.message)) this.faults.addError(fault, table?.placeOf(["extends"]) ?? "");
  }

  private dropUnsure(definition: Definition): void {
    const { blueprints, world } = this.runtime;
    definition.parents = definition.parents.filter((name) => blueprints.has(name) || !this.unsureBlueprints.has(name));
    for (const name of definition.components.keys()) {
      const unsure =
        world.stores.find(name) && !world.stores.isOffered(name)
          ? this.vague.has(name)
          : this.unsureComponents.has(name);
      if (unsure) definition.components.delete(name);
    }
  }

  private checkAssets(definition: Definition): void {
    const { project, world } = this.runtime;
    const attempt = (component: string, field: string, read: (path: string) => unknown): void => {
      const path = fieldOf(definition, component, field);
      try {
        if (typeof path === "string" && (path !== "" || field === "mesh")) read(path);
      } catch (error) {
        const isDrawn = component !== "collision";
        const result = component === "render" ? "will show as a placeholder" : "will be missing";
        const cause = isDrawn ? `${component}.${field} ${result}: ${messageOf(error)}` : error;
        const { place, message } = definition.fault([component, field], cause);
        this.faults.add(place ?? "", message, isDrawn ? "warning" : "error");
      }
    };
    attempt("collision", "mesh", (mesh) => {
      const values = Object.assign([], { [COLLISION.mesh]: mesh, [COLLISION.body]: this.bodyOf(definition) });
      world.stores.get(Collision).validate?.(values);
    });
    attempt("render", "texture", (path) => project.readAsset(path));
    if (world.stores.isOffered("ui")) attempt("ui", "image", (path) => project.readAsset(path));
    if (world.stores.isOffered("sound")) attempt("sound", "file", (path) => project.readAsset(path));
    attempt("render", "mesh", (mesh) => {
      if (isMeshFile(mesh)) project.readAsset(mesh);
      else if (!shapeNamed(mesh)) throw new Error(`"${mesh}" is not ${MESH_FORMS}`);
    });
  }

  /** Where it is not sure, "static", which takes any mesh. */
  private bodyOf(definition: Definition): unknown {
    if (definition.source?.file === undefined) return fieldOf(definition, "collision", "body") ?? "static";
    try {
      const lineage = lineageOf(this.runtime.blueprints.registry.library, definition, true);
      return lineage.map((one) => fieldOf(one, "collision", "body")).findLast(Boolean) ?? "dynamic";
    } catch {
      return "static";
    }
  }
}

function fieldOf(definition: Definition, component: string, field: string): unknown {
  const entry = definition.components.get(component);
  return entry instanceof Map ? entry.get(field) : undefined;
}
