// The values that definition files set outside of any blueprint: what they return, globals, the locals that their
// functions use, and the world's settings. A picture before a reload and one after it tell what it changed.
import { treeOf } from "../../blueprints/definitions/check.js";
import { pathTo } from "../../core/values/data.js";
import { clipped } from "../../core/words.js";
import { Closure } from "../../lua/functions.js";
import { sameFunction } from "../../lua/reload/same-function.js";
import { tableEntries } from "../../lua/tables.js";
import { binaryOf, isNumber, numberOf, Table, textOf, type Value } from "../../lua/values.js";
import { LuaHandler } from "../../scripting/blueprints/lua-handler.js";
import { LuaValue } from "../../scripting/values/lua-value.js";
import { Vec3Handle } from "../../scripting/vec3.js";
import type { Runtime } from "../runtime.js";

// Tuning values lie near the top of small tables. A game's large state is not worth the walk.
const DEEPEST = 4;
const MOST_ENTRIES = 500;
const MOST_A_ROOT = 5000;
const LONGEST_VALUE = 40;

export class LooseValues {
  /** Each is a value as it is shown, or a function. */
  private readonly byPath = new Map<string, string | Closure>();
  private readonly reached = new Set<Table | Closure>();
  private readonly functions: Closure[] = [];
  private left = 0;

  constructor({ vm, world, blueprints, systems }: Runtime, files: ReadonlySet<string>) {
    this.reached.add(vm.globals).add(vm.modules.loaded);
    for (const file of files) this.addRoot(file.replace(/.*[/\\]|\.lua$/gi, ""), vm.modules.all().get(file)?.value);
    for (const [name, value] of tableEntries(vm.globals))
      if (typeof name === "string") this.addRoot(textOf(name), value);
    if (world.storedData instanceof LuaValue) this.addRoot("world.data", world.storedData.value);
    const { x, y, z } = world.gravity;
    this.byPath.set("world.gravity", `vec3(${x}, ${y}, ${z})`).set("world.maxSpeed", String(world.maxSpeed));

    const written = blueprints.registry.library.all().filter(({ source }) => files.has(source?.file ?? ""));
    for (const { onSpawn, onStart, handlers, components } of written.flatMap(treeOf)) {
      const members = [...components.values()].flatMap((entry) => (entry instanceof Map ? [...entry.values()] : []));
      for (const handler of [onSpawn, onStart, ...handlers.values(), ...members]) {
        if (handler instanceof LuaHandler) this.addFunction(handler.fn);
      }
    }
    for (const system of systems.byName.values()) {
      if (files.has(system.registrant.scope?.file ?? ""))
        for (const hook of Object.values(system.hooks)) this.addFunction(hook);
    }
    for (const { cells, proto } of this.functions) {
      for (const [index, cell] of cells.entries()) this.addRoot(proto.upvalueName(index), cell.value);
    }
  }

  /** In words, as in "tuning.speed 5 -> 8". */
  changesSince(before: LooseValues): string[] {
    return [...this.byPath].flatMap(([path, now]) => {
      const old = before.byPath.get(path);
      if (old === undefined || old === now) return [];
      if (typeof old === "string" && typeof now === "string") return `${path} ${old} -> ${now}`;
      return old instanceof Closure && now instanceof Closure && sameFunction(old, now) ? [] : `${path} changed`;
    });
  }

  private addRoot(path: string, value: Value | undefined): void {
    this.left = MOST_A_ROOT;
    if (value !== undefined && !this.byPath.has(path)) this.add(path, value, 0);
  }

  private add(path: string, value: Value, depth: number): void {
    if (this.left-- < 0) return;
    if (!(value instanceof Table)) {
      const shown = value instanceof Closure ? value : show(value);
      if (shown !== undefined) this.byPath.set(path, shown);
      this.addFunction(value);
    } else if (depth < DEEPEST && !this.reached.has(value)) {
      this.reached.add(value);
      for (const [key, item] of tableEntries(value, MOST_ENTRIES)) {
        const name = typeof key === "string" ? textOf(key) : isNumber(key) ? numberOf(key) : undefined;
        if (name !== undefined) this.add(pathTo(path, name), item, depth + 1);
      }
    }
  }

  private addFunction(value: Value | undefined): void {
    if (!(value instanceof Closure) || this.reached.has(value)) return;
    this.reached.add(value);
    this.functions.push(value);
  }
}

function show(value: Value): string | undefined {
  if (typeof value === "boolean") return String(value);
  if (typeof value === "string")
    return JSON.stringify(clipped(textOf(value.slice(0, 4 * LONGEST_VALUE)), LONGEST_VALUE));
  if (value instanceof Vec3Handle) return `vec3(${value.vector.x}, ${value.vector.y}, ${value.vector.z})`;
  return isNumber(value) ? binaryOf(value) : undefined;
}
