import { EcsError } from "../../core/errors.js";
import { globalHint } from "../errors/nil-hints.js";
import { tableGet } from "../tables.js";
import { metafield } from "../text/tostring.js";
import { tableValue, textOf } from "../values.js";
import type { Vm } from "../vm.js";

/** Uses no metatable, so scripts may still give `_G` their own. `_G.name` stays a way to ask whether one exists. */
export function makeStrict(vm: Vm): void {
  const assigned = new Set<string>();
  vm.state.l_G.strict = {
    assigning(table, key) {
      if (table === vm.globals && key.ttisstring()) assigned.add(textOf(key));
    },
    reading(table, key) {
      if (table !== vm.globals || !key.ttisstring() || !tableGet(table, key).ttisnil()) return;
      const name = textOf(key);
      if (assigned.has(name) || !metafield(vm.state, tableValue(table), "__index").ttisnil()) return;
      vm.charge(5000);
      const hint = globalHint(name, (vm.runner.thread ?? vm.state).ci, table);
      throw new EcsError(`undefined global '${name}' (--strict)${hint}`);
    },
  };
}
