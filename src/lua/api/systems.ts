import { EcsError } from "../../core/errors.js";
import type { System } from "../../core/systems.js";
import type { Args } from "../vm/args.js";
import { boolean, NIL, type Value } from "../vm/values.js";
import type { Bridge } from "./bridge.js";
import { Claims } from "./claims.js";
import type { Kind } from "./objects/kind.js";
import { apiObject, targetOf } from "./objects/members.js";
import { expectBoolean } from "./objects/options.js";
import { ScriptSystem } from "./script-system.js";
import { toLua } from "./values/convert.js";

const MOST_SYSTEMS = 10_000;

/** By name, so that a handle stays good when a reload replaces its system. */
interface SystemName {
  readonly name: string;
}

function current({ name }: SystemName, { world }: Bridge): System {
  const system = world.systems.get(name);
  if (!system) throw new EcsError(`system '${name}' was removed`);
  return system;
}

export const SYSTEM: Kind<SystemName> = {
  name: "system",
  variable: "system",
  describe: ({ name }) => `system '${name}'`,
  properties: {
    name: { get: ({ name }, { vm }) => vm.text(name) },
    priority: { get: (self, bridge) => toLua(bridge, current(self, bridge).priority) },
    enabled: {
      get: (self, bridge) => boolean(current(self, bridge).enabled),
      set(self, value, bridge) {
        current(self, bridge).enabled = expectBoolean("system.enabled", value);
      },
    },
  },
};

/** The systems that scripts register, and Lua's view of the host's. */
export class ScriptSystems {
  readonly claims = new Claims("system");
  readonly byName = new Map<string, ScriptSystem>();
  private readonly handles = new Map<string, Value>();

  constructor(private readonly bridge: Bridge) {}

  register(args: Args): Value {
    const { vm, world, ownership } = this.bridge;
    const name = args.at(0).ttisstring() ? args.text(0) : args.fail(0, "system name");
    args.table(1);
    const claim = { scope: ownership.defining, place: vm.where() ?? "a script" };
    const system = new ScriptSystem(this.bridge, name, args.at(1), claim);
    const held = this.byName.get(name);
    const standing = held?.entry ? this.claims.compare(name, claim) : "free";
    if (standing === "overridden") return this.handle(name);
    if (standing === "again") {
      throw new EcsError(
        `there is already a system called '${name}', from ${held?.claim.place}; remove it, or rename one`,
      );
    }
    if (world.systems.list().length >= MOST_SYSTEMS) throw new EcsError(`past the limit of ${MOST_SYSTEMS} systems`);
    vm.charge(1000 + world.systems.list().length * 10);
    // A definition file's systems wait until every file has loaded: init may spawn, and a query may name what comes later.
    if (!claim.scope) system.resolve();
    const replaced = standing === "overrides" ? world.systems.extract(name) : undefined;
    try {
      system.entry = world.systems.insert(name, system.spec, replaced?.serial);
    } catch (error) {
      if (replaced) world.systems.restore(replaced);
      throw error;
    }
    this.byName.set(name, system);
    this.claims.byName.set(name, claim);
    if (replaced) held?.dispose();
    if (!claim.scope) system.initialise();
    return this.handle(name);
  }

  /** Calls every `init` that was put off. */
  initialiseAll(): void {
    for (const system of [...this.byName.values()]) if (system.entry) system.initialise();
  }

  get(args: Args): Value {
    const name = args.text(0);
    return this.bridge.world.systems.get(name) ? this.handle(name) : NIL;
  }

  remove(args: Args): Value {
    const name = targetOf(SYSTEM, args.at(0))?.name ?? args.text(0);
    this.byName.delete(name);
    this.claims.byName.delete(name);
    this.handles.delete(name);
    return boolean(this.bridge.world.systems.remove(name));
  }

  private handle(name: string): Value {
    const handle = this.handles.get(name) ?? apiObject(this.bridge, SYSTEM, { name });
    this.handles.set(name, handle);
    return handle;
  }
}
