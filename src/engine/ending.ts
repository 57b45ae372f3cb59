import type { World } from "../core/world.js";
import type { Vm } from "../lua/vm.js";

/** Fires `sig_ending`. Whatever stopped the run, Lua may run once more for its handlers. */
export class Ending {
  /** Whether the script has started. A game that never did must not be saved over a good one by a handler. */
  begun = false;
  /** While the handlers run. */
  firing = false;
  private done = false;

  fire(world: World, vm: Vm): void {
    if (this.done || vm.running) return;
    this.done = true;
    if (!this.begun) world.sig_ending.close();
    const [stopped, halted] = [vm.stopped, world.halted];
    vm.stopped = world.halted = false;
    this.firing = true;
    try {
      world.end();
    } finally {
      this.firing = false;
      if (stopped) vm.stop();
      world.halted ||= halted;
    }
  }
}
