import { EcsError } from "../../core/errors.js";
import type { SaveSection } from "../../core/save-sections.js";
import type { SystemEntry } from "../../core/systems.js";
import { isPlainObject } from "../../core/values/data.js";
import type { World } from "../../core/world.js";
import { byName } from "../format.js";

/** "on" and "off" are how the system was declared, so a game that has changed its mind since has its way. */
const STATES = ["on", "off", "switched on", "switched off"];

const declared = ({ spec }: SystemEntry<World>): boolean => spec.enabled ?? true;

function stateOf(entry: SystemEntry<World>): string {
  // One that was stopped for its errors gets another chance.
  const enabled = entry.enabled || entry.faulty;
  return `${enabled === declared(entry) ? "" : "switched "}${enabled ? "on" : "off"}`;
}

/** Which systems are enabled. One that the save does not name stays as it is. */
export function systemsSection({ systems }: World): SaveSection {
  /** For those that are not added yet. */
  let waiting = new Map<string, string>();
  const follow = (entry: SystemEntry<World>): void => {
    const state = waiting.get(entry.name);
    if (state === undefined) return;
    waiting.delete(entry.name);
    entry.enabled = state.startsWith("switched") ? state.endsWith("on") : declared(entry);
  };
  systems.onInsert = follow;
  const entries = () => systems.list() as readonly SystemEntry<World>[];
  return {
    write() {
      const states = [...waiting, ...entries().map((entry) => [entry.name, stateOf(entry)] as const)];
      return states.length > 0 ? Object.fromEntries(states.sort(byName)) : undefined;
    },
    read(saved = {}) {
      if (!isPlainObject(saved)) throw new EcsError("must be an object");
      const wrong = Object.keys(saved).find((name) => !STATES.includes(saved[name] as string));
      if (wrong !== undefined) throw new EcsError(`must say of '${wrong}' one of: ${STATES.join(", ")}`);
      return () => {
        waiting = new Map(Object.entries(saved as Record<string, string>));
        entries().forEach(follow);
      };
    },
  };
}
