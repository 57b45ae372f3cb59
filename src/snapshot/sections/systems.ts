import { EcsError } from "../../core/errors.js";
import type { SaveSection } from "../../core/save-sections.js";
import type { SystemEntry } from "../../core/systems.js";
import { isPlainObject } from "../../core/values/data.js";
import type { World } from "../../core/world.js";
import { loadChangesOf } from "../compat.js";
import { byName } from "../format.js";

const declared = ({ spec }: SystemEntry<World>): boolean => spec.enabled ?? true;

/** One that was stopped for its errors gets another chance. */
const isOn = ({ enabled, faulty }: SystemEntry<World>): boolean => enabled || faulty;

/**
 * The systems that have been switched on or off. The others are as they are declared, so a game that has changed its
 * mind since has its way.
 */
export function systemsSection(world: World): SaveSection {
  const { systems } = world;
  const changes = loadChangesOf(world);
  /** For those that are not added yet. */
  let waiting = new Map<string, boolean>();
  const follow = (entry: SystemEntry<World>): void => {
    entry.enabled = waiting.get(entry.name) ?? entry.enabled;
    waiting.delete(entry.name);
  };
  systems.onInsert = (entry) => {
    const { enabled } = entry;
    follow(entry);
    if (entry.enabled !== enabled) changes?.warnOfSwitch(entry.name, entry.enabled);
  };
  const entries = () => systems.list() as readonly SystemEntry<World>[];
  return {
    checkpoint() {
      const before = new Map(waiting);
      return () => {
        waiting = before;
      };
    },
    write() {
      const switched = entries().filter((entry) => isOn(entry) !== declared(entry));
      const states = [...waiting, ...switched.map((entry) => [entry.name, isOn(entry)] as const)];
      return states.length > 0 ? Object.fromEntries(states.sort(byName)) : undefined;
    },
    read(saved = {}, { version }) {
      if (!isPlainObject(saved)) throw new EcsError("must be an object");
      const wrong = Object.keys(saved).find((name) => typeof saved[name] !== "boolean");
      if (wrong !== undefined) throw new EcsError(`must say true or false of '${wrong}'`);
      return () => {
        waiting = new Map(Object.entries(saved as Record<string, boolean>));
        for (const entry of entries()) {
          const { enabled } = entry;
          if (version > 1) entry.enabled = declared(entry);
          follow(entry);
          if (entry.enabled !== enabled) changes?.noteSwitch(entry);
        }
      };
    },
  };
}
