import { EcsError } from "../../core/errors.js";
import { globalHint } from "../errors/nil-hints.js";
import { metamethod } from "../interpreter/metamethods.js";
import { NIL, textOf, type Value } from "../values.js";
import type { Vm } from "../vm.js";

/** Uses no metatable, so scripts may still give `_G` their own. `_G.name` stays a way to ask whether one exists. */
export class Strictness {
  private readonly assigned = new Set<string>();

  constructor(private readonly vm: Vm) {}

  assigning(table: Value, key: Value): void {
    if (table === this.vm.globals && typeof key === "string") this.assigned.add(key);
  }

  knows(key: string): boolean {
    return this.assigned.has(key);
  }

  /** For a global that is nil. */
  reading(table: Value, key: Value): void {
    const { vm } = this;
    if (table !== vm.globals || typeof key !== "string") return;
    if (this.assigned.has(key) || metamethod(vm, table, vm.events.index) !== NIL) return;
    vm.charge(5000);
    const name = textOf(key);
    throw new EcsError(`undefined global '${name}' (--strict)${globalHint(name, vm.calls[vm.depth - 1], vm.globals)}`);
  }
}
