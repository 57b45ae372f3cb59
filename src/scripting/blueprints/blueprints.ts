import { blueprintsOf } from "../../blueprints/index.js";
import type { Args } from "../../lua/args.js";
import { NIL, Table, textOf, type Value } from "../../lua/values.js";
import type { Bridge } from "../bridge.js";
import { spawnedValue } from "../entity.js";
import { readable, tableArgument } from "../objects/options.js";
import { blueprintValue, keyLocator, readBlueprint, withBlueprintPlace } from "./blueprint-tables.js";

export function registerEntityBluePrint(bridge: Bridge, args: Args): undefined {
  const name = args.nameOf(0, "blueprint");
  const data = readBlueprint(bridge, tableArgument(args, 1));
  const call = bridge.vm.where();
  const scope = bridge.ownership.defining;
  const source = {
    file: scope?.file,
    layer: scope?.layer,
    locate: call === undefined ? undefined : keyLocator(bridge, call),
  };
  // A new blueprint has no entities to update, though the world is searched for some that wait for it.
  bridge.vm.charge(1000 + (bridge.world.count >> (blueprintsOf(bridge.world).has(name) ? 0 : 6)));
  withBlueprintPlace(bridge, () => blueprintsOf(bridge.world).register(name, data, source));
}

export function getEntityBluePrint(bridge: Bridge, args: Args): Value {
  bridge.vm.charge(1000);
  const resolved = withBlueprintPlace(bridge, () => blueprintsOf(bridge.world).resolved(args.nameOf(0, "blueprint")));
  return resolved ? blueprintValue(bridge, resolved) : NIL;
}

export function spawnEntity(bridge: Bridge, args: Args): Value {
  const what = readable(args.at(0));
  if (typeof what !== "string" && !(what instanceof Table))
    return args.fail(0, "blueprint name or table of components");
  const blueprint = typeof what === "string" ? textOf(what) : readBlueprint(bridge, what);
  const overrides = args.isNil(1) ? undefined : readBlueprint(bridge, tableArgument(args, 1));
  return spawnedValue(bridge, () => blueprintsOf(bridge.world).spawn(blueprint, overrides));
}
