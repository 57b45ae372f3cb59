import type { SystemEntry } from "../../core/systems.js";
import type { World } from "../../core/world.js";
import type { Registrations } from "../registered-names.js";
import type { ScriptSystem } from "./script-system.js";
import type { ScriptSystems } from "./systems.js";

interface Before {
  readonly entry: SystemEntry;
  readonly enabled: boolean;
  /** None for the host's. */
  readonly system: ScriptSystem | undefined;
}

/** The systems that come and go while definitions load. The world has the new ones at once, but no hook runs. */
export class SystemSwap implements Registrations {
  private readonly before = new Map<string, Before>();
  private readonly counted: Map<string, ScriptSystem>;
  private readonly restoreNames: () => void;
  /** Every system that went in or out. */
  private readonly moved = new Set<ScriptSystem>();

  constructor(
    private readonly world: World,
    private readonly systems: ScriptSystems,
  ) {
    this.counted = new Map(systems.byName);
    this.restoreNames = systems.registered.checkpoint();
    for (const entry of world.systems.list() as SystemEntry[]) {
      const system = systems.byName.get(entry.name);
      this.before.set(entry.name, { entry, enabled: entry.enabled, system: system?.entry && system });
    }
  }

  serialOf(name: string): number | undefined {
    return this.before.get(name)?.entry.serial;
  }

  note(left: ScriptSystem | undefined, came: ScriptSystem | undefined): void {
    if (left) this.moved.add(left);
    if (!came?.entry) return;
    this.moved.add(came);
    const old = this.before.get(came.name);
    if (old?.system) came.entry.enabled = came.enabledAfter(old.system, old.enabled);
  }

  forget(files: ReadonlySet<string>): void {
    for (const name of this.systems.registered.forget(files).keys()) this.systems.follow(name);
  }

  /** Throws if a system that has come names an unknown component. */
  check(): void {
    for (const system of this.arrivals()) {
      const fault = system.resolveOrExplain();
      if (fault) throw fault;
    }
  }

  rollback(): void {
    const { systems } = this.world;
    for (const entry of systems.list()) if (this.before.get(entry.name)?.entry !== entry) systems.extract(entry.name);
    for (const system of this.moved) system.entry = undefined;
    for (const { entry, enabled, system } of this.before.values()) {
      if (!systems.get(entry.name)) systems.restore(entry);
      entry.enabled = enabled;
      if (system) system.entry = entry;
    }
    this.systems.byName.clear();
    for (const [name, system] of this.counted) this.systems.byName.set(name, system);
    this.restoreNames();
    this.systems.swap = undefined;
  }

  /** Runs no script. `disposeOld` must follow. */
  commit(): string[] {
    this.systems.swap = undefined;
    const changes: string[] = [];
    for (const system of this.arrivals()) {
      const old = this.before.get(system.name)?.system;
      if (!old) changes.push(`system ${system.name} gained`);
      else {
        system.succeed(old);
        const waits = system.spawnedForGood && !system.sameHook(old, "init");
        const note = waits ? " (its init spawns, so it waits for a restart)" : "";
        if (!system.sameAs(old)) changes.push(`system ${system.name} changed${note}`);
      }
    }
    for (const name of this.before.keys()) if (!this.world.systems.get(name)) changes.push(`system ${name} lost`);
    return changes;
  }

  /** The systems that count now and did not before. */
  arrivals(): ScriptSystem[] {
    return [...this.systems.byName.values()].filter((system) => this.counted.get(system.name) !== system);
  }

  disposeOld(): void {
    const { world } = this;
    const gone = [...this.before.values()].filter(({ entry, system }) =>
      system ? this.systems.byName.get(entry.name) !== system : world.systems.get(entry.name) !== entry,
    );
    for (const { entry, system } of gone) {
      try {
        if (system) system.retire();
        else entry.spec.dispose?.(world);
      } catch (error) {
        world.report(error);
      }
    }
  }
}
