import { readersOf } from "../../core/queries/readers.js";
import { sectionsOf } from "../../core/save-sections.js";
import { HeapSnapshot } from "../../lua/reload/heap-snapshot.js";
import { NIL, type Value } from "../../lua/values.js";
import type { Trial } from "../../scripting/ownership.js";
import { LuaValue } from "../../scripting/values/lua-value.js";
import type { Runtime } from "../runtime.js";

/** All that a definition file can change besides what it registers, as it was before a reload. */
export class Checkpoint implements Trial {
  readonly postponed: (() => void)[] = [];
  readonly undos: (() => void)[] = [];
  readonly signals = new Set<object>();
  readonly restore: () => void;
  private readonly heap = new HeapSnapshot();

  constructor({ world, vm, bridge, display, definitions, tuning }: Runtime) {
    const { gravity, maxSpeed, storedData } = world;
    const random = world.generator.state.slice();
    const parts = [
      display,
      world.relations,
      readersOf(world),
      tuning,
      vm.addedGlobals,
      ...sectionsOf(world).byName.values(),
    ];
    for (const part of parts) if (part?.checkpoint) this.undos.push(part.checkpoint());
    const modules = new Map(vm.modules.all());
    const runs = new Map(definitions.graph.runs);
    for (const table of [vm.globals, vm.modules.loaded, vm.stringMetatable]) this.preserve(table);
    for (const { value } of modules.values()) this.preserve(value);
    for (const { type } of world.stores.all) {
      for (const method of type.methods.values()) this.preserve(bridge.components.scriptMethods.get(method) ?? NIL);
    }
    if (storedData instanceof LuaValue) this.preserve(storedData.value);
    this.restore = () => {
      for (const file of new Set([...vm.modules.all().keys(), ...modules.keys()])) {
        if (vm.modules.all().get(file) !== modules.get(file)) vm.modules.restore(file, modules.get(file));
      }
      this.heap.restore();
      Object.assign(world, { gravity, maxSpeed, storedData });
      world.generator.state.set(random);
      for (const undo of this.undos.reverse()) undo();
      definitions.graph.runs = runs;
    };
  }

  preserve(value: Value): void {
    this.heap.add(value);
  }
}
