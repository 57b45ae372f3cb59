import { HeapSnapshot } from "../../lua/reload/heap-snapshot.js";
import type { Value } from "../../lua/values.js";
import type { Trial } from "../../scripting/ownership.js";
import { LuaValue } from "../../scripting/values/lua-value.js";
import type { Runtime } from "../runtime.js";

/** All that a definition file can change besides what it registers, as it was before a reload. */
export class Checkpoint implements Trial {
  readonly postponed: (() => void)[] = [];
  readonly signals = new Set<object>();
  readonly restore: () => void;
  private readonly heap = new HeapSnapshot();

  constructor({ world, vm, display, definitions }: Runtime) {
    const { gravity, maxSpeed, storedData } = world;
    const random = world.generator.state.slice();
    const restoreDisplay = display.checkpoint();
    const modules = new Map(vm.modules.all());
    const runs = new Map(definitions.graph.runs);
    for (const table of [vm.globals, vm.modules.loaded]) this.preserve(table);
    for (const { value } of modules.values()) this.preserve(value);
    if (storedData instanceof LuaValue) this.preserve(storedData.value);
    this.restore = () => {
      for (const file of new Set([...vm.modules.all().keys(), ...modules.keys()])) {
        if (vm.modules.all().get(file) !== modules.get(file)) vm.modules.restore(file, modules.get(file));
      }
      this.heap.restore();
      Object.assign(world, { gravity, maxSpeed, storedData });
      world.generator.state.set(random);
      restoreDisplay();
      definitions.graph.runs = runs;
    };
  }

  preserve(value: Value): void {
    this.heap.add(value);
  }
}
