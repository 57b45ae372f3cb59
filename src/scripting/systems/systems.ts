import { EcsError } from "../../core/errors.js";
import type { System } from "../../core/systems.js";
import type { Args } from "../../lua/args.js";
import { NIL, text, type Value } from "../../lua/values.js";
import type { Bridge } from "../bridge.js";
import type { Kind } from "../objects/kind.js";
import { apiObject, targetOf } from "../objects/members.js";
import { expectBoolean } from "../objects/options.js";
import { RegisteredNames } from "../registered-names.js";
import { toLua } from "../values/convert.js";
import { likelyStarters } from "./compat.js";
import { ScriptSystem } from "./script-system.js";
import { SystemSwap } from "./system-swap.js";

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
    name: { get: ({ name }) => text(name) },
    priority: { get: (self, bridge) => toLua(bridge, current(self, bridge).priority) },
    enabled: {
      get: (self, bridge) => current(self, bridge).enabled,
      set(self, value, bridge) {
        current(self, bridge).enabled = expectBoolean("system.enabled", value);
      },
    },
  },
};

/** The systems that scripts register, and Lua's view of the host's. */
export class ScriptSystems {
  /** A registration of nothing is the script's removal of a file's system, which a reload must not bring back. */
  readonly registered = new RegisteredNames<ScriptSystem | undefined>("system");
  /** Those that count. */
  readonly byName = new Map<string, ScriptSystem>();
  /** While definitions load. */
  swap: SystemSwap | undefined = undefined;
  private readonly handles = new Map<string, Value>();

  constructor(private readonly bridge: Bridge) {
    const { loadChanges } = bridge;
    if (!loadChanges) return;
    loadChanges.likelyStarters = () => likelyStarters(this.byName.values());
    loadChanges.placeOf = (activity) =>
      [...this.byName.values()].find(({ entry }) => entry?.activity === activity)?.registrant.place;
  }

  register(args: Args): Value {
    const { vm, world, ownership } = this.bridge;
    const name = args.nameOf(0, "system");
    args.table(1);
    const registrant = { scope: ownership.defining, place: vm.where() ?? "a script" };
    const system = new ScriptSystem(this.bridge, name, args.at(1), registrant);
    if (world.systems.count >= MOST_SYSTEMS) throw new EcsError(`past the limit of ${MOST_SYSTEMS} systems`);
    vm.charge(1000 + world.systems.count * 10);
    // A definition file's systems wait until every file has loaded: init may spawn, and a query may name what comes later.
    if (!registrant.scope) system.resolve();
    this.enter(name, system);
    if (registrant.scope) return this.handle(name);
    // One that a file's init or timer registers goes with that file.
    ownership.ownerOfNew(false)?.owned.add({ cancel: () => this.byName.get(name) === system && this.drop(name) });
    system.initialise();
    return this.handle(name);
  }

  /** Until they end, no `init` or `dispose` runs. */
  begin(): SystemSwap {
    this.swap = new SystemSwap(this.bridge.world, this);
    return this.swap;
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
    return this.drop(targetOf(SYSTEM, args.at(0))?.name ?? args.text(0));
  }

  /** Gives the world the registration that counts, in the place of the system that it replaces. */
  follow(name: string): void {
    const { systems } = this.bridge.world;
    const [held, wanted] = [this.byName.get(name), this.registered.top(name)];
    if (held === wanted) return;
    const replaced = held?.entry && systems.extract(name);
    try {
      if (wanted) wanted.entry = systems.insert(name, wanted.spec, replaced?.serial ?? this.swap?.serialOf(name));
    } catch (error) {
      if (replaced) systems.restore(replaced);
      throw error;
    }
    if (wanted) this.byName.set(name, wanted);
    else this.byName.delete(name);
    if (this.swap) this.swap.note(held, wanted);
    else if (replaced) held?.dispose();
  }

  private enter(name: string, system: ScriptSystem): void {
    const before = this.registered.of(name);
    const held = this.byName.get(name);
    try {
      const earlier = this.registered.add(name, { ...system.registrant, thing: system });
      // The host may have removed it.
      if (earlier?.thing && (earlier.thing !== held || held.entry)) {
        throw new EcsError(
          `there is already a system called '${name}', from ${earlier.place}; remove it, or rename one`,
        );
      }
      this.follow(name);
    } catch (error) {
      this.registered.set(name, before);
      throw error;
    }
  }

  private drop(name: string): boolean {
    const { systems } = this.bridge.world;
    const ofFiles = this.swap ? [] : this.registered.of(name).filter(({ scope }) => scope);
    this.registered.set(name, ofFiles);
    if (ofFiles.length > 0) this.registered.add(name, { scope: undefined, place: "a script", thing: undefined });
    this.byName.delete(name);
    this.handles.delete(name);
    return this.swap ? systems.extract(name) !== undefined : systems.remove(name);
  }

  private handle(name: string): Value {
    const handle = this.handles.get(name) ?? apiObject(this.bridge, SYSTEM, { name });
    this.handles.set(name, handle);
    return handle;
  }
}
